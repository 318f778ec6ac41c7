/**
 * Method names that are taken to borrow when the method itself cannot be found, as on a dependency's type.
 * docs/accuracy.md has the count of exceptions to each; `npm run accuracy -- --conventions` repeats it.
 */
export const BORROWING_NAMES: readonly RegExp[] = [
  /^len$/,
  /^is_empty$/,
  /^clone$/,
  /^to_string$/,
  /^as_(str|bytes|slice|ref)$/,
  /^contains(_key)?$/,
  /^(starts|ends)_with$/,
  /^capacity$/,
  /^iter$/,
  /^get$/,
  /^keys$/,
  /^values$/,
  /^is_(?!empty$)/,
  /^has_/,
  /^get_(?!.*mut)/,
  /^as_(?!str$|bytes$|slice$|ref$|.*mut)/,
  /^(load|store)$/,
  /^fetch_(add|sub|or|and|xor|max|min)$/,
  /^lock$/,
];

export function borrowsByConvention(name: string): boolean {
  return BORROWING_NAMES.some((pattern) => pattern.test(name));
}
