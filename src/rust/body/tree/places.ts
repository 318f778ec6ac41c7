// Follows fields, indexes and dereferences from a value, keeping the type and whether the value still owns what is reached.

import { groupBy, NONE } from "../../../collections.js";
import { memoize } from "../../../memo.js";
import { isStd } from "../../names/defs.js";
import type { TypeFact, VariantFact } from "../../syntax/facts.js";
import { fieldType, typeDeclaration } from "../../types/declarations.js";
import { associatedTypeOf, derefOf, derefSteps } from "../../types/projection.js";
import { type Type, UNKNOWN } from "../../types/types.js";

/**
 * How a place is reached from a value: as a part of it, through a `&mut` that it holds, through a `&`, or through
 * `Deref` or `Index` (`element` where the container is known to own its contents).
 */
export type Reach = "owned" | "element" | "deref" | "exclusive" | "shared";

/** A value, or a part of it, or something that it points to. */
export interface Place {
  type: Type;
  reach: Reach;
}

const OWNS_CONTENTS = /^(vec::Vec|string::String|array|slice|str|path::PathBuf|collections::\w+)$/;
const FARTHER: Reach[] = ["owned", "element", "deref", "exclusive", "shared"];

function behind({ reach }: Place, step: Reach): Reach {
  return FARTHER.indexOf(step) > FARTHER.indexOf(reach) ? step : reach;
}

/** Of what a pointer or a container of this type leads to. */
function reachThrough(type: Type): Reach {
  const pointer = isStd(type, "pin::Pin") ? (type.args[0] ?? type) : type;
  if (pointer.kind === "ref") {
    return pointer.mutable ? "exclusive" : "shared";
  }
  if (isStd(type, "rc::Rc") || isStd(type, "sync::Arc")) {
    return "shared";
  }
  if (isStd(type, "boxed::Box")) {
    return "owned";
  }
  return isStd(type, OWNS_CONTENTS) ? "element" : "deref";
}

export function dereference(place: Place): Place | undefined {
  const type = derefOf(place.type);
  return type && { type, reach: behind(place, reachThrough(place.type)) };
}

/** The place, then all that it dereferences to. */
export function* autoderef(place: Place): Generator<Place> {
  let step: Place | undefined;
  for (const type of derefSteps(place.type)) {
    step = step ? { type, reach: behind(step, reachThrough(step.type)) } : place;
    yield step;
  }
}

/** What is left after every dereference that we can follow. */
export function innermost(place: Place): Place {
  return [...autoderef(place)].at(-1) ?? place;
}

const variantsByName = memoize((fact: TypeFact) => groupBy(fact.variants, ({ name }) => name));

/** A struct has its one, whatever it is called here. Several where a `cfg` chooses. */
export function variantsNamed(fact: TypeFact | undefined, name: string): readonly VariantFact[] {
  return fact?.kind === "enum" ? variantsByName(fact).get(name) : (fact?.variants ?? NONE);
}

const fieldsByName = memoize((variant: VariantFact) => groupBy(variant.fields, ({ name }) => name));

/** `key` is a name or a position; a negative position counts from the end. `undefined` if the type has no such field. */
export function typeOfField(type: Type, variantName: string, key: string | number): Type | undefined {
  if (isStd(type, "tuple")) {
    return type.args.at(Number(key)) ?? UNKNOWN;
  }
  const [field, ...others] = variantsNamed(typeDeclaration(type)?.fact, variantName).flatMap((variant) =>
    typeof key === "number" ? (variant.fields.at(key) ?? []) : fieldsByName(variant).get(key),
  );
  return field && (others.length ? UNKNOWN : fieldType(type, field));
}

/** `place.name`, and the type that has the field. Both are unknown if it is not found. */
export function fieldOf(place: Place, name: string): Place & { holder: Type } {
  for (const { type: holder, reach } of autoderef(place)) {
    const type = typeOfField(holder, "", name);
    if (type) {
      return { type, reach, holder };
    }
  }
  return { ...innermost(place), type: UNKNOWN, holder: UNKNOWN };
}

/** `place[index]`. An index of unknown type is taken for a number. */
export function elementOf(place: Place, index: Type): Place {
  const isRange = isStd(index, /^ops::Range/);
  for (const step of autoderef(place)) {
    const { type } = step;
    const reach = behind(step, reachThrough(type));
    if (isStd(type, /^(slice|str)$/)) {
      return { type: isRange || type.path === "str" ? type : (type.args[0] ?? UNKNOWN), reach };
    }
    // These hand the index on to the slice that they dereference to.
    const handsOn = type.kind === "ref" || isStd(type, /^(vec::Vec|string::String|array)$/);
    const output = handsOn ? undefined : associatedTypeOf(type, "ops::Index", "Output", [index]);
    if (output) {
      return { type: output, reach };
    }
  }
  return { type: UNKNOWN, reach: behind(innermost(place), "deref") };
}
