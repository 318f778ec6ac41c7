// Follows fields, indexes and dereferences from a value, keeping the type and whether the value still owns what is reached.

import type { Module } from "../load/module.js";
import type { ReceiverKind } from "../syntax/facts.js";
import { isSmartPointer } from "../types/calls.js";
import { associatedType, derefTarget, receiverOf } from "../types/method-lookup.js";
import { fieldType, isStd, type Type, UNKNOWN } from "../types/types.js";

/**
 * How a place is reached from `self`: as a part of it, through a `&mut` that it holds, through a `&`, or through
 * `Deref` or `Index` (`element` where the container is known to own its contents).
 */
export type Reach = "owned" | "element" | "deref" | "exclusive" | "shared";

/** `self`, or a part of it, or something that it points to. */
export interface Place {
  type: Type;
  reach: Reach;
}

const MOST_DEREFS = 8;
const OWNS_CONTENTS = /^(vec::Vec|string::String|array|slice|str|path::PathBuf|collections::\w+)$/;

function behind({ reach }: Place, step: Reach): Reach {
  if (reach === "shared" || step === "shared") {
    return "shared";
  }
  const order: Reach[] = ["owned", "element", "deref", "exclusive"];
  return order.indexOf(step) > order.indexOf(reach) ? step : reach;
}

function containerReach(type: Type): Reach {
  return type.kind === "std" && OWNS_CONTENTS.test(type.path) ? "element" : "deref";
}

export function dereference(place: Place, from: Module): Place | undefined {
  const { type } = place;
  const target = derefTarget(type, from);
  if (!target) {
    return undefined;
  }
  const pointer = isStd(type, "pin::Pin") ? (type.args[0] ?? type) : type;
  if (pointer.kind === "ref") {
    return { type: target, reach: behind(place, pointer.mutable ? "exclusive" : "shared") };
  }
  if (isStd(type, "rc::Rc") || isStd(type, "sync::Arc")) {
    return { type: target, reach: "shared" };
  }
  return { type: target, reach: behind(place, isStd(type, "boxed::Box") ? "owned" : containerReach(type)) };
}

/** The place, then all that it dereferences to. */
export function* autoderef(place: Place, from: Module): Generator<Place> {
  let step: Place | undefined = place;
  for (let count = 0; step && count < MOST_DEREFS; count++) {
    yield step;
    step = dereference(step, from);
  }
}

/** `place.name`; of unknown type if the field is not found. */
export function fieldOf(place: Place, name: string, from: Module): Place {
  let last = place;
  for (const step of autoderef(place, from)) {
    last = step;
    const { type } = step;
    if (isStd(type, "tuple")) {
      return { ...step, type: type.args[Number(name)] ?? UNKNOWN };
    }
    if (type.kind === "std" && type.path.startsWith("ops::Range")) {
      return { ...step, type: type.args[0] ?? UNKNOWN };
    }
    if (type.kind !== "adt" || type.def.fact.kind === "enum") {
      continue;
    }
    const [field, ...others] =
      type.def.fact.variants[0]?.fields.filter((candidate) => candidate.name === name) ?? [];
    if (field) {
      return { ...step, type: others.length ? UNKNOWN : fieldType(type, field) };
    }
  }
  return { ...last, type: UNKNOWN };
}

/** `place[index]`. */
export function elementOf(place: Place, index: "range" | "single", from: Module): Place {
  for (const step of autoderef(place, from)) {
    const { type } = step;
    const reach = behind(step, containerReach(type));
    const output = type.kind === "adt" ? associatedType(type, "ops::Index", "Output") : undefined;
    if (output) {
      return { type: output, reach };
    }
    if (type.kind !== "std") {
      continue;
    }
    if (type.path === "str") {
      return { type, reach };
    }
    if (/Map$/.test(type.path)) {
      return { type: type.args[1] ?? UNKNOWN, reach };
    }
    if (/^(slice|array|collections::VecDeque)$/.test(type.path)) {
      const item = type.args[0] ?? UNKNOWN;
      return { type: index === "range" ? { kind: "std", path: "slice", args: [item] } : item, reach };
    }
  }
  return { type: UNKNOWN, reach: behind(place, "deref") };
}

export interface FoundMethod {
  receiver: ReceiverKind;
  /** What it is called on, after any dereferences. */
  on: Place;
}

/** The method that `place.name(..)` calls. */
export function findMethod(place: Place, name: string, from: Module): FoundMethod | undefined {
  let forwarded: FoundMethod | undefined;
  for (const on of autoderef(place, from)) {
    const { type } = on;
    const unsized: Type[] = isStd(type, "array")
      ? [{ kind: "std", path: "slice", args: type.args.slice(0, 1) }]
      : [];
    const receiver =
      type.kind === "ref"
        ? undefined
        : [type, ...unsized].map((candidate) => receiverOf(candidate, name, from)).find(Boolean);
    // `Box` and `Arc` have `Read` and the like only if their contents do, so the contents decide.
    if (receiver === "mut" && isSmartPointer(type) && !/_mut$/.test(name)) {
      forwarded ??= { receiver, on };
    } else if (receiver) {
      return { receiver, on };
    }
  }
  return forwarded;
}

/** What is left after every dereference that we can follow. */
export function innermost(place: Place, from: Module): Place {
  return [...autoderef(place, from)].at(-1) ?? place;
}
