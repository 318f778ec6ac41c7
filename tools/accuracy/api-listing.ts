// Holds our listing of a crate's API against rustdoc's JSON. rustdoc sees one build and we see all, so what only we
// list counts against us only if it has no `cfg`.
import { publicPathsOf } from "../../src/rust/api/all-paths.js";
import { derivedImplsOf } from "../../src/rust/api/derived-impls.js";
import { type Export, exportedNames, exportsAt, exportsInside } from "../../src/rust/api/listing.js";
import { isHidden } from "../../src/rust/api/stability.js";
import { membersOfTrait } from "../../src/rust/api/trait-use.js";
import { cfgOf, type TraitDef, type TypeDef } from "../../src/rust/load/declared.js";
import type { Module } from "../../src/rust/load/module.js";
import { stdDef } from "../../src/rust/names/defs.js";
import { type Cfg, not, TEST } from "../../src/rust/syntax/cfg.js";
import type { NamedFact } from "../../src/rust/syntax/facts.js";
import { fieldsOf, typeParams } from "../../src/rust/types/declarations.js";
import { implsOf } from "../../src/rust/types/impls.js";
import { implementsTrait } from "../../src/rust/types/solve.js";
import { traitName } from "../../src/rust/types/traits.js";
import { libraryOf } from "./inventory.js";
import type { ScratchCrate } from "./scratch-crate.js";

export const ENTRY_KINDS = ["Paths", "Members", "Trait impls", "`Send` and `Sync`"] as const;

type EntryKind = (typeof ENTRY_KINDS)[number];

export interface ApiAgreement {
  kind: EntryKind;
  both: number;
  onlyRustdoc: string[];
  onlyOurs: string[];
}

/** For each entry, whether it is there in every build. */
type Listing = Record<EntryKind, Map<string, boolean>>;

const emptyListing = (): Listing =>
  Object.fromEntries(ENTRY_KINDS.map((kind) => [kind, new Map()])) as Listing;

/** The parts of rustdoc's format that are read here. */
interface RustdocItem {
  name: string | null;
  visibility: unknown;
  inner: {
    module?: { items: number[] };
    use?: { name: string; id: number | null; is_glob: boolean };
    extern_crate?: unknown;
    struct?: Holder & { kind: { plain?: { fields: number[] }; tuple?: (number | null)[] } };
    enum?: Holder & { variants: number[] };
    union?: Holder & { fields: number[] };
    trait?: { items: number[] };
    impl?: {
      trait: { path: string; id: number } | null;
      for: { resolved_path?: { id: number } };
      items: number[];
      is_negative: boolean;
      is_synthetic: boolean;
      blanket_impl: unknown;
    };
  };
}

interface Holder {
  impls: number[];
  generics: { params: { kind: { lifetime?: unknown } }[] };
}

export interface Rustdoc {
  root: number;
  index: Record<number, RustdocItem | undefined>;
  paths: Record<number, { path: string[] } | undefined>;
}

const isThreadTrait = (name: string): boolean => name === "Send" || name === "Sync";

function listRustdoc({ root, index, paths }: Rustdoc): Listing {
  const listing = emptyListing();
  const addMembers = (path: string, ids: readonly (number | null)[]): void =>
    ids
      .flatMap((id) => index[id ?? -1]?.name ?? [])
      .forEach((name) => listing.Members.set(`${path}::${name}`, true));
  const addItem = (path: string, id: number, around: readonly number[]): void => {
    listing.Paths.set(path, true);
    const { module, struct, enum: enumeration, union, trait } = index[id]?.inner ?? {};
    if (module && !around.includes(id)) {
      addContents(`${path}::`, id, around);
    }
    addMembers(
      path,
      struct?.kind.plain?.fields ??
        struct?.kind.tuple ??
        enumeration?.variants ??
        union?.fields ??
        trait?.items ??
        [],
    );
    const holder = struct ?? enumeration ?? union;
    for (const impl of holder?.impls.flatMap((one) => index[one]?.inner.impl ?? []) ?? []) {
      const name = impl.trait && (paths[impl.trait.id]?.path ?? impl.trait.path.split("::")).at(-1);
      if (!name) {
        addMembers(path, impl.items);
      } else if (isThreadTrait(name)) {
        if (holder?.generics.params.every(({ kind }) => kind.lifetime)) {
          listing["`Send` and `Sync`"].set(`${path}: ${impl.is_negative ? "!" : ""}${name}`, true);
        }
      } else if (
        !impl.is_synthetic &&
        !impl.blanket_impl &&
        impl.for.resolved_path?.id === id &&
        name !== "StructuralPartialEq"
      ) {
        listing["Trait impls"].set(`${path}: ${name}`, true);
      }
    }
  };
  const addContents = (prefix: string, holder: number, around: readonly number[]): void => {
    const { module, enum: enumeration } = index[holder]?.inner ?? {};
    for (const id of around.includes(holder) ? [] : (module?.items ?? enumeration?.variants ?? [])) {
      const { name, inner } = index[id] ?? {};
      if (inner?.use?.is_glob) {
        addContents(prefix, inner.use.id ?? -1, [...around, holder]);
      } else if ((inner?.use?.name ?? name ?? "_") !== "_") {
        addItem(prefix + (inner?.use?.name ?? name), inner?.use ? (inner.use.id ?? -1) : id, [
          ...around,
          holder,
        ]);
      }
    }
  };
  addContents("", root, []);
  return listing;
}

function listOurs(crate: ScratchCrate): Listing {
  const listing = emptyListing();
  const add = (kind: EntryKind, text: string, cfg: readonly Cfg[]): void =>
    void listing[kind].set(text, listing[kind].get(text) === true || !cfg.length);
  const addInside = (path: string, def: TypeDef | TraitDef, cfg: readonly Cfg[]): void => {
    const addMembers = (facts: readonly NamedFact[], outer: readonly Cfg[]): void =>
      facts
        .filter((fact) => !isHidden(fact))
        .forEach((fact) => add("Members", `${path}::${fact.name}`, [...outer, ...fact.cfg]));
    const isPub = ({ visibility }: NamedFact): boolean => visibility === "pub";
    if (def.kind === "trait") {
      addMembers(membersOfTrait(def.fact), cfg);
      return;
    }
    addMembers(def.fact.kind === "enum" ? def.fact.variants : fieldsOf(def).filter(isPub), cfg);
    for (const impl of [...implsOf(def), ...derivedImplsOf(def)].filter(({ fact }) => !isHidden(fact))) {
      const { trait, fact } = impl;
      if (!trait) {
        addMembers([...fact.functions, ...fact.constants].filter(isPub), [...cfg, ...cfgOf(impl)]);
      } else if (!isThreadTrait(traitName(trait))) {
        // rustdoc shows some impls of traits that have no public path, and not others.
        const isNamed = trait.kind !== "trait" || publicPathsOf(trait).length > 0;
        add("Trait impls", `${path}: ${traitName(trait)}`, isNamed ? [...cfg, ...cfgOf(impl)] : [TEST]);
      }
    }
    for (const name of typeParams(def.fact.generics).length ? [] : ["Send", "Sync"]) {
      const answer = implementsTrait({ kind: "adt", def, args: [] }, stdDef(`marker::${name}`), {
        cfg: [not(TEST)],
      });
      if (answer !== "maybe") {
        add("`Send` and `Sync`", `${path}: ${answer === "no" ? "!" : ""}${name}`, cfg);
      }
    }
  };
  const addContents = (prefix: string, holder: Export, around: readonly Module[]): void => {
    const module = holder.def;
    for (const name of module.kind === "module" && !around.includes(module) ? exportedNames(module) : []) {
      for (const found of exportsInside(holder, name).filter((one) => !one.isHidden)) {
        add("Paths", prefix + name, found.cfg);
        if (found.def.kind === "type" || found.def.kind === "trait") {
          addInside(prefix + name, found.def, found.cfg);
        }
        addContents(`${prefix}${name}::`, found, [...around, module as Module]);
      }
    }
  };
  const library = libraryOf(crate.sources);
  (library ? exportsAt(library, []) : []).forEach((root) => addContents("", root, []));
  return listing;
}

export function compareWithRustdoc(crate: ScratchCrate): ApiAgreement[] {
  const [theirs, ours] = [listRustdoc(crate.rustdoc() as Rustdoc), listOurs(crate)];
  return ENTRY_KINDS.map((kind) => {
    const onlyRustdoc = [...theirs[kind].keys()].filter((entry) => !ours[kind].has(entry));
    const onlyOurs = [...ours[kind]].flatMap(([entry, isAlways]) =>
      isAlways && !theirs[kind].has(entry) ? entry : [],
    );
    return { kind, both: theirs[kind].size - onlyRustdoc.length, onlyRustdoc, onlyOurs };
  });
}
