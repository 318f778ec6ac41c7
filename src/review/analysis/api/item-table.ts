// The comparisons of what one importable path leads to on both sides, and how such an item is shown. Types and traits
// that stay what they are have tables of their own.

import { type Export, isExternal, withExpansions } from "../../../rust/api/listing.js";
import { isPublic } from "../../../rust/api/public-paths.js";
import type { Crate } from "../../../rust/load/crate.js";
import { cfgOf, type ConstantDef } from "../../../rust/load/declared.js";
import type { Module } from "../../../rust/load/module.js";
import { type Resolution, sameDef } from "../../../rust/names/defs.js";
import { resolveValue } from "../../../rust/names/values.js";
import { stdName, summaryOf, wholePath } from "../../../rust/summaries/summary.js";
import type { ConstantFact } from "../../../rust/syntax/facts.js";
import { pathRef } from "../../../rust/syntax/type-refs.js";
import { genericScope, typeParams } from "../../../rust/types/declarations.js";
import { resolveType, type Type, typeOfDef, UNKNOWN } from "../../../rust/types/types.js";
import { OldCall } from "./calls.js";
import type { Crossing } from "./crossing.js";
import { judgeFunction } from "./function-table.js";
import { areSame, declarationInstance } from "./instance.js";
import { GENERICS_TABLE, isOpenEnded } from "./type-table.js";
import {
  type ApiCheck,
  breaks,
  doubt,
  judge,
  type Judgement,
  type Shown,
  shown,
  shownHead,
  unless,
  type Verdict,
} from "./verdict.js";
import { judgeValueType } from "./versions.js";

interface ItemPair {
  old: Resolution;
  now: Resolution;
  crossing: Crossing;
}

export function homeOf(def: Resolution): Module | undefined {
  if (def.kind === "module") {
    return def.parent;
  }
  return "module" in def ? def.module : undefined;
}

export function crateOf(def: Resolution): Crate | undefined {
  return def.kind === "module" ? def.crate : homeOf(def)?.crate;
}

export function declaredName(def: Resolution): string {
  if (def.kind === "macro") {
    return def.text.name;
  }
  return "fact" in def ? def.fact.name : stdName(wholePath(def));
}

/** Equal for a declaration that has stayed where it was. */
export function addressOf(def: Resolution): string {
  const path = isExternal(def) ? wholePath(def) : `${homeOf(def)?.named.path}::${declaredName(def)}`;
  return `${crateOf(def)?.pkg.manifest?.name} ${path}`;
}

export function showDef(def: Resolution): Shown | undefined {
  if (def.kind === "module") {
    const {
      parent,
      placement: { declaration },
    } = def;
    return parent && declaration && shown({ fact: declaration, module: parent }, declaration.nameSpan.end);
  }
  if (def.kind === "macro") {
    const { file, start, name } = def.text;
    return { path: file.path, line: file.position(start).line, signature: `macro_rules! ${name}` };
  }
  if (def.kind === "type" || def.kind === "trait") {
    return shownHead(def);
  }
  return "fact" in def ? shown(def) : undefined;
}

/** The declaration, or the `pub use` if that is what matters or all that we have. */
export function show({ def, via }: Export, prefersImport = false): Shown | undefined {
  const isElsewhere = !!via && def.kind !== "macro" && crateOf(def) !== via.module.crate;
  if (!via || !(prefersImport || isElsewhere)) {
    return showDef(def);
  }
  const { fact, module } = via;
  // The import may be one that a macro writes, whose offsets are not of this file.
  const owner = withExpansions(module).find(({ items }) =>
    items.imports.some(({ path }) => path === fact.path),
  );
  const source = fact.path.join("::");
  const renamed = fact.name === fact.path.at(-1) ? source : `${source} as ${fact.name}`;
  return {
    path: module.file.path,
    line: owner?.file.position(fact.start).line ?? 1,
    signature: `pub use ${fact.name === "*" ? `${source}::*` : renamed}`,
  };
}

function judgeAlias({ old, now, crossing }: ItemPair): Verdict | undefined {
  if (old.kind !== "alias" || (now.kind !== "alias" && now.kind !== "type")) {
    return undefined;
  }
  const instance = declarationInstance(old, now, crossing);
  const args = typeParams(old.fact.generics).map(({ name }) => instance.before(pathRef(name)));
  const same = areSame(instance.before(old.fact.target), typeOfDef(now, args, 0) ?? UNKNOWN);
  return (
    judge(GENERICS_TABLE, { old, now, instance }) ??
    unless(same, "stands for another type", "code that mixes the two stops compiling")
  );
}

function judgeConstant({ old, now, crossing }: ItemPair): Verdict | undefined {
  if (old.kind !== "constant" || now.kind !== "constant") {
    return undefined;
  }
  const typeOf = (def: ConstantDef): Type =>
    resolveType(def.fact.type, { module: def.module, cfg: cfgOf(def), generics: [] });
  return judgeValueType(areSame(crossing.type(typeOf(old)), typeOf(now)), "");
}

function judgeStatic({ old, now }: ItemPair): Verdict | undefined {
  if (old.kind !== "constant" || now.kind !== "constant") {
    return undefined;
  }
  const [a, b] = [old.fact, now.fact];
  const isUnsafe = ({ isMutable, external }: ConstantFact): boolean =>
    isMutable || external?.isSafe === false;
  if (!a.isStatic && b.isStatic) {
    return breaks("is now a static, so patterns and constants that use it stop compiling");
  }
  if (a.isMutable && !b.isMutable) {
    return breaks("is no longer `mut`, so writes to it stop compiling");
  }
  return !isUnsafe(a) && isUnsafe(b)
    ? breaks("is now unsafe to use, so its uses need an `unsafe` block")
    : undefined;
}

export const OTHER_ITEM = breaks("is now another item, so code that mixes the two stops compiling");

function judgeExternal({ old, now }: ItemPair): Verdict | undefined {
  if ((!isExternal(old) && !isExternal(now)) || sameDef(old, now)) {
    return undefined;
  }
  const isKnown = (def: Resolution): boolean => !isExternal(def) || !!summaryOf(def);
  const target = now.kind === "alias" ? resolveType(now.fact.target, genericScope(now)) : now;
  if (isExternal(old) && target.kind === "external" && wholePath(target) === wholePath(old)) {
    return undefined;
  }
  return isExternal(old) && isKnown(old) && isKnown(now)
    ? OTHER_ITEM
    : doubt("comes from a crate that is not read on one side, so the two are not compared");
}

const ITEM_TABLE: ApiCheck<ItemPair>[] = [
  { kind: "re-export", judge: judgeExternal },
  {
    kind: "item-kind",
    judge: ({ old, now }) => {
      const isType = ({ kind }: Resolution): boolean => kind === "type" || kind === "alias";
      const isOther =
        old.kind !== now.kind && !(isType(old) && isType(now)) && !isExternal(old) && !isExternal(now);
      return (
        isOther && breaks(`changes from ${old.kind} to ${now.kind}, so code that uses it stops compiling`)
      );
    },
  },
  {
    kind: "aliased",
    judge: ({ old, now, crossing }) => {
      if (old.kind !== "type" || now.kind !== "alias") {
        return undefined;
      }
      const [variant] = old.fact.variants;
      if (
        old.fact.kind === "struct" &&
        variant?.shape !== "named" &&
        variant?.fields.every(isPublic) &&
        !isOpenEnded(old.fact)
      ) {
        return resolveValue(now.module, [now.fact.name], cfgOf(now)).some(
          ({ kind }) => kind === "constant" || kind === "function",
        )
          ? doubt("is now an alias, and a value of its name may stand in for the constructor")
          : breaks("is now an alias, which is no constructor, so its literals and patterns stop compiling");
      }
      return (
        judge(GENERICS_TABLE, { old, now, instance: declarationInstance(old, now, crossing) }) ??
        (!crossing.heirOf(old) &&
          doubt("is now an alias of another crate's type, so its members are not compared"))
      );
    },
  },
  { kind: "alias-target", judge: judgeAlias },
  { kind: "constant-type", judge: judgeConstant },
  { kind: "static", judge: judgeStatic },
];

export function judgeItems(old: Resolution, now: Resolution, crossing: Crossing): Judgement | undefined {
  return old.kind === "function" && now.kind === "function"
    ? judgeFunction(new OldCall(old, now, crossing))
    : judge(ITEM_TABLE, { old, now, crossing });
}
