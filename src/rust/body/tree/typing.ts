// The type of an expression, worked out when it is first asked for. Types only flow forwards, from declarations to
// uses, so what only inference could tell is unknown.

import { memoize } from "../../../memo.js";
import { isStd } from "../../names/defs.js";
import { pathsIn, plainName } from "../../syntax/type-refs.js";
import { closureType, futureType } from "../../types/bounds.js";
import { isSmartPointer } from "../../types/calls.js";
import { associatedTypeOf } from "../../types/projection.js";
import { sameHead } from "../../types/same-type.js";
import { referenceTo, resolveType, stdType, type Type, UNIT, UNKNOWN } from "../../types/types.js";
import { bindingsOf } from "./bindings.js";
import { bodyAround, nodesOfKind } from "./body.js";
import { builtBy, inputsOfClosure, resultOf, typeOfPath } from "./calls.js";
import { scopeOf } from "./code.js";
import { declarationOfLocal } from "./names.js";
import type { Block, Expression, Local, Node, NodeOf } from "./nodes.js";
import { dereference, elementOf, fieldOf, type Place } from "./places.js";

/** A larger type comes only from code that doubles one at each step. */
const MOST_TYPE_PARTS = 200;
/** Past this many nested questions, earlier variables are typed first, so that the stack stays short. */
const MOST_NESTED_LOCALS = 40;

export function typeOf(node: Expression): Type {
  return placeOf(node).type;
}

/** Its type, and how it is reached from the local or the temporary that it starts at. */
export const placeOf = memoize((node: Expression): Place => {
  if (node.kind === "field" || node.kind === "index" || node.kind === "deref") {
    return stepFrom(placeOf(node.kind === "deref" ? node.operand : node.base), node);
  }
  const type = typeOfValue(node) ?? UNKNOWN;
  return { type: sizeOf(type) > MOST_TYPE_PARTS ? UNKNOWN : type, reach: "owned" };
});

const sizeOf: (type: Type) => number = memoize(({ args }: Type) =>
  args.reduce((sum, arg) => sum + sizeOf(arg), 1),
);

/** The place that the node is, if its operand is `base`. */
export function stepFrom(base: Place, node: NodeOf<"field" | "index" | "deref">): Place {
  if (node.kind === "field") {
    return fieldOf(base, node.name);
  }
  if (node.kind === "index") {
    return elementOf(base, typeOf(node.index));
  }
  return dereference(base) ?? { type: UNKNOWN, reach: base.reach === "shared" ? "shared" : "deref" };
}

function standard(path: string, ...args: Type[]): Type {
  return stdType(path, args);
}

const [NEVER, BOOL] = [standard("never"), standard("bool")];

function typeOfValue(node: Expression): Type | undefined {
  switch (node.kind) {
    case "literal":
      return typeOfLiteral(node);
    case "local":
      return typeOfLocal(node.local);
    case "path":
      return typeOfPath(node);
    case "call":
    case "method-call":
      return resultOf(node);
    case "struct":
      return builtBy(
        node,
        node.fields.map(({ name, value }) => [name, value]),
      );
    case "borrow":
      return node.isRaw ? undefined : referenceTo(typeOf(node.operand), node.isMutable);
    case "cast":
      return resolveType(node.type, scopeOf(node));
    case "unary":
      return typeOfOperation(node.operator === "!" ? "Not" : "Neg", node.operand);
    case "binary": {
      const trait = OPERATOR_TRAITS.get(node.operator);
      return trait ? typeOfOperation(trait, node.left, node.right) : BOOL;
    }
    case "try": {
      const type = typeOf(node.operand);
      return isStd(type, "option::Option") || isStd(type, "result::Result") ? type.args[0] : undefined;
    }
    case "await":
      return associatedTypeOf(typeOf(node.operand), "future::IntoFuture", "Output");
    case "tuple":
      return standard("tuple", ...node.elements.slice(0, MOST_TYPE_PARTS).map(typeOf));
    case "array":
      return standard("array", common(node.elements), {
        kind: "const",
        value: String(node.elements.length),
        args: [],
      });
    case "repeat":
      return standard("array", typeOf(node.value), UNKNOWN);
    case "range":
      return typeOfRange(node);
    case "block":
      return typeOfBlock(node);
    case "closure":
      return typeOfClosure(node);
    case "if":
      return node.alternative ? common([node.consequence, node.alternative]) : UNIT;
    case "match":
      return common(node.arms.map(({ value }) => value));
    case "expansion":
      return common(node.blocks);
    case "macro":
      return typeOfMacro(node);
    case "let-test":
      return BOOL;
    case "assign":
    case "for":
      return UNIT;
    case "return":
    case "break":
    case "continue":
      return NEVER;
    default:
      return undefined;
  }
}

function typeOfLiteral({ type, text }: NodeOf<"literal">): Type | undefined {
  if (type === "string") {
    const bytes = standard("array", standard("u8"), UNKNOWN);
    const prefixed = text.startsWith("b") ? bytes : standard("ffi::CStr");
    return referenceTo(/^[bc]/.test(text) ? prefixed : standard("str"));
  }
  if (type === "bool" || type === "char") {
    return standard(text.startsWith("b") ? "u8" : type);
  }
  const [suffix] = (text.startsWith("0x") ? /[iu](\d+|size)$/ : /[iuf](\d+|size)$/).exec(text) ?? [];
  return suffix === undefined ? undefined : standard(suffix);
}

const OPERATOR_TRAITS = new Map(
  Object.entries({
    "+": "Add",
    "-": "Sub",
    "*": "Mul",
    "/": "Div",
    "%": "Rem",
    "&": "BitAnd",
    "|": "BitOr",
    "^": "BitXor",
    "<<": "Shl",
    ">>": "Shr",
  }),
);

function isPrimitive(type: Type): boolean {
  return isStd(type, /^(bool|[iuf]\d+|[iu]size)$/);
}

function typeOfOperation(trait: string, left: Expression, right?: Expression): Type | undefined {
  const [first, second] = [left, right ?? left].map(typeOf) as [Type, Type];
  const isNumber = (node: Expression | undefined, type: Type): boolean =>
    isPrimitive(type) || node?.kind === "literal";
  if (isNumber(left, first) && (!right || isNumber(right, second))) {
    return isPrimitive(first) || trait.startsWith("Sh") ? first : second;
  }
  return associatedTypeOf(first, `ops::${trait}`, "Output", right ? [second] : []);
}

function typeOfRange({ from, to, isInclusive }: NodeOf<"range">): Type {
  const ends = [from, to].filter((end) => end !== undefined);
  const name = ["Full", "From", "To", ""][Number(!!from) + 2 * Number(!!to)];
  return standard(
    `ops::Range${name}${isInclusive ? "Inclusive" : ""}`,
    ...(ends.length ? [common(ends)] : []),
  );
}

function typeOfBlock({ modifier, label, statements, tail }: Block): Type | undefined {
  if (label || modifier === "gen" || modifier === "try" || tail?.cfg) {
    return undefined;
  }
  const last = statements.at(-1);
  const ends = (): Type => (last?.kind === "statement" && isStd(typeOf(last.value), "never") ? NEVER : UNIT);
  const type = tail ? typeOf(tail) : ends();
  return modifier === "async" ? futureType(asResult(type)) : type;
}

/** What never ends may yet `return` anything. */
function asResult(type: Type): Type {
  return isStd(type, "never") ? UNKNOWN : type;
}

function typeOfClosure(node: NodeOf<"closure">): Type {
  const output = node.output ? resolveType(node.output, scopeOf(node)) : asResult(typeOf(node.body));
  const inputs = node.params.map((param) => matchedBy(param).type);
  return closureType(inputs, node.isAsync ? futureType(output) : output);
}

function typeOfMacro({ name, args: [first] }: NodeOf<"macro">): Type | undefined {
  if (name === "vec" && first) {
    return standard("vec::Vec", typeOf(first.value).args[0] ?? UNKNOWN);
  }
  if (/^(panic|unreachable|todo|unimplemented|bail)$/.test(name)) {
    return NEVER;
  }
  return name === "format" ? standard("string::String") : undefined;
}

/** The one type of several branches or elements. Where they differ, a coercion decides, which we do not follow. */
function common(nodes: readonly Expression[]): Type {
  let result: Type | undefined = NEVER;
  for (const type of nodes.map(typeOf).filter((each) => !isStd(each, "never"))) {
    result = result === NEVER ? type : result && combined(result, type);
  }
  return (nodes.length ? result : undefined) ?? UNKNOWN;
}

/** What either tells of one type; `undefined` if they cannot be one. */
function combined(a: Type, b: Type): Type | undefined {
  if (a.kind === "unknown" || b.kind === "unknown") {
    // What is unknown behind a pointer may be coerced to, as `&str` is from `&String`.
    const known = a.kind === "unknown" ? b : a;
    return known.kind === "ref" || isSmartPointer(known) ? UNKNOWN : known;
  }
  const args = a.args.map((arg, at) => combined(arg, b.args[at] ?? UNKNOWN));
  return sameHead(a, b) && args.every(Boolean) ? ({ ...a, args } as Type) : undefined;
}

let nestedLocals = 0;

export const typeOfLocal = memoize((local: Local): Type => {
  const declaration = declarationOfLocal(local);
  const outer = nestedLocals++;
  try {
    if (outer === MOST_NESTED_LOCALS) {
      const lets = nodesOfKind(bodyAround(declaration), "let");
      lets.filter(({ end }) => end < declaration.start).forEach(typesBoundBy);
    }
    return typesBoundBy(declaration).get(local) ?? UNKNOWN;
  } finally {
    nestedLocals = outer;
  }
});

const typesBoundBy = memoize((declaration: Node): Map<Local | undefined, Type> => {
  const bindings = "pattern" in declaration ? bindingsOf(declaration.pattern, matchedBy(declaration)) : [];
  return new Map(
    bindings.map(({ local, mode, place: { type } }) => [
      local,
      mode === "move" ? type : referenceTo(type, mode === "ref-mut"),
    ]),
  );
});

/** What the node's pattern is matched against. */
function matchedBy(node: Node): Place {
  const owned = (type: Type | undefined): Place => ({ type: type ?? UNKNOWN, reach: "owned" });
  if ((node.kind === "let" || node.kind === "parameter") && node.type) {
    const written = resolveType(node.type, scopeOf(node));
    const hasHoles = pathsIn(node.type).some((path) => plainName(path) === "_");
    return owned(
      hasHoles && node.kind === "let" && node.value
        ? (combined(written, typeOf(node.value)) ?? written)
        : written,
    );
  }
  if (node.kind === "parameter") {
    return owned(
      node.parent?.kind === "closure"
        ? inputsOfClosure(node.parent)?.[node.parent.params.indexOf(node)]
        : undefined,
    );
  }
  if (node.kind === "for") {
    return owned(associatedTypeOf(typeOf(node.value), "iter::IntoIterator", "Item"));
  }
  const holder = node.kind === "arm" ? node.parent : node;
  const value =
    holder?.kind === "let" || holder?.kind === "let-test" || holder?.kind === "match"
      ? holder.value
      : undefined;
  return value ? placeOf(value) : owned(UNKNOWN);
}
