// What is no part of a library's API although it is `pub`: code that is hidden from the docs, that is only for tests
// or tools, or that stands behind a switch which is named as unstable or internal.

import { memoize } from "../../memo.js";
import { mayCoexist } from "../cargo/builds.js";
import { isDocHidden } from "../names/item-attributes.js";
import { type Cfg, not, optionsIn } from "../syntax/cfg.js";
import type { Attributes } from "../syntax/facts.js";

const TOOL_OPTION = /^(test|doc|docsrs|doctest|miri|loom|kani|fuzzing)$/;
const UNSTABLE_NAME = /(^|[-_])(unstable|nightly|experimental|internals?|private)($|[-_])|^_/;

export function isUnstableName(name: string): boolean {
  return UNSTABLE_NAME.test(name);
}

/** The name in `feature="name"`. */
export function featureOf(option: string): string | undefined {
  return /^feature="(.*)"$/.exec(option)?.[1];
}

const switchesOff = memoize((cfg: Cfg): Cfg[] =>
  optionsIn(cfg)
    .filter((name) => TOOL_OPTION.test(name) || isUnstableName(featureOf(name) ?? name))
    .map((name) => not({ kind: "option", name })),
);

/** What holds in the build of an ordinary user, of the options that the conditions name. */
export function ordinaryBuild(conditions: readonly Cfg[]): Cfg[] {
  return conditions.flatMap(switchesOff);
}

/** No ordinary build meets the conditions. */
export function isOutsideApi(conditions: readonly Cfg[]): boolean {
  const ordinary = ordinaryBuild(conditions);
  return ordinary.length > 0 && !mayCoexist(conditions, ordinary);
}

/** Hidden from the docs, or marked by an attribute such as `#[instability::unstable]`. */
export function isHidden(fact: Attributes): boolean {
  return isDocHidden(fact) || fact.attributes.some(({ name }) => /(^|::)unstable$/.test(name));
}

export function hasAttribute({ attributes }: Attributes, wanted: string): boolean {
  return attributes.some(({ name }) => name === wanted);
}
