// Builds the terms of blocks, branches and early returns, with one spelling for each meaning: an early `return`
// becomes an `else`, `if let` becomes `match`, and arms are sorted where their order does not matter.

import { negated, struct } from "./expressions.js";
import { areEqual, contains, is, partOf, term, TRUE, UNIT_VALUE, WILDCARD, type Term } from "./term.js";

/** Its value is that of its last part. A closing `;` is left out, as the signature tells whether there is a result. */
export function sequence(statements: readonly Term[]): Term {
  const parts = statements
    .flatMap((part) => (part.kind === "sequence" ? part.parts : part))
    .filter((part) => !areEqual(part, UNIT_VALUE));
  const [first = UNIT_VALUE, second] = parts;
  if (parts.length === 2 && first.kind === "try" && second && areEqual(second, ok(UNIT_VALUE))) {
    return partOf(first, 0);
  }
  return second ? term("sequence", "", parts) : first;
}

function ok(value: Term): Term {
  return term("build", "Result::Ok", [value]);
}

export function branch(condition: Term, consequence: Term, alternative: Term): Term {
  if (is(condition, "operator", "not")) {
    return branch(negated(condition), alternative, consequence);
  }
  if (consequence.kind === "boolean" && areEqual(alternative, negated(consequence))) {
    return areEqual(consequence, TRUE) ? condition : negated(condition);
  }
  return term("if", "", [condition, consequence, alternative]);
}

export function arm(pattern: Term, value: Term, guard = TRUE): Term {
  return term("arm", "", [pattern, guard, value]);
}

export function match(value: Term, written: readonly Term[]): Term {
  const patternOf = (subject: Term): Term => partOf(subject, 0);
  const binds = (subject: Term): boolean => contains(patternOf(subject), ({ kind }) => kind === "local");
  const areDisjoint =
    written.every((subject) => is(patternOf(subject), "build") || is(patternOf(subject), "boolean")) &&
    new Set(written.map((subject) => patternOf(subject).name)).size === written.length;
  const arms = areDisjoint
    ? written.toSorted(
        (a, b) => Number(binds(b)) - Number(binds(a)) || (patternOf(a).name < patternOf(b).name ? 1 : -1),
      )
    : [...written];
  const [first = UNIT_VALUE, last = UNIT_VALUE] = [arms[0], arms.at(-1)];
  if (arms.length === 2 && areEqual(patternOf(first), TRUE) && areEqual(partOf(first, 1), TRUE)) {
    return branch(value, partOf(first, 2), partOf(last, 2));
  }
  // A `match` is exhaustive, so its last arm takes all that is left.
  if (arms.length && !binds(last)) {
    arms[arms.length - 1] = arm(WILDCARD, partOf(last, 2));
  }
  return term("match", "", [value, ...arms]);
}

/** The body of a function or closure, without the `return`s that its last expression can stand for. */
export function asResult(body: Term): Term {
  switch (body.kind) {
    case "return":
      return asResult(partOf(body, 0));
    case "if":
      return branch(partOf(body, 0), asResult(partOf(body, 1)), asResult(partOf(body, 2)));
    case "match":
      return term("match", "", [partOf(body, 0), ...body.parts.slice(1).map(asResult)]);
    case "arm":
      return arm(partOf(body, 0), asResult(partOf(body, 2)), partOf(body, 1));
    case "sequence":
      return sequenceAsResult(body.parts);
    default:
      return is(body, "build", "Result::Ok") && is(body.parts[0], "try") ? partOf(partOf(body, 0), 0) : body;
  }
}

function sequenceAsResult(statements: readonly Term[]): Term {
  const returns = (part: Term): boolean => is(part.kind === "sequence" ? partOf(part, -1) : part, "return");
  const isGuard = (part: Term): boolean => part.kind === "if" && part.parts.slice(1).some(returns);
  const index = statements.findIndex((part, at) => isGuard(part) || at === statements.length - 1);
  const [statement = UNIT_VALUE, ...rest] = statements.slice(index);
  const continued = (part: Term): Term => (returns(part) ? part : sequence([part, ...rest]));
  const last = rest.length
    ? term("if", "", [partOf(statement, 0), ...statement.parts.slice(1).map(continued)])
    : statement;
  return sequence([...statements.slice(0, index), asResult(last)]);
}

/** Turns `self.a = x; self` and `let mut new = *self; new.a = x; new` into `Self { a: x, ..self }`. */
export function asStructUpdate(body: Term): Term {
  const result = partOf(body, -1);
  const [first = UNIT_VALUE] = body.parts;
  const isCopied = first.kind === "let" && areEqual(partOf(first, 0), result);
  const base = isCopied ? partOf(first, 1) : result;
  const writes = body.parts.slice(Number(isCopied), -1);
  const setsField = (part: Term): boolean =>
    part.kind === "assign" &&
    is(partOf(part, 0), "field") &&
    areEqual(partOf(partOf(part, 0), 0), result) &&
    ((writes.length === 1 && !isCopied) || !contains(partOf(part, 1), (inner) => areEqual(inner, result)));
  if (body.kind !== "sequence" || base.type?.kind !== "adt" || !writes.every(setsField)) {
    return body;
  }
  const fields = new Map(writes.map((write) => [partOf(write, 0).name, partOf(write, 1)]));
  return struct(base.type.def.fact.name, base.type, fields, base);
}
