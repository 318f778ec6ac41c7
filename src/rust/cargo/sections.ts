// Cuts a Cargo.toml down to the sections that are needed. The root of a workspace may describe hundreds of examples,
// and parsing all that costs more than parsing the change. A line of an array may look like a header, and what is left
// is then no TOML.

const MULTI_LINE_STRING = String.raw`"""(?:[^"\\]+|\\[^]?|"(?!""))*"*|'''(?:[^']+|'(?!''))*'*`;
const STRING = String.raw`"(?:[^"\\\n]+|\\.?)*"?|'[^'\n]*'?`;
/** Up to the next line that starts with a bracket outside a string. */
const SECTION = new RegExp(
  String.raw`(?:[^"'#\n]+|#.*|${MULTI_LINE_STRING}|${STRING}|\n(?![ \t]*\[))*\n?`,
  "g",
);
const OWN_HEADER = /^[ \t]*\[(?![ \t"']*(?:(?:package|project)[ \t"']*\]|(?:workspace|patch|lib)\b))/;
const METADATA_HEADER = /^[ \t]*\[\[?(?:package|workspace)\.metadata\b/;

/** All that other manifests can depend on: `[package]`, `[lib]`, `[workspace]`, `[patch]` and the keys above them. */
export function sharedSectionsOf(text: string): string {
  return withoutSections(OWN_HEADER, text);
}

/** Cargo ignores these tables too. */
export function withoutMetadata(text: string): string {
  return withoutSections(METADATA_HEADER, text);
}

function withoutSections(header: RegExp, text: string): string {
  return (text.match(SECTION) ?? []).filter((section) => !header.test(section)).join("");
}
