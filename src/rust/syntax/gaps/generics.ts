// Gaps in generics, bounds and `where` clauses. Rust lets each of these lists be empty or end in its separator, and
// takes any type as the subject of a bound; the grammar does neither.

import type { GapRule, Respelling, Site } from "./site.js";

const ENDS_BOUNDS = [",", ">", "{", ";", "=", ")", "where"];

/** `impl<> Texture<>`, `f::<>()` and `for<> Fn()`. */
const emptyGenerics: GapRule = (site) => {
  const open = site.is(0, "::", "for") ? 1 : 0;
  const isEmpty = site.is(open, "<") && site.is(open + 1, ">") && !site.is(-1, "use");
  return isEmpty ? site.blank(0, open + 1) : undefined;
};

/** `T:` without a bound, and `T: Send +` without a further one. */
const danglingSeparator: GapRule = (site) => {
  // `x + { 1 }`, `x += 1` and `S { x: { 1 } }` are not bounds, which only the parser can tell.
  const isDangling =
    site.is(0, ":", "+") && site.is(1, ...ENDS_BOUNDS) && (!site.is(1, "{", "=") || site.touchesError(0, 1));
  return isDangling ? site.blank() : undefined;
};

/** `dyn 'a + Trait`, `impl use<'a> + Trait`, `~const Trait` and `[const] Trait`. */
const boundPrefix: GapRule = (site) => {
  if (site.is(-1, "dyn", "impl") && site.token(0)?.kind === "lifetime" && site.is(1, "+")) {
    return site.blank(0, 1);
  }
  if (site.is(-1, "impl") && site.is(0, "use")) {
    return site.blank(0, site.find(1, "+") ?? 0);
  }
  if (site.is(0, "~") && site.is(1, "const")) {
    return site.blank(0, 1);
  }
  const isMaybeConst = site.is(0, "[") && site.is(1, "const") && site.is(2, "]") && !site.is(-1, "!", "#");
  return isMaybeConst ? site.blank(0, 2) : undefined;
};

/** `W<-1>`. The sign becomes a digit, so that it stays a part of the argument's text. */
const negativeArgument: GapRule = (site) => {
  const isNegative =
    site.is(0, "-") && site.is(-1, "<", ",") && site.token(1)?.kind === "literal" && site.is(2, ",", ">");
  return isNegative ? site.replace(0, 1, site.text(1).padStart(site.width(0, 1), "0")) : undefined;
};

/** `let v: Vec::<u8>` and `Fn::(u8)` in a type, and `S::<u8> { x }` in a pattern. */
const turbofish: GapRule = (site) => {
  if (!site.is(0, "::") || !site.is(1, "<", "(")) {
    return undefined;
  }
  const close = site.is(1, "<") ? site.find(2, ">") : undefined;
  if (close === undefined) {
    return site.blank();
  }
  if (site.is(close + 1, "(", "::") || !site.touchesError(-1, close + 1)) {
    return undefined;
  }
  const bracesEnd = site.is(close + 1, "{") ? site.closing(close + 1) : undefined;
  const isPattern =
    bracesEnd !== undefined && site.is(bracesEnd + 1, "=", "=>", "|", ":", "in", "if", ")", ",");
  return site.blank(0, isPattern ? close : 0);
};

/** `for<'a> |x: &'a u8| ..`, and `Box<for<'a> Trait<'a>>` without `dyn`. */
const binder: GapRule = (site) => {
  const close =
    site.is(0, "for") && site.is(1, "<") && site.token(2)?.kind === "lifetime" && site.find(2, ">");
  return close ? site.blank(0, close) : undefined;
};

/** `where dyn P: Q`, `where (): Q`, `where T:`, and the clause of `struct Unit where T: Q;`. */
const whereClause: GapRule = (site) => {
  const end = site.is(0, "where") ? site.find(1, "{", ";", "=") : undefined;
  if (end === undefined) {
    return undefined;
  }
  if (site.isInTypeDeclaration && site.is(end, ";") && !site.is(-1, ")")) {
    return site.blank(0, end - 1);
  }
  const respellings: Respelling[] = [];
  for (let start = 1; start < end;) {
    const next = site.find(start, ",", "{", ";", "=") ?? end;
    respellings.push(...predicate(site, start, next));
    start = next + 1;
  }
  return respellings;
};

/** `next` is the distance of the token after the predicate. */
function predicate(site: Site, start: number, next: number): Respelling[] {
  const colon = site.find(start, ":");
  if (colon === undefined || colon >= next) {
    return [];
  }
  if (colon === next - 1) {
    return site.blank(start, site.is(next, ",") ? next : colon);
  }
  const subject = site.is(start, "for") ? (site.find(start + 2, ">") ?? start) + 1 : start;
  const isUnit = site.is(subject, "(") && site.is(subject + 1, ")");
  const isMacroCall = site.is(colon - 1, ")", "]", "}") && (site.find(subject, "!") ?? colon) < colon;
  const isReturnType = site.is(colon - 2, "..");
  const lacksRule =
    isUnit || isMacroCall || isReturnType || site.is(subject, "dyn", "fn", "unsafe", "extern", "!");
  return lacksRule ? site.asName(subject, colon - 1) : [];
}

/** `trait Visit = FnMut(u8);` is read as an alias, and `type Item: Send = u8;` without its bounds. */
const alias: GapRule = (site) => {
  const equals = site.is(0, "trait", "type") && site.isWord(1) ? site.find(2, "=", "{", ";") : undefined;
  if (equals === undefined || !site.is(equals, "=")) {
    return undefined;
  }
  const colon = site.find(2, ":", "where", "=") ?? equals;
  return [...site.replace(0, 0, "type"), ...(site.is(colon, ":") ? site.blank(colon, equals - 1) : [])];
};

export const genericsGaps = [
  emptyGenerics,
  danglingSeparator,
  boundPrefix,
  negativeArgument,
  turbofish,
  binder,
  whereClause,
  alias,
];
