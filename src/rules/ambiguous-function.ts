import { isTestOnly, surelyCoexist } from "../rust/cfg.js";
import { MultiMap } from "../rust/collections.js";
import { sameDef } from "../rust/model/names.js";
import type { Owner } from "../rust/model/owner.js";
import {
  directImplementations,
  functionNames,
  implsOverlap,
  traitFunction,
  traitName,
  type Implementation,
} from "../rust/model/traits.js";
import { code, locationOf, type Diagnosis, type History, type Rule, type Site } from "./rule.js";
import { implementationSite } from "./support/implementations.js";
import { nameSite } from "./support/methods.js";

export const ambiguousFunction: Rule = {
  id: "ambiguous-function",
  summary: "Two traits give a type the same function",
  defaultLevel: "note",
  cause: "name",
  clippyLints: [],
  check(owner, history) {
    if (owner.def?.kind !== "type" || owner.impls.some(({ fact }) => fact.partial)) {
      return [];
    }
    const implementations = directImplementations(owner.def);
    const byFunction = new MultiMap<string, Implementation>();
    const shared = new Set<string>();
    for (const implementation of implementations) {
      for (const name of functionNames(implementation)) {
        if (byFunction.get(name).length) {
          shared.add(name);
        }
        byFunction.add(name, implementation);
      }
    }
    return [...shared]
      .filter((name) => name !== "fmt" && !owner.methods.some(({ fact }) => fact.name === name))
      .flatMap((name) => {
        const givers = byFunction.get(name);
        const pairs = givers.flatMap((second, index) =>
          givers.slice(0, index).map((first) => [first, second] as const),
        );
        const pair = pairs.find(([first, second]) => collide(first, second));
        return pair ? diagnose(owner, name, pair, history) : [];
      });
  },
};

function collide(a: Implementation, b: Implementation): boolean {
  // Two paths into crates that we cannot read may lead to one trait.
  const mayBeOneTrait =
    [a, b].some(({ trait }) => trait.kind === "foreign") && traitName(a.trait) === traitName(b.trait);
  if (sameDef(a.trait, b.trait) || mayBeOneTrait || !surelyCoexist(a.cfg, b.cfg)) {
    return false;
  }
  return !a.impl || !b.impl || implsOverlap(a.impl, b.impl);
}

function siteOf({ trait, impl, derive }: Implementation, name: string): Site | undefined {
  const fn = traitFunction(trait, name, impl);
  if (impl?.fact.inMacro) {
    return undefined;
  }
  if (fn?.inImpl && fn.source) {
    return nameSite(fn.source);
  }
  return implementationSite({ impl, derive });
}

function diagnose(
  owner: Owner,
  name: string,
  pair: readonly [Implementation, Implementation],
  history?: History,
): Diagnosis[] {
  const before = history?.before()?.def;
  const isOld = ({ trait }: Implementation): boolean =>
    !!before &&
    directImplementations(before).some(
      (old) => traitName(old.trait) === traitName(trait) && functionNames(old).includes(name),
    );
  const [older, newer] = isOld(pair[1]) && !isOld(pair[0]) ? [pair[1], pair[0]] : pair;
  const [at, other] = [siteOf(newer, name), siteOf(older, name)];
  if (!at) {
    return [];
  }
  return [
    {
      member: name,
      at,
      message: `${code(traitName(newer.trait))} and ${code(traitName(older.trait))}${other ? ` (${locationOf(other)})` : ""} both give ${code(owner.name)} a function ${code(name)}, so ${code(`${owner.name}::${name}`)} does not compile where both traits are in scope`,
      help: `rename one, or add an inherent ${code(name)} that decides; callers can write ${code(`<${owner.name} as ${traitName(newer.trait)}>::${name}`)}`,
      related: other && { ...other, label: "the other trait's impl" },
      inTestCode: isTestOnly([...older.cfg, ...newer.cfg]),
    },
  ];
}
