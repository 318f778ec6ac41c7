// Whether a path can only mean what the resolver says. A name that comes from a glob or a prelude loses to any item of
// the module, also to one that a macro or `include!` declares out of our sight. An error may not rest on such a name.

import { closure } from "../../collections.js";
import { mayCoexist } from "../cargo/builds.js";
import type { AliasDef } from "../load/declared.js";
import { isStandardMacro } from "../load/macros.js";
import type { Module } from "../load/module.js";
import type { Cfg } from "../syntax/cfg.js";
import type { TypeRef } from "../syntax/facts.js";
import { choosesBranch } from "../syntax/macro-items.js";
import { buildingDerives, hasAttributeMacro } from "./item-attributes.js";
import { isCrateName } from "./preludes.js";
import { type Observer, Resolver } from "./resolver.js";

/** Asks only about the outermost type, or the traits behind `dyn`, in the builds where `cfg` holds. */
export function isSurelyResolved(type: TypeRef, module: Module, cfg: readonly Cfg[]): boolean {
  let isSure = true;
  const observer: Observer = {
    onScope(scope, name, found) {
      // No macro declares an item with the name of a crate that its module uses.
      const isDeclared =
        isCrateName(scope.crate, name) || found.some((binding) => mayCoexist(binding.cfg, cfg));
      isSure &&= isDeclared || !mayDeclareUnseen(scope, name);
    },
    onUnlistedGlob() {
      isSure = false;
    },
  };
  const resolver = new Resolver({ observer });
  const aliasesIn = (written: TypeRef, scope: Module): AliasDef[] =>
    (written.kind === "dyn" ? written.traits : [written])
      .flatMap((head) => (head.kind === "path" ? resolver.path(scope, head.segments, "type") : []))
      .flatMap(({ def }) => (def.kind === "alias" ? def : []));
  closure(aliasesIn(type, module), (alias) => aliasesIn(alias.fact.target, alias.module));
  return isSure;
}

function mayDeclareUnseen(module: Module, name: string): boolean {
  const { opaque, types, traits, functions, impls } = module.items;
  // A derive or an attribute names what it adds after its item, as `DirBuilder` after `Dir`.
  const lowerCase = name.toLowerCase();
  const namesakes = [...types, ...traits, ...functions].filter((fact) =>
    lowerCase.includes(fact.name.replaceAll("_", "").toLowerCase()),
  );
  return (
    module.file.isUnread ||
    opaque.some(({ kind }) => kind === "syntax-error") ||
    namesakes.some(
      (fact) => hasAttributeMacro(fact) || buildingDerives(fact).some((derive) => derive !== "Default"),
    ) ||
    impls.some((fact) => hasAttributeMacro(fact) && module.file.slice(fact).includes(name)) ||
    module.calls.some(({ impl, fact, expansions }) => {
      const isHarmless = isStandardMacro(fact.name) && !choosesBranch(fact.name);
      return !impl && (expansions?.some((inner) => mayDeclareUnseen(inner, name)) ?? !isHarmless);
    })
  );
}
