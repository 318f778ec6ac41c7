// What a method's name tells about its receiver, for methods of types that we cannot read.

/**
 * Method names that are taken to borrow when the method itself cannot be found, as on a dependency's type.
 * docs/accuracy.md counts the exceptions to each; `npm run accuracy -- --conventions` repeats the count.
 */
export const BORROWING_NAMES: readonly { pattern: RegExp; neverMutates?: true }[] = [
  { pattern: /^as_(str|bytes|slice|ref)$/, neverMutates: true },
  { pattern: /^(iter|keys|values|starts_with|ends_with)$/, neverMutates: true },
  { pattern: /^(len|is_empty|capacity)$/ },
  { pattern: /^(clone|to_string|get|contains|contains_key)$/ },
  { pattern: /^(is|has|as)_(?!.*mut)/ },
];

/** Where the value cannot be changed, code that compiles rules out `&mut self` by itself. */
export function readsByConvention(name: string, canChange: boolean): boolean {
  return BORROWING_NAMES.some(
    ({ pattern, neverMutates }) => pattern.test(name) && (neverMutates ?? !canChange),
  );
}
