// Builds and takes apart types as they are written, before their names are resolved.

import { NONE } from "../../collections.js";
import type { Bounds, PathRef, TypeRef } from "./facts.js";

export function pathRef(...segments: string[]): PathRef {
  return { kind: "path", segments, args: NONE, lifetimes: NONE, constraints: NONE };
}

export const UNIT_REF: TypeRef = { kind: "tuple", args: [] };

export const NO_BOUNDS: Bounds = { traits: [], lifetimes: NONE, relaxed: NONE };

export function lastSegment(path: PathRef): string {
  return path.segments.at(-1) ?? "";
}

/** The name, if the type is a single identifier such as a generic parameter. */
export function plainName(ref: TypeRef): string | undefined {
  return ref.kind === "path" && ref.segments.length === 1 && !ref.args.length ? ref.segments[0] : undefined;
}

/** The type and every type written inside it. */
export function withInnerTypes(ref: TypeRef): TypeRef[] {
  const types: TypeRef[] = [];
  const add = (type: TypeRef): void => {
    types.push(type);
    childrenOf(type).forEach(add);
  };
  add(ref);
  return types;
}

export function pathsIn(ref: TypeRef): PathRef[] {
  return withInnerTypes(ref).filter((part) => part.kind === "path");
}

/** What a path's `Item = T` and `Item: Trait` name. */
export function constraintTypes({ constraints }: PathRef): TypeRef[] {
  return constraints.flatMap(({ type, bounds }): TypeRef[] => (type ? [type] : (bounds?.traits ?? [])));
}

function childrenOf(ref: TypeRef): readonly TypeRef[] {
  switch (ref.kind) {
    case "path":
      return ref.constraints.length ? [...ref.args, ...constraintTypes(ref)] : ref.args;
    case "ref":
      return [ref.inner];
    case "dyn":
    case "impl":
      return ref.traits;
    case "projection":
      return [ref.base, ...(ref.trait ? [ref.trait] : []), ...ref.member.args];
    case "const":
    case "other":
      return [];
    default:
      return ref.args;
  }
}

/** The path by which an impl or an alias names its type, or the trait behind `dyn`. */
export function headOf(type: TypeRef): PathRef | undefined {
  const head = type.kind === "dyn" ? type.traits[0] : type;
  return head?.kind === "path" ? head : undefined;
}
