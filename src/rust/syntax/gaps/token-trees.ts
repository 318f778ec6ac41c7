// Gaps around macros and attributes. Rust takes any balanced tokens as their input, and attributes in many places;
// the grammar takes fewer of both. Their input is read from the original text, so the parser need not see it.

import type { GapRule, Site } from "./site.js";

const KEYWORDS_BEFORE_NOT = new Set(
  "if while match return break in else let mut as for impl yield const move".split(" "),
);

/** `try!(..)`, `str![..]`, `m!(~ $)`: any word is a macro's name, and any tokens are its input. */
const macroCall: GapRule = (site) => {
  if (!site.isWord(0) || !site.is(1, "!") || KEYWORDS_BEFORE_NOT.has(site.text(0))) {
    return undefined;
  }
  if (site.is(0, "macro_rules") && site.isWord(2)) {
    // The grammar has `macro_rules!` as one token.
    return [...site.replace(0, 1, "macro_rules!"), ...site.asName(2), ...site.blankInside(3)];
  }
  return site.closing(2) === undefined ? undefined : [...site.asName(), ...site.blankInside(2)];
};

/** `pub macro m(..) {..}` becomes an empty statement. Its calls are then those of an unknown macro. */
const macroItem: GapRule = (site) => {
  const keyword = site.is(0, "pub") ? (site.closing(1) ?? 0) + 1 : 0;
  if (!site.is(keyword, "macro") || !site.isWord(keyword + 1)) {
    return undefined;
  }
  const body = site.find(keyword, "{");
  const end = body === undefined ? undefined : site.closing(body);
  return end === undefined ? undefined : site.replace(0, end, ";");
};

/** The distance of the `]` of the attribute that starts at `at`. */
function attributeEnd(site: Site, at: number): number | undefined {
  const open = site.is(at + 1, "!") ? at + 2 : at + 1;
  return site.is(at, "#") && site.is(open, "[") ? site.closing(open) : undefined;
}

/** Whether a field of a struct's pattern or literal starts at `at`. */
function startsField(site: Site, at: number): boolean {
  return site.is(at, "..", "ref", "mut") || (!site.is(at, "{") && site.is(at + 1, ",", ":", "}"));
}

/**
 * Keeps a run of attributes where facts are taken from it: on an item, a statement or a declared field. Elsewhere, as
 * on a parameter, a pattern or an operand, it is blanked.
 */
const attributes: GapRule = (site) => {
  const runs: { start: number; end: number }[] = [];
  let next = 0;
  for (let end = attributeEnd(site, 0); end !== undefined; end = attributeEnd(site, next)) {
    runs.push({ start: next, end });
    next = end + 1;
  }
  if (!runs.length) {
    return undefined;
  }
  const startsStatement =
    site.is(-1, "", ";", "}") || (site.is(-1, "{") && (site.is(1, "!") || !startsField(site, next)));
  if (!startsStatement && !site.isInTypeDeclaration) {
    return site.blank(0, next - 1);
  }
  return runs.flatMap(({ start, end }) =>
    site.replace(start, end, site.is(start + 1, "!") ? "#![x" : "#[x").concat(site.replace(end, end, "]")),
  );
};

export const tokenTreeGaps = [macroCall, macroItem, attributes];
