// What the workspace shows of a type that we cannot see into. Its code compiles, so a field of a `Copy` struct is
// `Copy`, and a method that is called through a shared borrow needs no more than that.

import { getOrMake, memoize } from "../../memo.js";
import type { Crate } from "../load/crate.js";
import type { TypeDef } from "../load/declared.js";
import { hasWord } from "../load/word-search.js";
import { isStd } from "../names/defs.js";
import { isUnsummarised, stdTraitsWith } from "../summaries/summary.js";
import { hasAtMostTokens } from "../syntax/written.js";
import { isCopy } from "../types/copy.js";
import { typeParams, typesOfFields } from "../types/declarations.js";
import type { Method } from "../types/impls.js";
import { type Owner, ownerFor, ownerOf } from "../types/owner.js";
import { sameType } from "../types/same-type.js";
import { hasImplOf } from "../types/traits.js";
import { type Type, typeArguments, typeName } from "../types/types.js";
import { isSelfLocal } from "./links.js";
import { bodyOf, lower } from "./tree/body.js";
import { type Code, codeIn, codeOf } from "./tree/code.js";
import { isGuessed, nodesNamed } from "./tree/names.js";
import type { Expression } from "./tree/nodes.js";
import { innermost } from "./tree/places.js";
import { placeOf, typeOf } from "./tree/typing.js";

const shownIn = memoize<Crate, Map<string, readonly Type[]>>(() => new Map());

/** By a `Copy` type that holds it, or by a method that gives it out of `&self`. */
export function isShownToBeCopy(type: Type, method: Method): boolean {
  const parts = copiedParts(type).filter((part) => isCopy(part, []) !== "yes");
  return parts.every((part) => isUnsummarised(part) && isCopiedSomewhere(part, method));
}

function isCopiedSomewhere(type: Type, method: Method): boolean {
  const { crate } = method.module;
  const name = typeName(type);
  const held = getOrMake(shownIn(crate), name, () =>
    crate
      .modulesMentioning([{ name }], ["Copy"])
      .flatMap(({ ownDefs }) => ownDefs)
      .flatMap((def) =>
        def.kind === "type" && isAlwaysCopy(def) ? typesOfFields(def).flatMap(copiedParts) : [],
      ),
  );
  return [...held, ...returnedThroughBorrow(ownerOf(method.impl))].some((other) => sameType(other, type));
}

function isAlwaysCopy(def: TypeDef): boolean {
  return (
    !typeParams(def.fact.generics).length &&
    hasImplOf(def, "marker::Copy") &&
    isCopy({ kind: "adt", def, args: [] }, []) === "yes"
  );
}

function copiedParts(type: Type): Type[] {
  return isStd(type, /^(tuple|array|option::Option|result::Result)$/)
    ? typeArguments(type).flatMap(copiedParts)
    : [type];
}

/** The types of the getters whose whole body is `self.field`. */
const returnedThroughBorrow = memoize(({ methods }: Owner): Type[] =>
  methods.flatMap((method) => {
    const { receiver, body, output } = method.fact;
    const isGetter =
      receiver?.kind === "ref" &&
      output?.kind === "path" &&
      body &&
      hasAtMostTokens(method.module.file, body, 5);
    const value = isGetter ? bodyOf(method)?.value.children[0] : undefined;
    return value?.kind === "field" ? copiedParts(typeOf(value)) : [];
  }),
);

/** Whether a call of this name on a value of the receiver's type is made through a shared borrow somewhere. */
export function isShownToBorrow(receiver: Expression, type: Type, name: string, method: Method): boolean {
  // A standard trait, such as `IntoIterator` or `Read`, may have one impl for the value and another for a reference.
  if (stdTraitsWith(name).length) {
    return false;
  }
  if (isUnsummarised(type)) {
    const { crate } = method.module;
    const onType = getOrMake(shownIn(crate), `${typeName(type)}.${name}`, () => {
      const namingIt = new Set(crate.filesMentioning(typeName(type)));
      const modules = crate
        .filesMentioning(name)
        .filter((file) => namingIt.has(file))
        .flatMap((file) => crate.tree.modulesIn(file));
      return sharedReceivers(modules.flatMap(codeIn), name).map(({ type: on }) => on);
    });
    if (onType.some((other) => sameType(other, type))) {
      return true;
    }
  }
  const path = fieldPath(receiver);
  const isCalledOnField = (called: string): boolean =>
    !!path && receiversInOwner(ownerOf(method.impl))(called).has(path);
  // Another crate's pointer shows itself by the calls of its argument's methods that go through it.
  const [held] = isUnsummarised(type) && type.args.length === 1 ? type.args : [];
  const readers = (held?.kind === "adt" ? ownerFor(held.def).methods : []).flatMap(({ fact }) =>
    fact.receiver?.kind === "ref" ? fact.name : [],
  );
  return isCalledOnField(name) || (readers.includes(name) && readers.filter(isCalledOnField).length > 1);
}

/** By a method's name, the fields that the type's `&self` methods call it on. */
const receiversInOwner = memoize(({ methods }: Owner) => {
  const known = new Map<string, Set<string>>();
  const readers = methods.flatMap((method) => (method.fact.receiver?.kind === "ref" && codeOf(method)) || []);
  return (name: string): Set<string> =>
    getOrMake(known, name, () => new Set(sharedReceivers(readers, name).map(({ node }) => fieldPath(node))));
});

function sharedReceivers(codes: readonly Code[], name: string): { node: Expression; type: Type }[] {
  return codes
    .filter(({ module, span }) => hasWord(module.file.slice(span), name))
    .flatMap((code) => {
      const body = lower(code);
      return body ? nodesNamed(body, name) : [];
    })
    .flatMap((call) => {
      const place = call.kind === "method-call" && !isGuessed(call) && innermost(placeOf(call.receiver));
      return place && place.reach === "shared" ? { node: call.receiver, type: place.type } : [];
    });
}

/** Such as `.inner.path`. Empty for anything but a field of `self`. */
function fieldPath(node: Expression): string {
  if (node.kind !== "field") {
    return "";
  }
  const outer = fieldPath(node.base);
  return outer || isSelfLocal(node.base) ? `${outer}.${node.name}` : "";
}
