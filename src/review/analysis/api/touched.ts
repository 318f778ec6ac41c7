// Selects the part of a library's API that a change can alter. An edit to a body, a doc comment, a test or a private
// function selects nothing, and has no further file read.

import { closure, MultiMap } from "../../../collections.js";
import { memoize } from "../../../memo.js";
import { pathsTo } from "../../../rust/api/all-paths.js";
import { exportedNames, withExpansions } from "../../../rust/api/listing.js";
import { isIntegerType } from "../../../rust/api/representation.js";
import { isOutsideApi } from "../../../rust/api/stability.js";
import { supertraitsOf } from "../../../rust/api/trait-use.js";
import { modulesWrittenBy } from "../../../rust/load/contents.js";
import { type TraitDef, type TypeDef, variantsOf } from "../../../rust/load/declared.js";
import type { Module } from "../../../rust/load/module.js";
import { mentions, WordSearch } from "../../../rust/load/word-search.js";
import { resolveImport, resolveInCrate } from "../../../rust/names/names.js";
import { lastSegment, plainName } from "../../../rust/syntax/type-refs.js";
import { type Impl, implFor, implsIn } from "../../../rust/types/impls.js";
import { typeAround, usesInFields } from "../../../rust/types/signature-uses.js";
import type { PartChange } from "../difference.js";
import { headOfPart, outermostOf, ownItemsOf, type Part, partsOf } from "../parts.js";
import { givesAnotherName } from "../reach/users.js";
import { addressOf } from "./item-table.js";
import { Selection } from "./library.js";
import { lostThreadTraits, mayEndThreadTrait } from "./threads.js";
import type { Context } from "./versions.js";

/** The parts of both sides that differ in what they are to other code. */
export function declaredChanges(difference: readonly PartChange[]): Part[] {
  return difference
    .flatMap((one) => {
      if (one.kind !== "edited") {
        return [one.part];
      }
      return one.part.kind === "function" && one.part.context === one.before.context
        ? []
        : [one.part, one.before];
    })
    .filter(
      ({ module, fact }) =>
        module.crate.kind === "lib" && !isOutsideApi([...module.cfg, ...(fact?.cfg ?? [])]),
    );
}

export class Touched {
  readonly selection = new Selection(new Set());
  private readonly seen = new Set<Part>();
  /** The names whose users are selected, by where they can be seen. */
  private readonly followed = new MultiMap<Module, string>();
  private readonly suspects = new Set<TypeDef>();

  /** The parts that are where they were, under the same conditions. */
  private readonly stayed: ReadonlySet<Part>;

  constructor(
    private readonly context: Context,
    difference: readonly PartChange[],
  ) {
    this.stayed = new Set(
      difference.flatMap((one) =>
        one.kind === "edited" && one.part.context === one.before.context ? [one.part, one.before] : [],
      ),
    );
  }

  /** `parts` are those of all libraries, as this one may use the aliases and types of another. */
  select(parts: readonly Part[]): Selection {
    const { crates } = this.context;
    const isOwn = ({ module }: Part): boolean => module.crate === crates.base || module.crate === crates.head;
    const isUsed = ({ module: { crate } }: Part): boolean =>
      crate.pkg.workspace === crates.head.pkg.workspace &&
      crate.pkg.workspace.uses(crates.head.pkg, crate.pkg);
    parts.filter(isOwn).forEach((part) => this.add(part));
    for (const part of parts.filter((one) => this.isAtHead(one) && (isOwn(one) || isUsed(one)))) {
      if (this.givesNewMeaning(part)) {
        this.addUsersOf(part);
      }
      if (!isOwn(part)) {
        this.suspect(part);
      }
    }
    this.addHolders();
    return this.selection;
  }

  private isAtHead({ module }: { module: Module }): boolean {
    return module.crate.pkg.workspace === this.context.crates.head.pkg.workspace;
  }

  private add(part: Part): void {
    if (this.seen.has(part)) {
      return;
    }
    this.seen.add(part);
    const { selection } = this;
    const outermost = outermostOf(part);
    const { module } = part;
    this.suspect(part);
    if (outermost.kind === "impl") {
      this.addToImpl(part, implFor(outermost));
    } else if (outermost.visibility === "pub" && (outermost.kind === "type" || outermost.kind === "trait")) {
      const defs = ownItemsOf(part);
      defs.forEach((def) => selection.declarations.add(def));
      selection.fields?.add(part.name);
      if (part === outermost && !this.stayed.has(part)) {
        this.addName(module, outermost.name);
      }
      defs.filter((def) => def.kind === "trait").forEach((def) => this.addSubtraits(def));
    } else if (part.kind === "macro-definition") {
      if (part.fact.kind === "macro-definition" && part.fact.isExported) {
        this.addName(module.crate.root, part.name);
      }
    } else if (part.kind === "module" && !part.fact) {
      this.addModule(module);
    } else if (part.kind === "import" && part.name === "*") {
      if (part.visibility === "pub") {
        this.addGlob(part);
      }
    } else if (!part.outer && (part.visibility === "pub" || mayHideGlob(part))) {
      this.addName(module, part.name);
    }
  }

  /** A trait impl's functions are the trait's to declare. */
  private addToImpl(part: Part, impl: Impl): void {
    const { selection } = this;
    if (part.kind === "impl" && impl.fact.trait) {
      selection.addImpl(impl);
    } else if (part.kind === "impl") {
      const calls = impl.module.calls.filter((call) => call.impl?.start === impl.fact.start);
      modulesWrittenBy(calls)
        .flatMap(implsIn)
        .forEach((written) => selection.addImpl(written));
    } else if (!impl.fact.trait && (part.kind === "function" || part.kind === "constant")) {
      selection.addImpl(impl, [part.fact]);
    }
  }

  private addName(module: Module, name: string): void {
    if (name !== "_" && !module.ancestry.some(({ placement }) => placement.block)) {
      pathsTo({ module: module.named, name }).forEach((path) =>
        this.selection.paths.push({ path, isDeep: false }),
      );
    }
  }

  private addModule({ parent, placement: { declaration } }: Module): void {
    if (parent && declaration?.visibility === "pub") {
      this.addName(parent, declaration.name);
    }
  }

  private addGlob({ module, fact }: Part & { kind: "import" }): void {
    for (const source of resolveImport(module, fact)) {
      const variants = source.kind === "type" ? variantsOf(source).map((variant) => variant.fact.name) : [];
      (source.kind === "module" ? exportedNames(source) : variants).forEach((name) =>
        this.addName(module, name),
      );
    }
  }

  /** Whether a trait is sealed or dyn compatible follows from its supertraits. */
  private addSubtraits(def: TraitDef): void {
    const subtraitsOf = (trait: TraitDef): TraitDef[] =>
      trait.module.crate
        .filesMentioning(trait.fact.name)
        .filter((file) => mentions(file, "trait"))
        .flatMap((file) => trait.module.crate.modulesWithWordsIn(file, ["trait"]))
        .flatMap(({ ownDefs }) => ownDefs.filter((other) => other.kind === "trait"))
        .filter((other) => supertraitsOf(other).includes(trait));
    closure([def], subtraitsOf).forEach((other) => this.selection.declarations.add(other));
  }

  /** Whether a name that unchanged signatures may have now means something else. */
  private givesNewMeaning(part: Part): boolean {
    const { kind, module, name, outer } = part;
    const isNaming =
      kind === "alias" || kind === "import" || kind === "constant" || kind === "type" || kind === "trait";
    if (!isNaming || outer || name === "_" || module.placement.block) {
      return false;
    }
    const olds = this.context.crossing.back.modulesFor(module);
    if (name === "*") {
      return olds.some((old) =>
        old
          .importsNamed("*")
          .some(({ path }) => !module.importsNamed("*").some((kept) => kept.path.join() === path.join())),
      );
    }
    if (kind === "constant") {
      return (
        olds.some((old) => old.valuesNamed(name).length) && isIntegerType(plainName(part.fact.type) ?? "")
      );
    }
    if (!olds.some((old) => mentions(old.file, name))) {
      return false;
    }
    const placesIn = (scope: Module): string => resolveInCrate(scope, [name]).map(addressOf).join();
    return olds.some(
      (old) => placesIn(old) !== "" && (kind === "alias" || placesIn(old) !== placesIn(module)),
    );
  }

  /** The declarations that have the name, also by way of other aliases. */
  private addUsersOf(changed: Part): void {
    const { head } = this.context.crates;
    const scopeOf = ({ name, module, visibility }: Part): Module => {
      if (name === "*" || !visibility) {
        return module.namespace;
      }
      return visibility === "pub" ? head.root : module.crate.root;
    };
    const usersOf = (named: Part): readonly Part[] =>
      named.name === "*" ? partsOf(named.module) : declarationsNaming(named.name, scopeOf(named));
    if (this.followed.get(scopeOf(changed)).includes(changed.name)) {
      return;
    }
    this.followed.add(scopeOf(changed), changed.name);
    const users = closure(usersOf(changed), (part) => (givesAnotherName(part) ? usersOf(part) : []));
    const own = users.filter(({ module }) => module.crate === head);
    for (const user of own.filter(({ kind, visibility }) => kind !== "import" || visibility === "pub")) {
      this.add(user);
      if (user.kind === "impl") {
        this.selection.addImpl(implFor(user));
        this.olderImplsLike(user).forEach((impl) => this.selection.addImpl(impl));
      }
    }
  }

  private olderImplsLike({ module, signature }: Part): Impl[] {
    return this.context.crossing.back
      .modulesFor(module)
      .flatMap(withExpansions)
      .flatMap(partsOf)
      .flatMap((part) => (part.kind === "impl" && part.signature === signature ? implFor(part) : []));
  }

  /** Notes a type whose `Send` or `Sync` the part may take away. */
  private suspect(part: Part): void {
    const isPromise =
      part.kind === "impl" && /^(Send|Sync)$/.test(part.fact.trait ? lastSegment(part.fact.trait) : "");
    if (isPromise || (part.kind === "field" && this.isAtHead(part))) {
      for (const def of ownItemsOf(part).filter((owner) => owner.kind === "type")) {
        const now = this.isAtHead(def) ? def : this.context.crossing.successorOf(def)?.def;
        if (
          now?.kind === "type" &&
          !this.suspects.has(now) &&
          this.hadType(now) &&
          (part.kind !== "field" || mayEndThreadTrait(part.fact, now))
        ) {
          this.suspects.add(now);
        }
      }
    }
  }

  /** A new type is held only by fields that changed too. */
  private hadType(def: TypeDef): boolean {
    return this.context.crossing.back.successorOf(def) !== undefined;
  }

  /** Holders are searched only for a type that has lost a trait. */
  private addHolders(): void {
    const { crossing, crates } = this.context;
    for (const head of this.suspects) {
      const base = crossing.back.successorOf(head)?.def;
      if (base?.kind === "type" && lostThreadTraits({ base, head }).length) {
        const { name } = head.fact;
        const holders =
          head.module.crate === crates.head
            ? usesInFields(head).flatMap((use) => typeAround(use) ?? [])
            : crates.head
                .modulesMentioning([{ name }], ["struct", "enum", "union"])
                .flatMap(({ ownDefs }) => ownDefs.filter((def) => def.kind === "type"));
        holders.forEach((holder) => this.suspects.add(holder));
        if (head.module.crate === crates.head) {
          this.selection.holders.add(head);
        }
      }
    }
  }
}

function declarationsNaming(name: string, within: Module): Part[] {
  return within.crate
    .modulesMentioning([{ name, within }])
    .filter((module) => !isOutsideApi(module.cfg))
    .flatMap((module) => searchOfHeads(module).filesMentioning(name))
    .map(({ part }) => part);
}

const searchOfHeads = memoize(
  (module: Module) =>
    new WordSearch(partsOf(module).map((part) => ({ part, text: headOfPart(part), keepsComments: true }))),
);

function mayHideGlob({ module, kind }: Part): boolean {
  const isName = kind !== "macro-call" && kind !== "syntax-error";
  return (
    isName && module.named.items.imports.some(({ name, visibility }) => name === "*" && visibility === "pub")
  );
}
