// What we know of the standard library and of rustc's targets. It comes from data/std.json, which
// `npm run generate:std` writes, so that a review needs no Rust toolchain.

import { readPackageFile } from "../../package.js";
import type { ReceiverKind, TypeRef } from "../syntax/facts.js";

/** The format of data/std.json. Paths leave out `std::`; lists of names are joined by spaces. */
export interface StdData {
  rustVersion: string;
  prelude: Record<string, string>;
  /** Further paths of the items below. */
  reexports: Record<string, string>;
  aliases: Record<string, StdAlias>;
  types: Record<string, StdType>;
  traits: Record<string, StdTrait>;
  /** The `cfg` options of each target, as `unix os=linux`: without `target_` and quotes. */
  platforms: Record<string, string>;
}

export interface StdAlias {
  params: string[];
  target: TypeRef;
}

export interface StdType {
  /** It is `Copy` if the type arguments at these positions are. */
  copyIf?: number[];
  hasLifetime?: true;
  deref?: StdAlias;
  traits: string;
  methods: Partial<Record<ReceiverKind, string>>;
}

export interface StdTrait {
  supertraits: string[];
  /** Names of provided functions. */
  deprecated?: string[];
  /** Every type with these traits has it. */
  blanket?: string[];
  /** The types are those of the parameters after the receiver, and then that of the result. */
  functions: Record<string, [receiver: ReceiverKind | "none", paramCount: number, ...types: TypeOutline[]]>;
}

/**
 * A type's path, with its arguments if it has any. `&` is any reference, `T` a generic parameter of the function,
 * and `_` a type that each impl chooses.
 */
export type TypeOutline = string | [string, ...TypeOutline[]];

let loaded: (StdData & { modules: Set<string> }) | undefined;

export function std(): StdData & { modules: ReadonlySet<string> } {
  if (!loaded) {
    // Without prototypes, a Rust name such as `constructor` finds nothing.
    const data = JSON.parse(readPackageFile("data/std.json")) as StdData;
    const tables = [data.reexports, data.aliases, data.types, data.traits];
    const functions = Object.values(data.traits).map((trait) => trait.functions);
    for (const table of [data.prelude, ...tables, ...functions]) {
      Object.setPrototypeOf(table, null);
    }
    const modules = new Set<string>();
    for (const path of tables.flatMap((table) => Object.keys(table))) {
      for (let end = path.indexOf("::"); end > 0; end = path.indexOf("::", end + 2)) {
        modules.add(path.slice(0, end));
      }
    }
    loaded = { ...data, modules };
  }
  return loaded;
}

export function stdMethod(type: string, name: string): ReceiverKind | undefined {
  const methods = Object.entries(std().types[type]?.methods ?? {}) as [ReceiverKind, string][];
  return methods.find(([, names]) => ` ${names} `.includes(` ${name} `))?.[0];
}
