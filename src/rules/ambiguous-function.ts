// Two traits that give one type the same function, with no inherent one to decide. It is only a note, as the compiler
// points out each call that it breaks.

import {
  blanketImplementations,
  type Implementation,
  implementationsByFunction,
  inherentMethodsNamed,
  isStd,
  isTestOnly,
  isUnsummarised,
  overlapOf,
  type Owner,
  shareABuild,
  traitFunction,
  traitKey,
  traitName,
  type TypeDef,
} from "../rust/index.js";
import type { Diagnosis, History, Rule, Site } from "./rule.js";
import { implementationSite, nameSite } from "./sites.js";
import { code, locationOf } from "./wording.js";

type Pair = readonly [Implementation, Implementation];

export const ambiguousFunction: Rule = {
  id: "ambiguous-function",
  summary: "Two traits give a type the same function",
  defaultLevel: "note",
  cause: "name",
  clippyLints: [],
  checkType(owner, history) {
    const { def } = owner;
    if (def?.kind !== "type" || owner.impls.some(({ fact }) => fact.partial)) {
      return [];
    }

    // The formatting traits share `fmt` by design.
    return [...implementationsByFunction(def).keys()]
      .filter((name) => name !== "fmt" && !inherentMethodsNamed(def, name).length)
      .flatMap((name) => {
        const pair = collidingPair(giversOf(def, name), name, def);
        return pair ? diagnose(owner, name, pair, history) : [];
      });
  },
};

function giversOf(def: TypeDef, name: string): Implementation[] {
  const direct = implementationsByFunction(def).get(name);
  // A search for blanket impls reads other files, so it is not made for each of the standard traits' many functions.
  const isOwnName = direct.some(({ trait }) => !isStd(trait));
  const blanket = isOwnName ? blanketImplementations(def, name) : [];
  return [...blanket, ...direct];
}

/** Of one trait's impls only this many are tried, so that the search does not grow with the square of their number. */
const MOST_IMPLS_OF_A_TRAIT = 16;

function collidingPair(givers: readonly Implementation[], name: string, def: TypeDef): Pair | undefined {
  const earlier: Implementation[] = [];
  const counts = new Map<ReturnType<typeof traitKey>, number>();
  for (const second of givers) {
    const key = traitKey(second.trait);
    counts.set(key, (counts.get(key) ?? 0) + 1);
    if ((counts.get(key) ?? 0) > MOST_IMPLS_OF_A_TRAIT) {
      continue;
    }
    const first = earlier.find(
      (other) => traitKey(other.trait) !== key && collide([other, second], name, def),
    );
    if (first) {
      return [first, second];
    }
    earlier.push(second);
  }
  return undefined;
}

function collide([a, b]: Pair, name: string, def: TypeDef): boolean {
  // A file may be mounted twice, and two paths into crates that we cannot read may lead to one trait.
  const mayBeOneTrait =
    (a.trait.kind === "trait" && b.trait.kind === "trait" && a.trait.fact === b.trait.fact) ||
    ([a, b].some(({ trait }) => isUnsummarised(trait)) && traitName(a.trait) === traitName(b.trait));
  const [typeA, typeB] = [a, b].map(({ impl, origin }) =>
    origin === "blanket" ? undefined : impl?.selfType,
  );
  const cfgOf = ({ trait, impl, cfg }: Implementation): Implementation["cfg"] => [
    ...cfg,
    ...(traitFunction(trait, name, impl)?.source?.fact.cfg ?? []),
  ];
  return (
    !mayBeOneTrait &&
    // Two blanket impls collide on many types, and nothing about this one is the cause.
    (a.origin !== "blanket" || b.origin !== "blanket") &&
    (!typeA || !typeB || overlapOf(typeA, typeB) === "certain") &&
    shareABuild(cfgOf(a), cfgOf(b), def.module.crate)
  );
}

function siteOf({ trait, impl, derive }: Implementation, name: string): Site | undefined {
  if (impl?.fact.inMacro) {
    return undefined;
  }
  const fn = traitFunction(trait, name, impl);
  return fn?.inImpl && fn.source ? nameSite(fn.source) : implementationSite({ impl, derive });
}

function diagnose(owner: Owner, name: string, pair: Pair, history?: History): Diagnosis[] {
  const before = history?.before(owner)?.def;
  const earlier = before?.kind === "type" ? giversOf(before, name) : [];
  const isOld = ({ trait }: Implementation): boolean =>
    earlier.some((old) => traitName(old.trait) === traitName(trait));
  const canReportFirst = pair[0].impl?.module.crate === owner.module.crate || !pair[0].impl;
  const [older, newer] = isOld(pair[1]) && !isOld(pair[0]) && canReportFirst ? [pair[1], pair[0]] : pair;
  const [at, other] = [siteOf(newer, name), siteOf(older, name)];
  if (!at) {
    return [];
  }
  const [newTrait, oldTrait] = [traitName(newer.trait), traitName(older.trait)];
  const traits = `${code(newTrait)} and ${code(oldTrait)}${other ? ` (${locationOf(other)})` : ""}`;
  return [
    {
      member: name,
      decision: [newTrait, oldTrait].sort().join(" and "),
      at,
      message: `${traits} both give ${code(owner.name)} a function ${code(name)}, so ${code(`${owner.name}::${name}`)} does not compile where both traits are in scope`,
      help: `rename one, or add an inherent ${code(name)} that decides; callers can write ${code(`<${owner.name} as ${newTrait}>::${name}`)}`,
      related: other && { ...other, label: "the other trait's impl" },
      inTestCode: isTestOnly([...older.cfg, ...newer.cfg]),
    },
  ];
}
