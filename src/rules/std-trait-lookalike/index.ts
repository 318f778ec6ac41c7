// A public function with the name and signature of a standard trait's, on a type without that trait. It speaks only
// where the function could move into the trait as it is, which lookalikes.ts decides.

import {
  derivesOf,
  implementsTrait,
  isExportedByBinding,
  outputType,
  stdDef,
  stdName,
  type Type,
  type TypeDef,
  withAnyArguments,
} from "../../rust/index.js";
import type { Rule } from "../rule.js";
import { nameSite } from "../sites.js";
import { code, qualifiedName } from "../wording.js";
import { lookalikeOf } from "./lookalikes.js";

export const stdTraitLookalike: Rule = {
  id: "std-trait-lookalike",
  summary: "A public function copies a standard trait's, and the type lacks that trait",
  defaultLevel: "note",
  cause: "name",
  clippyLints: [{ name: "should_implement_trait" }, { name: "inherent_to_string", about: /^to_string$/ }],
  checkMethod(method, owner) {
    const lookalike = lookalikeOf(method);
    if (!lookalike || owner.def?.kind !== "type" || isExportedByBinding(method)) {
      return [];
    }
    const trait = lookalike.through ?? lookalike.trait;
    if (mayImplement(owner.def, trait, lookalike.isReflexive ? outputType(method).args : [])) {
      return [];
    }
    return [
      {
        at: nameSite(method),
        message: `${qualifiedName(owner, method)} looks like ${code(`${stdName(lookalike.trait)}::${method.fact.name}`)}, but the type lacks that trait, so generic code cannot use it`,
        help: `implement ${code(`std::${trait}`)} instead`,
      },
    ];
  },
};

function mayImplement(def: TypeDef, trait: string, args: readonly Type[]): boolean {
  // The derives named `Error` write `Display` too.
  const derives = trait === "fmt::Display" ? ["Display", "Error"] : [stdName(trait)];
  return (
    derivesOf(def.fact).some(({ name }) => derives.includes(name)) ||
    implementsTrait(withAnyArguments({ kind: "adt", def, args: [] }), stdDef(trait), { args }) !== "no"
  );
}
