// What a pattern binds, and whether by move or by reference.

import { isStd } from "../../names/defs.js";
import { type Type, UNKNOWN } from "../../types/types.js";
import type { Local, Node, NodeOf, Pattern } from "./nodes.js";
import { dereference, type Place, typeOfField } from "./places.js";

type BindingMode = "move" | "ref" | "ref-mut";

export interface PatternBinding {
  local?: Local;
  /** The part of the matched value that is moved or borrowed. */
  place: Place;
  /** `unknown`: the pattern is a macro. */
  mode: BindingMode | "unknown";
}

/** What matching `place` against the pattern binds, under Rust's default binding modes. */
export function bindingsOf(pattern: Pattern, place: Place, mode: BindingMode = "move"): PatternBinding[] {
  switch (pattern.kind) {
    case "binding": {
      const { local, isRef, isMutable, inner } = pattern;
      const written = isMutable ? "ref-mut" : "ref";
      const implied = isMutable ? "move" : mode;
      return [
        { local, place, mode: isRef ? written : implied },
        ...(inner ? bindingsOf(inner, place, mode) : []),
      ];
    }
    case "or-pattern":
      return pattern.elements.flatMap((choice) => bindingsOf(choice, place, mode));
    case "ref-pattern":
      return bindingsOf(pattern.inner, dereference(place) ?? { ...place, type: UNKNOWN });
    case "opaque-pattern":
      return [{ place, mode: "unknown" }];
    case "wildcard":
    case "rest":
    case "value-pattern":
      return [];
    default: {
      const target = place.type.kind === "ref" && dereference(place);
      if (target) {
        return bindingsOf(pattern, target, mode === "ref" || target.reach === "shared" ? "ref" : "ref-mut");
      }
      return partsOf(pattern, place.type).flatMap(([part, type]) =>
        bindingsOf(part, { ...place, type }, mode),
      );
    }
  }
}

type Destructuring = NodeOf<"tuple-pattern" | "slice-pattern" | "tuple-struct-pattern" | "struct-pattern">;

function partsOf(pattern: Destructuring, type: Type): [Pattern, Type][] {
  if (pattern.kind === "struct-pattern") {
    return pattern.fields.map(({ name, pattern: part }) => [
      part,
      typeOfField(type, pattern.path.name, name) ?? UNKNOWN,
    ]);
  }
  const { elements } = pattern;
  if (pattern.kind === "slice-pattern") {
    const item = isStd(type, "array") || isStd(type, "slice") ? type.args[0] : undefined;
    const tail = item && isStd(type, "slice") ? type : UNKNOWN;
    return elements.map((part) => [
      part,
      part.children[0]?.kind === "rest" && part.kind === "binding" ? tail : (item ?? UNKNOWN),
    ]);
  }
  const variant = "path" in pattern ? pattern.path.name : "";
  return elements.map((part, at) => [part, typeOfField(type, variant, positionOf(at, elements)) ?? UNKNOWN]);
}

/** Which field an element of a tuple's pattern stands for. After a `..` it counts from the end, and is negative. */
export function positionOf(index: number, elements: readonly Node[]): number {
  const rest = elements.findIndex(({ kind }) => kind === "rest");
  return rest >= 0 && index > rest ? index - elements.length : index;
}
