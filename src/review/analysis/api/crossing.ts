// Carries types from one commit to the other, so that the trait solver and `compareTypes` can work within one. Two
// declarations are one if they share an importable path, or else by their place, their name or their members.

import { memoize } from "../../../memo.js";
import { isImportable, nearestPathOf, publicPathsOf } from "../../../rust/api/all-paths.js";
import { isExported } from "../../../rust/api/exports.js";
import { exportsAt, isExternal } from "../../../rust/api/listing.js";
import { membersOfTrait } from "../../../rust/api/trait-use.js";
import { mayCoexist } from "../../../rust/cargo/builds.js";
import type { Crate } from "../../../rust/load/crate.js";
import {
  cfgOf,
  declarationOf,
  type LocalDef,
  type TraitDef,
  type TypeDef,
} from "../../../rust/load/declared.js";
import type { Module } from "../../../rust/load/module.js";
import type { Package } from "../../../rust/load/package.js";
import type { Workspace } from "../../../rust/load/workspace.js";
import type { Def } from "../../../rust/names/defs.js";
import { resolverFor } from "../../../rust/names/names.js";
import type { NamedFact } from "../../../rust/syntax/facts.js";
import { boundsWritten, type TraitRef } from "../../../rust/types/bounds.js";
import { fieldsOf } from "../../../rust/types/declarations.js";
import { defsOf, implsOf } from "../../../rust/types/impls.js";
import { type Trait, type Type, typeOfDef, type TypeScope, UNKNOWN } from "../../../rust/types/types.js";
import { modulesWithWordsAt } from "../change.js";
import { isSameCfg } from "./gates.js";

type Nominal = TypeDef | TraitDef;

export interface Successor {
  def: Def;
  /** `path`: users can name it as they did. */
  by: "path" | "place" | "likeness";
  isHidden?: boolean;
}

interface Commit {
  workspace: Workspace;
  /** Its Rust files that the other commit does not have as they are. */
  changed: readonly string[];
}

export class Crossing {
  readonly back: Crossing;

  constructor(
    from: Commit,
    private readonly to: Commit,
    back?: Crossing,
  ) {
    this.back = back ?? new Crossing(to, from, this);
  }

  /** By its name, or else by its folder. */
  readonly packageFor = memoize(({ manifest, dir }: Package): Package | undefined => {
    const inPlace = dir === undefined ? undefined : this.to.workspace.packageAt(dir);
    const isNamesake = (other: Package): boolean => other.manifest?.name === manifest?.name;
    return inPlace && isNamesake(inPlace)
      ? inPlace
      : (this.to.workspace.packages.find(isNamesake) ?? inPlace);
  });

  /** The modules that have the same path. */
  modulesFor({ crate, named }: Module): Module[] {
    const root = this.packageFor(crate.pkg)?.library?.root;
    return named.path
      .split("::")
      .slice(1)
      .reduce(
        (outer: Module[], name) =>
          outer.flatMap((module) => module.defsNamed(name)).filter((def) => def.kind === "module"),
        root ? [root] : [],
      );
  }

  readonly successorOf = memoize((def: Nominal): Successor | undefined => {
    const crate = this.packageFor(def.module.crate.pkg)?.library;
    const kept = crate && this.keptIn(crate, def);
    if (kept) {
      return kept;
    }
    const alike = (crate && this.likenessIn(crate, def)) ?? this.likenessInOtherMember(def);
    return alike && { def: alike, by: "likeness" };
  });

  private keptIn(crate: Crate, def: Nominal): Successor | undefined {
    const [first] = exportsAt(crate, nearestPathOf(def) ?? []);
    if (first?.def.kind === def.kind && !first.isHidden && isInPlace(def, first.def)) {
      return { def: first.def, by: "path" };
    }
    const exported = publicPathsOf(def)
      .flatMap((path) => exportsAt(crate, path))
      .filter((found) => found.namespace === "type" && found.def.kind !== "module")
      .sort((a, b) => Number(a.isHidden) - Number(b.isHidden));
    const byPath = nearest(
      def,
      exported.map((found) => found.def as Def),
    );
    if (byPath) {
      return { def: byPath, by: "path", isHidden: exported.every(({ isHidden }) => isHidden) };
    }
    const named = this.modulesFor(def.module).flatMap((module) =>
      resolverFor(module).member(module, def.fact.name, "type"),
    );
    const inPlace = nearest(
      def,
      named.flatMap((found) => (found.def.kind === "module" ? [] : (found.def as Def))),
    );
    return inPlace && { def: inPlace, by: "place" };
  }

  /** A new declaration with its name elsewhere, or in its module with its members. */
  private likenessIn(crate: Crate, def: Nominal): Nominal | undefined {
    const { name } = def.fact;
    const namesakes = this.newNamesakes(
      def,
      crate.modulesMentioning([{ name }], [def.kind === "trait" ? "trait" : def.fact.kind]),
    );
    return sole(
      namesakes.length
        ? namesakes
        : this.modulesFor(def.module)
            .flatMap(({ defs }) => defs.filter((other) => this.isNewOfKind(def, other)))
            .filter((other) => haveLikeMembers(def, other)),
    );
  }

  /** A new declaration with its name and its members, in a library that uses its own or that its own uses. */
  private likenessInOtherMember(def: Nominal): Nominal | undefined {
    const { workspace, changed } = this.to;
    const own = def.module.crate.pkg;
    const modules = changed
      .filter((path) => this.areLinked(own, workspace.packageOf(path)))
      .flatMap((path) => modulesWithWordsAt(workspace, path, [def.fact.name]))
      .filter(({ crate }) => crate.kind === "lib");
    return sole(this.newNamesakes(def, modules).filter((other) => haveLikeMembers(def, other)));
  }

  private areLinked(own: Package, other: Package | undefined): boolean {
    const linked = (a: Package | undefined, b: Package | undefined): boolean =>
      !!a && !!b && a !== b && (a.workspace.uses(a, b) || a.workspace.uses(b, a));
    return !!other && (linked(this.packageFor(own), other) || linked(own, this.back.packageFor(other)));
  }

  private newNamesakes(def: Nominal, modules: readonly Module[]): Nominal[] {
    return modules
      .flatMap(({ ownDefs }) => ownDefs.filter((other) => declarationOf(other)?.name === def.fact.name))
      .filter((other) => this.isNewOfKind(def, other));
  }

  private isNewOfKind(def: Nominal, other: LocalDef): other is Nominal {
    return (
      other.kind === def.kind &&
      other.fact.visibility === def.fact.visibility &&
      !this.back.modulesFor(other.module).some((module) => module.defsNamed(other.fact.name).length)
    );
  }

  /** The type or trait that users have in its stead, if its members are theirs to use on both sides. */
  readonly heirOf = memoize((def: Nominal): Nominal | undefined => {
    const successor = this.successorOf(def);
    const isKept = successor?.by === "path" ? !successor.isHidden : !isImportable(def);
    if (!successor || !isKept) {
      return undefined;
    }
    const [heir] = def.kind === "type" ? defsOf(this.type({ kind: "adt", def, args: [] })) : [successor.def];
    return heir?.kind === "type" || heir?.kind === "trait" ? heir : undefined;
  });

  readonly type: (type: Type) => Type = memoize((type: Type): Type => {
    const args = type.args.map(this.type);
    switch (type.kind) {
      case "adt":
        return this.namedType(type.def, args);
      case "param":
      case "dyn": {
        const parts = { args, traits: type.traits.map(this.trait), bounds: type.bounds?.map(this.bound) };
        return type.kind === "dyn"
          ? { ...type, ...parts }
          : { ...type, ...parts, declaredIn: this.carried(type.declaredIn) };
      }
      case "unknown":
        return { ...type, args, alternatives: type.alternatives?.map(this.type) };
      default:
        return args.length ? ({ ...type, args } as Type) : type;
    }
  });

  private carried(scope: TypeScope | undefined): TypeScope {
    const carriedBounds = (subject: string): TraitRef[] =>
      scope ? boundsWritten(subject, scope).map(this.bound) : [];
    return { cfg: [], generics: [], carriedBounds };
  }

  /** A type that is gone stays itself, and so differs from all others. Nobody can tell that of one without a name. */
  private namedType(def: TypeDef, args: Type[]): Type {
    const successor = this.successorOf(def)?.def;
    const type = successor && typeOfDef(successor, args, 0);
    return type ?? (isImportable(def) ? { kind: "adt", def, args } : UNKNOWN);
  }

  readonly trait = (trait: Trait): Trait => {
    const successor = trait.kind === "trait" ? this.successorOf(trait)?.def : undefined;
    return successor && (successor.kind === "trait" || isExternal(successor)) ? successor : trait;
  };

  readonly bound = (ref: TraitRef): TraitRef => ({
    trait: this.trait(ref.trait),
    args: () => ref.args().map(this.type),
    constraints: ref.constraints.map((constraint) => {
      const { name, type } = constraint;
      return {
        name,
        type: type && ((): Type => this.type(type())),
        bounds: () => constraint.bounds().map(this.bound),
      };
    }),
  });
}

function sole(candidates: readonly Nominal[]): Nominal | undefined {
  return candidates.length === 1 ? candidates[0] : undefined;
}

function isInPlace(def: Nominal, other: Nominal): boolean {
  return (
    other.module.path === def.module.path &&
    other.fact.name === def.fact.name &&
    isSameCfg(cfgOf(def), cfgOf(other))
  );
}

/** Of several under different `cfg`s or paths, the one most like it. */
function nearest(def: Nominal, candidates: readonly Def[]): Def | undefined {
  const distance = (other: Def): number =>
    "fact" in other
      ? 4 * Number(!mayCoexist(cfgOf(def), cfgOf(other))) +
        2 * Number(other.module.path !== def.module.path) +
        Number(!isSameCfg(cfgOf(def), cfgOf(other)))
      : 3;
  const isTwin = (other: Def): boolean =>
    "fact" in other && other.module.path === def.module.path && isSameCfg(cfgOf(def), cfgOf(other));
  const settled = candidates.length > 1 ? candidates.find(isTwin) : candidates[0];
  const distances = settled ? [] : candidates.map(distance);
  return settled ?? candidates[distances.indexOf(Math.min(...distances))];
}

/** They share more than half of the names of their fields, variants and functions. */
function haveLikeMembers(a: Nominal, b: Nominal): boolean {
  const [first, second] = [memberNamesOf(a), memberNamesOf(b)];
  const shared = [...first].filter((name) => second.has(name)).length;
  return first.size + second.size === 0 || 2 * shared > Math.max(first.size, second.size);
}

const memberNamesOf = memoize((def: Nominal): Set<string> => {
  const partsOfType = (type: TypeDef): NamedFact[] =>
    type.fact.kind === "enum" ? type.fact.variants : fieldsOf(type);
  const declared = def.kind === "trait" ? membersOfTrait(def.fact) : partsOfType(def);
  const functions = implsOf(def).flatMap(({ fact }) => (fact.trait ? [] : fact.functions));
  return new Set([...declared, ...functions].map(({ name }) => name));
});

/** Other crates can name it or come by a value of it. The second is the dearer question. */
export function isInApi(def: Nominal): boolean {
  return isImportable(def) || isExported(def);
}
