// Gaps in generics, bounds and `where` clauses. Rust lets each of these lists be empty or end in its separator, and
// takes any type as the subject of a bound; the grammar does neither.

import type { GapRule, Respelling, TokenCursor } from "./token-cursor.js";

const ENDS_BOUNDS = [",", ">", "{", ";", "=", ")", "where"];

/** `impl<> Texture<>`, `f::<>()` and `for<> Fn()`. */
const emptyGenerics: GapRule = (cursor) => {
  const open = cursor.is(0, "::", "for") ? 1 : 0;
  const isEmpty = cursor.is(open, "<") && cursor.is(open + 1, ">") && !cursor.is(-1, "use");
  return isEmpty ? cursor.blank(0, open + 1) : undefined;
};

/** `T:` without a bound, and `T: Send +` without a further one. */
const danglingSeparator: GapRule = (cursor) => {
  // `x + { 1 }`, `x += 1` and `S { x: { 1 } }` are not bounds, which only the parser can tell.
  const isDangling =
    cursor.is(0, ":", "+") &&
    cursor.is(1, ...ENDS_BOUNDS) &&
    (!cursor.is(1, "{", "=") || cursor.touchesError(0, 1));
  return isDangling ? cursor.blank() : undefined;
};

/** `dyn 'a + Trait`, `impl use<'a> + Trait`, `~const Trait` and `[const] Trait`. */
const boundPrefix: GapRule = (cursor) => {
  if (cursor.is(-1, "dyn", "impl") && cursor.token(0)?.kind === "lifetime" && cursor.is(1, "+")) {
    return cursor.asName();
  }
  if (cursor.is(-1, "impl") && cursor.is(0, "use")) {
    return cursor.asName(0, cursor.find(2, ">") ?? 0);
  }
  if (cursor.is(0, "~") && cursor.is(1, "const")) {
    return cursor.blank(0, 1);
  }
  const isMaybeConst =
    cursor.is(0, "[") && cursor.is(1, "const") && cursor.is(2, "]") && !cursor.is(-1, "!", "#");
  return isMaybeConst ? cursor.blank(0, 2) : undefined;
};

/** `W<-1>`. The sign becomes a digit, so that it stays a part of the argument's text. */
const negativeArgument: GapRule = (cursor) => {
  const isNegative =
    cursor.is(0, "-") &&
    cursor.is(-1, "<", ",") &&
    cursor.token(1)?.kind === "literal" &&
    cursor.is(2, ",", ">");
  return isNegative ? cursor.replace(0, 1, cursor.text(1).padStart(cursor.width(0, 1), "0")) : undefined;
};

/** `let v: Vec::<u8>` and `Fn::(u8)` in a type, and `S::<u8> { x }` in a pattern. */
const turbofish: GapRule = (cursor) => {
  if (!cursor.is(0, "::") || !cursor.is(1, "<", "(")) {
    return undefined;
  }
  const close = cursor.is(1, "<") ? cursor.find(2, ">") : undefined;
  if (close === undefined) {
    return cursor.blank();
  }
  if (cursor.is(close + 1, "(", "::") || !cursor.touchesError(-1, close + 1)) {
    return undefined;
  }
  const bracesEnd = cursor.is(close + 1, "{") ? cursor.closing(close + 1) : undefined;
  const isPattern =
    bracesEnd !== undefined && cursor.is(bracesEnd + 1, "=", "=>", "|", ":", "in", "if", ")", ",");
  return cursor.blank(0, isPattern ? close : 0);
};

/** `for<'a> |x: &'a u8| ..`, and `Box<for<'a> Trait<'a>>` without `dyn`. */
const binder: GapRule = (cursor) => {
  const close =
    cursor.is(0, "for") && cursor.is(1, "<") && cursor.token(2)?.kind === "lifetime" && cursor.find(2, ">");
  if (!close) {
    return undefined;
  }
  const isOnClosure = cursor.is(close + 1, "|", "||", "move", "async");
  return isOnClosure || cursor.touchesError(-1, close + 2) ? cursor.blank(0, close) : undefined;
};

/** `where dyn P: Q`, `where (): Q`, `where T:`, and the clause of `struct Unit where T: Q;`. */
const whereClause: GapRule = (cursor) => {
  const end = cursor.is(0, "where") ? cursor.find(1, "{", ";", "=") : undefined;
  if (end === undefined) {
    return undefined;
  }
  if (cursor.isInTypeDeclaration && cursor.is(end, ";") && !cursor.is(-1, ")")) {
    return cursor.blank(0, end - 1);
  }
  const respellings: Respelling[] = [];
  for (let start = 1; start < end;) {
    const next = cursor.find(start, ",", "{", ";", "=") ?? end;
    respellings.push(...predicate(cursor, start, next));
    start = next + 1;
  }
  return respellings;
};

/** `next` is the distance of the token after the predicate. */
function predicate(cursor: TokenCursor, start: number, next: number): Respelling[] {
  const colon = cursor.find(start, ":");
  if (colon === undefined || colon >= next) {
    return [];
  }
  if (colon === next - 1) {
    return cursor.blank(start, cursor.is(next, ",") ? next : colon);
  }
  const subject = cursor.is(start, "for") ? (cursor.find(start + 2, ">") ?? start) + 1 : start;
  const isUnit = cursor.is(subject, "(") && cursor.is(subject + 1, ")");
  const isMacroCall = cursor.is(colon - 1, ")", "]", "}") && (cursor.find(subject, "!") ?? colon) < colon;
  const isReturnType = cursor.is(colon - 2, "..");
  const lacksRule =
    isUnit || isMacroCall || isReturnType || cursor.is(subject, "dyn", "fn", "unsafe", "extern", "!");
  return lacksRule ? cursor.asName(subject, colon - 1) : [];
}

/** `trait Visit = FnMut(u8);` is read as an alias, and `type Item: Send = u8;` without its bounds. */
const alias: GapRule = (cursor) => {
  const equals =
    cursor.is(0, "trait", "type") && cursor.isWord(1) ? cursor.find(2, "=", "{", ";") : undefined;
  if (equals === undefined || !cursor.is(equals, "=")) {
    return undefined;
  }
  const colon = cursor.find(2, ":", "where", "=") ?? equals;
  return [...cursor.replace(0, 0, "type"), ...(cursor.is(colon, ":") ? cursor.blank(colon, equals - 1) : [])];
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
