import { splitAtCommas, type Token } from "./tokens.js";

export type Cfg =
  | { kind: "all" | "any" | "not"; operands: Cfg[] }
  /** `unix`, or `feature="std"`. */
  | { kind: "option"; name: string }
  /** Whatever condition a macro call, such as `cfg_net! { .. }`, may put on its items. */
  | { kind: "macro"; name: string };

export const TEST: Cfg = { kind: "option", name: "test" };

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

const SYNONYMS = new Map([
  ['target_family="unix"', "unix"],
  ['target_family="windows"', "windows"],
  ['target_os="windows"', "windows"],
]);
const SINGLE_VALUED = /^(target_(?:os|arch|env|vendor|endian|pointer_width|abi)|panic)=/;
const UNIX_SYSTEM = /^target_os="(linux|android|macos|ios|\w+bsd|dragonfly|solaris|illumos)"/;
const MOST_OPTIONS = 14;

/** Whether some build meets all the conditions; `undefined` if there are too many options to try. */
function satisfiable(conditions: readonly Cfg[]): boolean | undefined {
  const options = [...new Set(conditions.flatMap(leavesOf).map((leaf) => leaf.name))];
  if (options.length > MOST_OPTIONS) {
    return undefined;
  }
  for (let bits = 0; bits < 2 ** options.length; bits++) {
    const enabled = options.filter((_, index) => bits & (1 << index));
    if (conditions.every((cfg) => holds(cfg, enabled)) && isRealTarget(enabled, options)) {
      return true;
    }
  }
  return false;
}

function leavesOf(cfg: Cfg): (Cfg & { name: string })[] {
  return "operands" in cfg ? cfg.operands.flatMap(leavesOf) : [cfg];
}

function holds(cfg: Cfg, enabled: readonly string[]): boolean {
  if (!("operands" in cfg)) {
    return enabled.includes(cfg.name);
  }
  if (cfg.kind === "all") {
    return cfg.operands.every((operand) => holds(operand, enabled));
  }
  return cfg.operands.some((operand) => holds(operand, enabled)) === (cfg.kind === "any");
}

function isRealTarget(enabled: readonly string[], options: readonly string[]): boolean {
  const keys = enabled.flatMap((name) => SINGLE_VALUED.exec(name)?.[1] ?? []);
  if (new Set(keys).size < keys.length) {
    return false;
  }
  if (enabled.includes("windows") && (enabled.includes("unix") || keys.includes("target_os"))) {
    return false;
  }
  if (enabled.includes("windows") && enabled.some((name) => name.includes('"wasm'))) {
    return false;
  }
  return !options.includes("unix") || enabled.includes("unix") || !enabled.some((n) => UNIX_SYSTEM.test(n));
}

/** False only if no build has both. */
export function mayCoexist(a: readonly Cfg[], b: readonly Cfg[]): boolean {
  return a.length + b.length === 0 || satisfiable([...a, ...b]) !== false;
}

/** True only if some build has both. A macro's hidden condition may exclude any other condition. */
export function surelyCoexist(a: readonly Cfg[], b: readonly Cfg[]): boolean {
  const only = (own: readonly Cfg[], other: readonly Cfg[]): Cfg[] =>
    own.filter((cfg) => !other.some((shared) => JSON.stringify(shared) === JSON.stringify(cfg)));
  const [onlyA, onlyB] = [only(a, b), only(b, a)];
  if (onlyA.length && onlyB.length && [...onlyA, ...onlyB].some((cfg) => cfg.kind === "macro")) {
    return false;
  }
  return satisfiable([...a, ...b]) === true;
}

export function isTestOnly(conditions: readonly Cfg[]): boolean {
  return conditions.length > 0 && !mayCoexist(conditions, [not(TEST)]);
}
