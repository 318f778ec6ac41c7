// The functions of standard traits that inherent functions are often named after, and for each, which signatures
// the trait can express.

import {
  isStd,
  mayElideLifetime,
  type Method,
  methodScope,
  outputType,
  resolveType,
  returnsUnit,
  sameType,
  stdDef,
  traitFunction,
  type Type,
  withInnerTypes,
} from "../../rust/index.js";

interface Signature {
  method: Method;
  self: Type;
  param?: Type;
  output: Type;
}

export interface Lookalike {
  /** The trait that declares the function. */
  trait: string;
  /** The trait to implement, if it is another. */
  through?: string;
  /** Every type has it for itself, so only an impl for what the function returns counts. */
  isReflexive?: true;
  fits(signature: Signature): boolean;
}

export function lookalikeOf(method: Method): Lookalike | undefined {
  const { name, visibility, receiver, params, generics, isAsync, isUnsafe } = method.fact;
  const lookalike = LOOKALIKES.get(name);
  if (!lookalike || visibility !== "pub" || isAsync || isUnsafe || generics.params.length) {
    return undefined;
  }
  const expected = traitFunction(stdDef(lookalike.trait), name);
  if (receiver?.kind !== expected?.receiver || params.length !== expected?.fact.params.length) {
    return undefined;
  }
  const scope = methodScope(method);
  const param = params[0] && resolveType(params[0].type, scope);
  return lookalike.fits({ method, self: scope.self, param, output: outputType(method) })
    ? lookalike
    : undefined;
}

const returnsSelf = ({ self, output }: Signature): boolean => sameType(self, output);
const takesOwnRef = ({ self, param }: Signature): boolean =>
  param?.kind === "ref" && sameType(param.args[0], self);
const returnsRef = ({ output }: Signature): boolean => output.kind === "ref" && !output.mutable;
const returnsMut = ({ output }: Signature): boolean => output.kind === "ref" && output.mutable;

/** The result may borrow from the receiver or the parameter, which an associated type cannot. */
function resultMayBorrow({ method }: Signature): boolean {
  const { output, receiver, params } = method.fact;
  const inputs = [receiver, ...params];
  return (
    inputs.some((input) => input?.type.kind === "ref" && !!input.type.lifetime) ||
    (!!output && mayElideLifetime(output, method))
  );
}

/** An associated type cannot be `impl Trait`. */
function hasNamedResult({ method }: Signature): boolean {
  const { output } = method.fact;
  return !!output && !returnsUnit(method) && !withInnerTypes(output).some(({ kind }) => kind === "impl");
}

function fitsNext(signature: Signature): boolean {
  return (
    isStd(signature.output, "option::Option") && hasNamedResult(signature) && !resultMayBorrow(signature)
  );
}

function fitsFromStr(signature: Signature): boolean {
  const { self, param, output } = signature;
  const takesStr = param?.kind === "ref" && isStd(param.args[0], "str");
  const returnsResult = isStd(output, "result::Result") && sameType(output.args[0] ?? output, self);
  return takesStr && returnsResult && hasNamedResult(signature) && !resultMayBorrow(signature);
}

function fitsOperator(signature: Signature): boolean {
  return returnsSelf(signature) && (!signature.param || sameType(signature.param, signature.self));
}

const comparesTo =
  (result: string) =>
  (signature: Signature): boolean =>
    takesOwnRef(signature) && isStd(signature.output, result);

const OPERATORS = [
  "Add",
  "Sub",
  "Mul",
  "Div",
  "Rem",
  "Neg",
  "Not",
  "BitAnd",
  "BitOr",
  "BitXor",
  "Shl",
  "Shr",
];

const LOOKALIKES = new Map<string, Lookalike>([
  ["default", { trait: "default::Default", fits: returnsSelf }],
  ["clone", { trait: "clone::Clone", fits: returnsSelf }],
  [
    "to_string",
    {
      trait: "string::ToString",
      through: "fmt::Display",
      fits: ({ output }) => isStd(output, "string::String"),
    },
  ],
  ["next", { trait: "iter::Iterator", fits: fitsNext }],
  ["from_str", { trait: "str::FromStr", fits: fitsFromStr }],
  ["eq", { trait: "cmp::PartialEq", fits: comparesTo("bool") }],
  ["cmp", { trait: "cmp::Ord", fits: comparesTo("cmp::Ordering") }],
  ["as_ref", { trait: "convert::AsRef", fits: returnsRef }],
  ["as_mut", { trait: "convert::AsMut", fits: returnsMut }],
  ["borrow", { trait: "borrow::Borrow", isReflexive: true, fits: returnsRef }],
  ["borrow_mut", { trait: "borrow::BorrowMut", isReflexive: true, fits: returnsMut }],
  ["drop", { trait: "ops::Drop", fits: ({ method }) => returnsUnit(method) }],
  ["deref", { trait: "ops::Deref", fits: returnsRef }],
  ["deref_mut", { trait: "ops::DerefMut", fits: returnsMut }],
  ["index", { trait: "ops::Index", fits: returnsRef }],
  ["index_mut", { trait: "ops::IndexMut", fits: returnsMut }],
  ["into_iter", { trait: "iter::IntoIterator", fits: hasNamedResult }],
  ...OPERATORS.map((name): [string, Lookalike] => [
    name.toLowerCase(),
    { trait: `ops::${name}`, fits: fitsOperator },
  ]),
]);
