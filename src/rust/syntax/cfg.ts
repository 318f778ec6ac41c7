// The conditions of `#[cfg(..)]` as they are written. cargo/builds.ts says which of them can hold together.

import { memoize } from "../../memo.js";
import { splitAtCommas, type Token } from "./tokens.js";

export type Cfg =
  | { kind: "all" | "any" | "not"; operands: readonly Cfg[] }
  /** `unix`, or `feature="std"`. */
  | { kind: "option"; name: string }
  /** Whatever condition a macro call, such as `cfg_net! { .. }`, may put on its items. */
  | { kind: "macro"; name: string };

export const TEST: Cfg = { kind: "option", name: "test" };

const SYNONYMS = new Map([
  ['target_family="unix"', "unix"],
  ['target_family="windows"', "windows"],
  ['target_os="windows"', "windows"],
]);

export function parseCfg(tokens: readonly Token[]): Cfg {
  const [head, open] = tokens.map((token) => token.text);
  if ((head === "all" || head === "any" || head === "not") && open === "(") {
    return { kind: head, operands: splitAtCommas(tokens.slice(2, -1)).map(parseCfg) };
  }
  if (head === "true" || head === "false") {
    return { kind: head === "true" ? "all" : "any", operands: [] };
  }
  const name = tokens.map((token) => token.text).join("");
  return { kind: "option", name: SYNONYMS.get(name) ?? name };
}

export function not(cfg: Cfg): Cfg {
  return { kind: "not", operands: [cfg] };
}

/** The options that a condition names, each once. */
export const optionsIn: (cfg: Cfg) => readonly string[] = memoize((cfg: Cfg) =>
  "operands" in cfg ? [...new Set(cfg.operands.flatMap(optionsIn))] : [cfg.name],
);

export function allOf(operands: readonly Cfg[]): Cfg {
  return { kind: "all", operands };
}

/** All conditions of at least one of the lists hold. */
export function anyOf(alternatives: readonly (readonly Cfg[])[]): Cfg {
  return { kind: "any", operands: alternatives.map(allOf) };
}

interface KnownList {
  list?: readonly Cfg[];
  followedBy: (cfg: Cfg) => KnownList;
}

function knownList(): KnownList {
  return { followedBy: memoize(knownList) };
}

const EMPTY_LIST = knownList();

/** One object for all lists of these very conditions, by which an answer about them can be remembered. */
export function sharedList(conditions: readonly Cfg[]): readonly Cfg[] {
  return (conditions.reduce((known, cfg) => known.followedBy(cfg), EMPTY_LIST).list ??= conditions);
}
