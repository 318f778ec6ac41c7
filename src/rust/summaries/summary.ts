// What we know of a crate whose source we do not read. A summary holds the crate's public declarations as Rust text
// without bodies, in which every path is whole. Each piece is parsed when first needed, into the facts that workspace
// code has. `npm run generate:std` and `npm run generate:summaries` write the files of data/summaries.
//
// The standard library's summary is whole. That of another crate stands for a series of compatible versions, and a
// later one may have more: what it lists is so, and what it lacks is doubt. It declares no traits.

import { MultiMap } from "../../collections.js";
import { getOrMake, memoize } from "../../memo.js";
import { listPackageFolder, readPackageFile } from "../../package.js";
import type { AliasFact, FunctionFact, ImplFact, Items, TraitFact, TypeFact } from "../syntax/facts.js";
import { extractFacts } from "../syntax/file.js";

/** The format of a file in data/summaries. Its keys are paths without the crate's name. */
export interface CrateSummary {
  crate: string;
  version: string;
  prelude: Record<string, string>;
  /** Further paths of the items below. One that starts with `::` leads into another crate. */
  reexports: Record<string, string>;
  items: Record<string, ItemText>;
  /** The free functions, whose names are apart from those of types. */
  functions: Record<string, string>;
}

export interface ItemText {
  kind: "type" | "trait" | "alias";
  /** Empty for a primitive. */
  declaration: string;
  /** A type's inherent impls. */
  inherent?: string;
  /**
   * By trait, the impls for a type and for references to it, with their associated types. They have the functions
   * only of a trait that is not standard.
   */
  impls?: Record<string, string>;
  /** A trait's impls for every type, or for every reference. */
  blanket?: string;
  /** Not for the standard library: dropping the type only frees memory, if that holds for its arguments. */
  dropsUnnoticed?: boolean;
  /** Not for the standard library: a shared borrow can change it. */
  hasInteriorMutability?: boolean;
}

const parsed = new Map<string, Items>();

function itemsIn(text = ""): Items {
  return getOrMake(parsed, text, () => extractFacts(text).items);
}

/** Of one type, trait or alias. */
export class Summary {
  constructor(readonly text: ItemText) {}

  get kind(): ItemText["kind"] {
    return this.text.kind;
  }

  get type(): TypeFact | undefined {
    return this.kind === "type" ? itemsIn(this.text.declaration).types[0] : undefined;
  }

  get trait(): TraitFact | undefined {
    return this.kind === "trait" ? itemsIn(this.text.declaration).traits[0] : undefined;
  }

  get alias(): AliasFact | undefined {
    return this.kind === "alias" ? itemsIn(this.text.declaration).aliases[0] : undefined;
  }

  get blanketImpls(): ImplFact[] {
    return itemsIn(this.text.blanket).impls;
  }

  /** False if it surely has no function of this name, inherent or declared. Nothing is parsed. */
  mayHaveFunction(name: string): boolean {
    return (this.text.inherent ?? this.text.declaration).includes(`fn ${name}`);
  }

  inherentFunctions(name: string): { impl: { fact: ImplFact }; fact: FunctionFact }[] {
    const impls = this.mayHaveFunction(name) ? itemsIn(this.text.inherent).impls : [];
    return impls.flatMap((impl) =>
      impl.functions.filter((fact) => fact.name === name).map((fact) => ({ impl: { fact: impl }, fact })),
    );
  }

  /** The trait impls that spell out a function of this name. */
  implsWithFunction(name: string): ImplFact[] {
    return Object.values(this.text.impls ?? {})
      .flatMap((text) => (text.includes(`fn ${name}`) ? itemsIn(text).impls : []))
      .filter(({ functions }) => functions.some((fn) => fn.name === name));
  }

  implsOf(trait: Located): Pick<Items, "impls" | "negativeImpls"> {
    return itemsIn(this.text.impls?.[wholePath(trait)]);
  }
}

/** A definition or a resolved type. Only an external one has a crate's name, and a path in that crate. */
export interface Located {
  kind: string;
  crate?: unknown;
  path?: unknown;
  summary?: unknown;
}

export function wholePath({ crate, path }: Located): string {
  return [crate, path].filter((part) => part && typeof part === "string").join("::");
}

const loaded = new Map<string, CrateSummary>();

function load(id: string): CrateSummary {
  return getOrMake(loaded, id, () => {
    const crate = JSON.parse(readPackageFile(`data/summaries/${id}.json`)) as CrateSummary;
    // Without prototypes, a Rust name such as `constructor` finds nothing.
    for (const table of [crate.prelude, crate.reexports, crate.items, crate.functions]) {
      Object.setPrototypeOf(table, null);
    }
    return crate;
  });
}

export function standardLibrary(): CrateSummary {
  return load("std");
}

/** Such as `lock_api__0_4`: the name of a summary's file, and of its crate in the text of any summary. */
export function summaryId(crate: string, series: string): string {
  return `${crate}__${series.replaceAll(".", "_")}`;
}

let shipped: ReadonlySet<string> | undefined;

export function isShipped(id: string): boolean {
  return (shipped ??= new Set(listPackageFolder("data/summaries"))).has(`${id}.json`);
}

/** Where the item at a path of a summarised crate has its own entry, if that is somewhere else. */
export function reexportedFrom(id: string, path: string): string[] | undefined {
  const target = load(id).reexports[path]?.split("::");
  return target && (target[0] === "" ? target.slice(1) : [id, ...target]);
}

/** The last segment of a path. */
export function stdName(path: string): string {
  return path.slice(path.lastIndexOf(":") + 1);
}

const modulesIn = memoize(({ items, reexports }: CrateSummary) => {
  const modules = new Set<string>();
  for (const path of [...Object.keys(items), ...Object.keys(reexports)]) {
    for (let end = path.indexOf("::"); end > 0; end = path.indexOf("::", end + 2)) {
      modules.add(path.slice(0, end));
    }
  }
  return modules;
});

/** Whether the standard library has a type, a trait, an alias or a module at the path. */
export function isStdItem(path: string): boolean {
  const crate = standardLibrary();
  return path in crate.items || path in crate.reexports || modulesIn(crate).has(path);
}

/** By each word of their declarations, so that a trait is parsed only for a name that it has. */
const traitsByWord = memoize(({ items }: CrateSummary) => {
  const index = new MultiMap<string, string>();
  for (const [path, { kind, declaration }] of Object.entries(items)) {
    new Set(kind === "trait" ? declaration.match(/\w+/g) : []).forEach((word) => index.add(word, path));
  }
  return index;
});

/** The paths of the standard traits that declare a function of this name. */
export function stdTraitsWith(name: string): string[] {
  const declaresIt = (summary: Summary | undefined): boolean =>
    !!summary?.mayHaveFunction(name) && !!summary.trait?.functions.some((fn) => fn.name === name);
  return traitsByWord(standardLibrary())
    .get(name)
    .filter((path) => declaresIt(summaryOf({ kind: "external", crate: "std", path })));
}

function crateSummary({ crate, summary }: Located): CrateSummary | undefined {
  const id = crate === "std" ? crate : summary;
  return typeof id === "string" ? load(id) : undefined;
}

/** Of a crate other than the standard library, whose functions and impls we therefore never know in full. */
export function isOfDependency(subject: Located | undefined): boolean {
  return subject?.kind === "external" && subject.crate !== "std";
}

/** It is a dependency's item of which we know nothing, or we could not find it. */
export function isUnsummarised(subject: Located | undefined): boolean {
  return !!subject && isOfDependency(subject) && !summaryOf(subject);
}

/** Whether its crate's summary has a type, an alias or a re-export at the path. */
export function summaryHas(subject: Located, path: string): boolean {
  const crate = crateSummary(subject);
  return !!crate && (path in crate.items || path in crate.reexports);
}

export function summaryOf(subject: Located): Summary | undefined {
  const text = crateSummary(subject)?.items[subject.path as string];
  return text && new Summary(text);
}

export function summarisedFunction(subject: Located): FunctionFact | undefined {
  return itemsIn(crateSummary(subject)?.functions[subject.path as string]).functions[0];
}
