// Whether an item is still in every build that had it. Features count as they switch each other on at the head.

import { closure } from "../../../collections.js";
import { memoize } from "../../../memo.js";
import { code } from "../../../rules/wording.js";
import { publicPathsOf } from "../../../rust/api/all-paths.js";
import { exportsAt } from "../../../rust/api/listing.js";
import { featureOf, isOutsideApi, ordinaryBuild } from "../../../rust/api/stability.js";
import { mayCoexist, surelyCoexist } from "../../../rust/cargo/builds.js";
import { crateName } from "../../../rust/cargo/dependencies.js";
import { isPlatformOption } from "../../../rust/cargo/platforms.js";
import type { Crate } from "../../../rust/load/crate.js";
import { cfgOf, type TraitDef, type TypeDef } from "../../../rust/load/declared.js";
import { constraintsOf } from "../../../rust/load/same-build.js";
import { allOf, anyOf, type Cfg, not, optionsIn } from "../../../rust/syntax/cfg.js";
import type { BySide } from "../../task.js";
import { optInFeatures, removedFeatures } from "./features.js";
import { breaks, doubt, type Judgement } from "./verdict.js";

type Conditions = readonly Cfg[];

export function isSameCfg(a: Conditions, b: Conditions): boolean {
  return a.length === b.length && a.every((cfg, at) => textOf(cfg) === textOf(b[at] as Cfg));
}

export interface Gate {
  before: Conditions;
  /** Of each version that the head has. */
  after: readonly Conditions[];
  /** The builds that are asked about: those in which the module or type around it is there on both sides. */
  within: () => Conditions;
  crates: BySide<Crate>;
}

export function judgeGate({ before, after, within, crates }: Gate): Judgement | undefined {
  if (after.some((cfg) => !cfg.length || isSameCfg(before, cfg))) {
    return undefined;
  }
  const lost = [...before, ...within(), not(anyOf(after))];
  const build = [...lost, ...ordinaryBuild(lost)];
  if (!mayCoexist(build, [])) {
    return undefined;
  }
  const constraints = constraintsOn(build, crates);
  if (!mayCoexist(build, constraints)) {
    return undefined;
  }
  const known = new Set([...before, ...within()].map(textOf));
  const added = [...new Set(after.flat().map(textOf))].filter((text) => !known.has(text));
  const change = added.length
    ? `now depends on ${added.map((text) => code(text)).join(" and ")}`
    : "is in fewer builds";
  const reason = doubtAbout(before, after.flat(), [...build, ...constraints], crates.head);
  return {
    kind: "cfg",
    ...(reason ? doubt(`${change}, but ${reason}`) : breaks(`${change}, so some builds that had it lose it`)),
  };
}

const option = (name: string): Cfg => ({ kind: "option", name });

/** Where nearly every crate builds, unless it says otherwise. */
const COMMON_PLATFORMS = anyOf([
  ...["linux", "macos", "android", "ios", "freebsd"].map((os) => [option(`target_os="${os}"`)]),
  [option("windows")],
  [option('target_arch="wasm32"'), option('target_os="unknown"')],
]);

/** Why the builds that are `lost` may never have existed. */
function doubtAbout(
  before: Conditions,
  after: Conditions,
  lost: Conditions,
  { pkg }: Crate,
): string | undefined {
  const [olds, news] = [new Set(before.flatMap(optionsIn)), new Set(after.flatMap(optionsIn))];
  const differing = [...olds, ...news].filter((name) => olds.has(name) !== news.has(name));
  const isKnown = (name: string): boolean =>
    featureOf(name) !== undefined || isPlatformOption(name) || isOutsideApi([option(name)]);
  if (!differing.every(isKnown) || !surelyCoexist(lost, [])) {
    return "a build script or a macro may set that just where the old condition held";
  }
  const isDependency = (name: string): boolean =>
    !!pkg.manifest?.dependencies.some((used) => used.name === crateName(featureOf(name) ?? ""));
  const isPort = differing.length > 0 && differing.every(isPlatformOption) && [...olds].some(isDependency);
  return isPort || !mayCoexist(lost, [COMMON_PLATFORMS])
    ? "it may never have compiled on the platforms that lose it"
    : undefined;
}

/** The builds in which users can name the item. */
export function buildsWith(def: TypeDef | TraitDef): Conditions {
  const ways = publicPathsOf(def).flatMap((path) =>
    exportsAt(def.module.crate, path).filter((found) => found.def === def),
  );
  return ways.length ? [...cfgOf(def), anyOf(ways.map(({ cfg }) => cfg))] : cfgOf(def);
}

/** Those that bear on the options of the build. A feature that is gone has an entry of its own. */
function constraintsOn(build: Conditions, { base, head }: BySide<Crate>): Cfg[] {
  const feature = (name: string): Cfg => option(`feature="${name}"`);
  const [before, after] = [base.pkg.manifest, head.pkg.manifest];
  const all = [
    ...constraintsOf(base),
    ...constraintsOf(head),
    ...(after?.features ?? []).flatMap(({ name, enables }) =>
      enables
        .flatMap((other) => /^([^/?]+)\//.exec(other)?.[1] ?? [])
        .map((other) => not(allOf([feature(name), not(feature(other))]))),
    ),
    ...(before && after ? removedFeatures(before, after) : []).map((name) => not(feature(name))),
  ];
  const naming = (name: string): Cfg[] => all.filter((cfg) => optionsIn(cfg).includes(name));
  const options = closure(build.flatMap(optionsIn), (name) => naming(name).flatMap(optionsIn));
  return [...new Set(options.flatMap(naming))];
}

const textOf = memoize((cfg: Cfg): string =>
  "operands" in cfg ? `${cfg.kind}(${cfg.operands.map(textOf).join(", ")})` : cfg.name.replace("=", " = "),
);

/** No build that users had meets the conditions. */
export function needsNewFeature(conditions: Conditions, { base, head }: BySide<Crate>): boolean {
  const [before, after] = [base.pkg.manifest, head.pkg.manifest];
  const off = before && after && conditions.length ? optInFeatures(before, after) : [];
  return (
    off.length > 0 &&
    !mayCoexist(
      conditions,
      off.map((name) => not(option(`feature="${name}"`))),
    )
  );
}
