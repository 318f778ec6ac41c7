// The sections of a Cargo.toml that other manifests can depend on. They are a small part of it: the root of a workspace
// may list hundreds of examples, and parsing those for the sake of a member costs more than parsing the change.

const MULTI_LINE_STRING = String.raw`"""(?:[^"\\]+|\\[^]?|"(?!""))*"*|'''(?:[^']+|'(?!''))*'*`;
const STRING = String.raw`"(?:[^"\\\n]+|\\.?)*"?|'[^'\n]*'?`;
/** Up to the next line that starts with a bracket outside a string. */
const SECTION = new RegExp(
  String.raw`(?:[^"'#\n]+|#.*|${MULTI_LINE_STRING}|${STRING}|\n(?![ \t]*\[))*\n?`,
  "g",
);
const OWN_HEADER = /^[ \t]*\[(?![ \t"']*(?:(?:package|project)[ \t"']*\]|(?:workspace|patch|lib)\b))/;

/**
 * `[package]`, `[lib]`, `[workspace]`, `[patch]` and the keys above the first header. A line of an array in one of
 * them may look like a header, and what is left is then no TOML.
 */
export function sharedSectionsOf(text: string): string {
  return (text.match(SECTION) ?? []).filter((section) => !OWN_HEADER.test(section)).join("");
}
