// What a method's name and signature promise its callers. Nobody expects a value to be gone after a question about it,
// while an action may well be its last.

import { memoize } from "../../memo.js";
import {
  bodyOf,
  hasAtMostTokens,
  isCopy,
  isStd,
  type Method,
  methodScope,
  type Node,
  outputType,
  resolveType,
  returnsUnit,
  subjectOf,
  type Type,
  typesIn,
  withSupertraits,
} from "../../rust/index.js";

/** A `getter` names a property of the value. A `query` works out an answer. All else is an `action`. */
export type Purpose = "getter" | "query" | "action";

/** The prefixes that Rust's API guidelines keep for methods that borrow. */
const ASKS_BY_NAME = /^(len|(is|has|as|to|get|contains)_.+)$/;
/** A few lines, and a dozen. Past that a method is a piece of work, whatever it returns. */
const MOST_GETTER_TOKENS = 32;
const MOST_QUERY_TOKENS = 120;

export const purposeOf = memoize((method: Method): Purpose => {
  const { params, isAsync } = method.fact;
  if (returnsNothing(method)) {
    return "action";
  }
  if (isPlainlyAQuestion(method)) {
    return "getter";
  }
  if (isAsync || changesAnArgument(method) || !isAnswer(outputType(method))) {
    return "action";
  }
  if (!params.length && !isStd(outputType(method), "result::Result") && isShortComputation(method)) {
    return "getter";
  }
  return isWithinTokens(method, MOST_QUERY_TOKENS) ? "query" : "action";
});

/** By its name or its type, whatever its body does. */
function isPlainlyAQuestion(method: Method): boolean {
  return (
    ASKS_BY_NAME.test(method.fact.name) || (isOnPlainEnum(method) && !method.fact.generics.params.length)
  );
}

/** `()`, or `Result<(), E>`, also under an alias that we cannot follow. */
export function returnsNothing(method: Method): boolean {
  const [first] = outputType(method).args;
  return returnsUnit(method) || (!!first && isStd(first, "tuple") && !first.args.length);
}

/** An enum without fields has nothing to give away, so a method is a table of its variants. */
function isOnPlainEnum({ impl }: Method): boolean {
  const def = subjectOf(impl);
  return (
    def?.kind === "type" &&
    def.fact.kind === "enum" &&
    def.fact.variants.every(({ fields }) => !fields.length)
  );
}

export function changesAnArgument(method: Method): boolean {
  const isSink = (type: Type): boolean =>
    type.kind === "param" &&
    withSupertraits(type.traits).some((trait) => isStd(trait, "io::Write") || isStd(trait, "fmt::Write"));
  return method.fact.params
    .flatMap(({ type }) => typesIn(resolveType(type, methodScope(method))))
    .some((type) => (type.kind === "ref" && type.mutable) || isSink(type));
}

/** Data to look at. Another struct of the crate is more likely the next stage of the same work. */
function isAnswer(type: Type): boolean {
  if (isCopy(type, []) === "yes") {
    return true;
  }
  if (isStd(type, "result::Result")) {
    return type.args.slice(0, 1).every(isAnswer);
  }
  return isStd(type) && type.args.every((arg) => arg.kind === "param" || isStd(arg, "str") || isAnswer(arg));
}

function isWithinTokens({ fact, module }: Method, most: number): boolean {
  return !fact.body || hasAtMostTokens(module.file, fact.body, most);
}

function isShortComputation(method: Method): boolean {
  const isWork = (node: Node): boolean =>
    node.kind === "macro" ? node.name !== "format" : /^(statement|item|expansion|opaque)$/.test(node.kind);
  return isWithinTokens(method, MOST_GETTER_TOKENS) && !bodyOf(method)?.nodes.some(isWork);
}
