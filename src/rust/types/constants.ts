// The values of array lengths and const arguments: literals, and constants that are set to one. Any other expression
// stays unknown.

import { cfgOf } from "../load/module.js";
import { resolveValue } from "../names/values.js";
import type { PathRef } from "../syntax/facts.js";
import { constantRef } from "../syntax/types.js";
import { resolveType, type Type, type TypeScope, UNKNOWN } from "./types.js";

const INTEGER = /^(- )?(0x[\da-fA-F]+|0o[0-7]+|0b[01]+|\d+)(?:[iu](?:\d+|size))?$/;

export function literalConstant(text: string): Type | undefined {
  const [, sign, digits] = INTEGER.exec(text.replaceAll("_", "")) ?? [];
  if (digits) {
    return { kind: "const", value: String(sign ? -BigInt(digits) : BigInt(digits)), args: [] };
  }
  return /^(true|false|'[^\\]')$/u.test(text) ? { kind: "const", value: text, args: [] } : undefined;
}

/** `undefined` if the path names no constant of the workspace. */
export function namedConstant(
  { segments }: PathRef,
  { module, cfg }: TypeScope,
  depth: number,
): Type | undefined {
  const [def, ...others] = module ? resolveValue(module, segments, cfg) : [];
  if (def?.kind !== "constant" || !def.fact.value) {
    return undefined;
  }
  const scope = { module: def.module, cfg: cfgOf(def), generics: [] };
  return others.length
    ? UNKNOWN
    : resolveType(constantRef(def.module.file.slice(def.fact.value)), scope, depth + 1);
}
