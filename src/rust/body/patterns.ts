// What a pattern binds, and whether by move or by reference.

import type { Module } from "../load/module.js";
import type { SyntaxNode } from "../syntax/node.js";
import { isCapitalised, withoutRawPrefix } from "../syntax/tokens.js";
import { fieldType, isStd, type Type, UNKNOWN } from "../types/types.js";
import { dereference, type Place } from "./places.js";

export type BindingMode = "move" | "ref" | "ref-mut";

export interface PatternBinding {
  place: Place;
  /** `unknown`: the pattern is a macro. */
  mode: BindingMode | "unknown";
}

/** What matching `place` against the pattern binds, under Rust's default binding modes. */
export function bindingsOf(
  pattern: SyntaxNode,
  place: Place,
  from: Module,
  mode: BindingMode = "move",
): PatternBinding[] {
  const each = (parts: readonly SyntaxNode[]): PatternBinding[] =>
    parts.flatMap((part) => bindingsOf(part, place, from, mode));
  switch (pattern.type) {
    case "identifier":
      return isCapitalised(pattern.text) ? [] : [{ place, mode }];
    case "mut_pattern":
      return [{ place, mode: "move" }];
    case "ref_pattern":
      return [{ place, mode: pattern.childOfType("mut_pattern") ? "ref-mut" : "ref" }];
    case "captured_pattern":
    case "or_pattern":
      return each(pattern.children);
    case "reference_pattern": {
      const target = dereference(place, from) ?? { ...place, type: UNKNOWN };
      return pattern.children.slice(-1).flatMap((inner) => bindingsOf(inner, target, from));
    }
    case "tuple_pattern":
    case "tuple_struct_pattern":
    case "struct_pattern":
    case "slice_pattern":
      if (
        pattern.type === "tuple_pattern" &&
        pattern.children.length === 1 &&
        !/(,\s*|\.\.)\)$/.test(pattern.text)
      ) {
        return each(pattern.children);
      }
      return destructure(pattern, place, from, mode);
    case "macro_invocation":
      return [{ place, mode: "unknown" }];
    default:
      return [];
  }
}

function destructure(pattern: SyntaxNode, place: Place, from: Module, mode: BindingMode): PatternBinding[] {
  const target = place.type.kind === "ref" && dereference(place, from);
  if (target) {
    return destructure(pattern, target, from, target.reach === "shared" ? "ref" : "ref-mut");
  }

  const path = pattern.child("type");
  const variant = withoutRawPrefix((path?.child("name") ?? path)?.text ?? "");
  const parts = pattern.children.filter((part) => part !== path);
  const rest = parts.findIndex((part) => part.type === "remaining_field_pattern");
  return parts.flatMap((part, index): PatternBinding[] => {
    const partPlace = (key: string | number): Place => ({
      ...place,
      type: partType(place.type, variant, key),
    });
    if (pattern.type === "slice_pattern") {
      return bindingsOf(part, partPlace(0), from, mode);
    }
    if (part.type !== "field_pattern") {
      return bindingsOf(
        part,
        partPlace(rest >= 0 && index > rest ? index - parts.length : index),
        from,
        mode,
      );
    }
    const field = partPlace(withoutRawPrefix(part.child("name")?.text ?? ""));
    const inner = part.child("pattern");
    if (inner) {
      return bindingsOf(inner, field, from, mode);
    }
    const explicit = /^ref\b/.test(part.text);
    const isMutable = part.childOfType("mutable_specifier") !== undefined;
    if (explicit) {
      return [{ place: field, mode: isMutable ? "ref-mut" : "ref" }];
    }
    return [{ place: field, mode: isMutable ? "move" : mode }];
  });
}

/** `key` is a field's name or position; a negative position counts from the end. */
function partType(type: Type, variantName: string, key: string | number): Type {
  if (type.kind === "adt") {
    const { kind, variants } = type.def.fact;
    const [variant, ...twins] =
      kind === "enum" ? variants.filter(({ name }) => name === variantName) : variants;
    const fields = twins.length ? [] : (variant?.fields ?? []);
    const [field, ...others] =
      typeof key === "number" ? [fields.at(key)] : fields.filter(({ name }) => name === key);
    return field && !others.length ? fieldType(type, field) : UNKNOWN;
  }
  if (type.kind !== "std" || typeof key === "string") {
    return UNKNOWN;
  }
  if (isStd(type, "result::Result")) {
    return type.args[["Ok", "Err"].indexOf(variantName)] ?? UNKNOWN;
  }
  return (
    (/^(tuple|array|slice|option::Option|task::Poll|num::Wrapping|cmp::Reverse)$/.test(type.path) &&
      type.args.at(key)) ||
    UNKNOWN
  );
}
