import { derivesOf, mayHideImpl } from "../rust/model/hidden-code.js";
import { methodScope, type Method } from "../rust/model/impls.js";
import { outputType } from "../rust/model/signatures.js";
import { hasImplOf } from "../rust/model/traits.js";
import { isStd, resolveType, sameType, type Type } from "../rust/model/types.js";
import { std, stdName } from "../rust/std.js";
import { code, type Rule } from "./rule.js";
import { nameSite, plainMethods, qualifiedName } from "./support/methods.js";

interface Signature {
  self: Type;
  param?: Type;
  output: Type;
  /** The function as written. */
  text: string;
}

interface Lookalike {
  /** The trait that declares the function. */
  trait: string;
  /** The trait to implement, if it is another. */
  through?: string;
  fits(signature: Signature): boolean;
}

const returnsSelf = ({ self, output }: Signature): boolean => sameType(self, output);
const isRefTo = (type: Type | undefined, target: (inner: Type) => boolean): boolean =>
  type?.kind === "ref" && target(type.args[0]);
const takesOwnRef = ({ self, param }: Signature): boolean => isRefTo(param, (inner) => sameType(inner, self));
const returnsRef =
  (mutable: boolean) =>
  ({ output }: Signature): boolean =>
    output.kind === "ref" && output.mutable === mutable;
const returnsValue = ({ output }: Signature): boolean =>
  !sameType(output, { kind: "std", path: "tuple", args: [] });
const lendsFromSelf = ({ text }: Signature): boolean => /->.*(&\s*(?!')|'_\b)/s.test(text);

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
  [
    "next",
    {
      trait: "iter::Iterator",
      fits: (signature) => isStd(signature.output, "option::Option") && !lendsFromSelf(signature),
    },
  ],
  [
    "from_str",
    {
      trait: "str::FromStr",
      fits: ({ self, param, output, text }) =>
        isRefTo(param, (inner) => isStd(inner, "str")) &&
        !/&\s*'|'_/.test(text) &&
        isStd(output, "result::Result") &&
        sameType(output.args[0] ?? output, self),
    },
  ],
  [
    "eq",
    {
      trait: "cmp::PartialEq",
      fits: (signature) => takesOwnRef(signature) && isStd(signature.output, "bool"),
    },
  ],
  [
    "cmp",
    {
      trait: "cmp::Ord",
      fits: (signature) => takesOwnRef(signature) && isStd(signature.output, "cmp::Ordering"),
    },
  ],
  ["as_ref", { trait: "convert::AsRef", fits: returnsRef(false) }],
  ["as_mut", { trait: "convert::AsMut", fits: returnsRef(true) }],
  ["deref", { trait: "ops::Deref", fits: returnsRef(false) }],
  ["deref_mut", { trait: "ops::DerefMut", fits: returnsRef(true) }],
  ["index", { trait: "ops::Index", fits: returnsRef(false) }],
  ["index_mut", { trait: "ops::IndexMut", fits: returnsRef(true) }],
  [
    "into_iter",
    {
      trait: "iter::IntoIterator",
      fits: (signature) => returnsValue(signature) && !/->\s*impl\b/.test(signature.text),
    },
  ],
  ...["Add", "Sub", "Mul", "Div", "Rem", "Neg", "Not", "BitAnd", "BitOr", "BitXor", "Shl", "Shr"].map(
    (name): [string, Lookalike] => [
      name.toLowerCase(),
      {
        trait: `ops::${name}`,
        fits: (signature) =>
          returnsSelf(signature) && (!signature.param || sameType(signature.param, signature.self)),
      },
    ],
  ),
]);

export const stdTraitLookalike: Rule = {
  id: "std-trait-lookalike",
  summary: "A public function copies a standard trait's, and the type lacks that trait",
  defaultLevel: "note",
  cause: "name",
  clippyLints: [{ name: "should_implement_trait" }, { name: "inherent_to_string", about: /^to_string$/ }],
  check(owner) {
    const { def } = owner;
    return plainMethods(owner).flatMap((method) => {
      const lookalike = LOOKALIKES.get(method.fact.name);
      if (!lookalike || def?.kind !== "type" || !hasSignatureOf(lookalike, method)) {
        return [];
      }
      const trait = lookalike.through ?? lookalike.trait;
      const isImplied = trait === "iter::IntoIterator" && hasImplOf(def, "iter::Iterator");
      if (isImplied || hasImplOf(def, trait) || mayHideImpl(def, stdName(trait))) {
        return [];
      }
      if (
        derivesOf(def.fact).some(
          ({ name }) => name === stdName(trait) || (name === "Error" && lookalike.through),
        )
      ) {
        return [];
      }
      return [
        {
          method,
          at: nameSite(method),
          message: `${qualifiedName(owner, method)} looks like ${code(`${stdName(lookalike.trait)}::${method.fact.name}`)}, but the type lacks that trait, so generic code cannot use it`,
          help: `implement ${code(`std::${trait}`)} instead`,
        },
      ];
    });
  },
};

function hasSignatureOf(lookalike: Lookalike, method: Method): boolean {
  const { name, visibility, receiver, params, generics, isAsync, isUnsafe, start, body } = method.fact;
  const [expectedReceiver, paramCount] = std().traits[lookalike.trait]?.functions[name] ?? [];
  if (visibility !== "pub" || isAsync || isUnsafe || generics.params.length) {
    return false;
  }
  if ((receiver?.kind ?? "none") !== expectedReceiver || params.length !== paramCount) {
    return false;
  }
  const scope = methodScope(method);
  const text = method.module.file.slice({ start, end: body?.start ?? start });
  return lookalike.fits({
    self: scope.self,
    param: params[0] && resolveType(params[0].type, scope),
    output: outputType(method),
    text,
  });
}
