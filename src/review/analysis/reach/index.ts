// The subjects whose findings a change can alter, which are the only ones that the rules run on. An answer gets to a
// declaration only by a name, so this goes the same way backwards, and knows no rule. A test holds its findings equal
// to those of examining everything.

import { closure } from "../../../collections.js";
import { getOrMake, memoize } from "../../../memo.js";
import { DEEPEST_HELPER, isShort } from "../../../rust/body/helpers.js";
import type { Module, TraitDef, TypeDef } from "../../../rust/load/module.js";
import type { Package } from "../../../rust/load/package.js";
import { hasWord, WordSearch } from "../../../rust/load/word-search.js";
import type { Def, Resolution } from "../../../rust/names/defs.js";
import { ownItemsMeant, resolveImport, resolverFor } from "../../../rust/names/names.js";
import type { Span } from "../../../rust/syntax/facts.js";
import { lastSegment } from "../../../rust/syntax/type-refs.js";
import { implFor, implsOf } from "../../../rust/types/impls.js";
import { ownerFor, ownerOf, ownersIn } from "../../../rust/types/owner.js";
import { type Subject, subjectsIn, subjectsOfType } from "../../../rust/types/subjects.js";
import { functionNames } from "../../../rust/types/traits.js";
import { type Change, modulesAt, writtenModulesAt } from "../change.js";
import type { PartChange } from "../difference.js";
import type { Lineage } from "../lineage.js";
import { compareManifests } from "../manifest-changes.js";
import type { Pacer } from "../pacer.js";
import { isBlanket, outermostOf, ownItemsOf, type Part, partFor, partsOf, subjectAt } from "../parts.js";
import { atHead, isOpaque, itemsAtHead, itemsNamedBy } from "./named.js";
import { Users } from "./users.js";

export async function reachOf(
  difference: readonly PartChange[],
  lineage: Lineage,
  change: Change,
  pacer: Pacer,
): Promise<Set<Subject>> {
  const reach = new Reach(change, lineage, difference);
  change.reviewed.forEach((pkg) => reach.followManifest(pkg));
  await pacer.map(difference, (partChange) => change.wanted || reach.follow(partChange));
  return reach.subjects;
}

type ItemDef = TypeDef | TraitDef;

class Reach {
  readonly subjects = new Set<Subject>();
  private readonly users: Users;
  /** The base's parts that stand elsewhere at the head, with the same signature. */
  private readonly moved = new Map<Part, Part>();
  private readonly done = new Map<unknown, Set<string>>();
  private readonly pending: (() => void)[] = [];

  constructor(
    private readonly change: Change,
    private readonly lineage: Lineage,
    difference: readonly PartChange[],
  ) {
    this.users = new Users(change);
    for (const { part } of difference.filter(({ kind }) => kind === "added")) {
      const before = lineage.partsBefore(part).find(({ signature }) => signature === part.signature);
      if (before) {
        this.moved.set(part, before).set(before, part);
      }
    }
  }

  followManifest(pkg: Package): void {
    const before = pkg.manifest && this.change.base?.packageAt(pkg.manifest.dir)?.manifest;
    const { altersAllCode, dependencies } = compareManifests(pkg.manifest, before);
    if (altersAllCode) {
      this.addPackage(pkg);
    }
    for (const name of dependencies) {
      const files = pkg.searchUnder("").filesMentioning(name);
      const parts = files.flatMap(({ path }) => modulesAt(this.change.head, path)).flatMap(partsOf);
      parts.filter(({ text }) => hasWord(text, name)).forEach((part) => this.followUser(part, name));
    }
  }

  follow(partChange: PartChange): void {
    const { kind, part } = partChange;
    const before = kind === "edited" ? partChange.before : this.moved.get(part);
    if (kind === "removed" && before) {
      return;
    }
    const isSameText =
      before?.text === part.text && JSON.stringify(before.fact?.cfg) === JSON.stringify(part.fact?.cfg);
    const isBodyEdit = before !== undefined && (part.kind === "function" || part.kind === "constant");
    if (isBodyEdit && kind === "edited") {
      this.addBody(part, isSameText ? DEEPEST_HELPER : 0);
    } else {
      this.addOwn(part);
      if (isBodyEdit) {
        this.addBody(part, isSameText ? DEEPEST_HELPER : 0);
      } else if (!isSameText || part.kind === "module") {
        this.followDeclaration(part, kind === "added");
      }
    }
    this.followNamed(
      kind === "edited" ? [part, partChange.before] : [part, ...(before ? [before] : [])],
      kind,
    );
  }

  /** Code that names a type may be what builds it, hands it out, exports it or implements a trait for it. */
  private followNamed(versions: readonly Part[], kind: PartChange["kind"]): void {
    for (const [index, part] of versions.entries()) {
      const isGone = kind === "removed" || index > 0;
      const asksOfTypes = part.kind === "import" ? part.visibility !== "" : part.outer?.kind === "trait";
      if (isOpaque(part) ? isGone : part.kind === "import" && asksOfTypes) {
        itemsNamedBy(part, this.change).forEach((def) => this.followType(def, true));
      } else if ((isGone && part.kind !== "import") || asksOfTypes) {
        itemsNamedBy(part, this.change).forEach((def) => this.subjects.add(ownerFor(def)));
      }
    }
  }

  /** The part as a subject, and all of the type that it belongs to. */
  private addOwn(part: Part): void {
    this.itemsOf(part).forEach((def) => this.addItem(def));
    if (part.module.crate.pkg.workspace !== this.change.head) {
      return this.addContainerAtHead(part);
    }
    const outermost = outermostOf(part);
    const subject =
      subjectAt(outermost) ?? (outermost.kind === "impl" ? ownerOf(implFor(outermost)) : undefined);
    if (subject) {
      this.subjects.add(subject);
    }
  }

  /** An impl for another crate's type belongs to none of ours. */
  private addContainerAtHead({ outer, module }: Part): void {
    const parts = outer?.kind === "impl" ? atHead(module, this.change).flatMap(partsOf) : [];
    parts.filter(({ signature }) => signature === outer?.signature).forEach((part) => this.addOwn(part));
  }

  private itemsOf(part: Part): ItemDef[] {
    return itemsAtHead(ownItemsOf(part), this.change);
  }

  private addItem(def: ItemDef): void {
    this.once(def, "all", () => {
      subjectsOfType(ownerFor(def)).forEach((subject) => this.subjects.add(subject));
      if (def.kind === "trait") {
        this.subjects.add(def);
      }
    });
  }

  /** A body or value that means something else, `depth` calls away from the change. */
  private addBody(part: Part, depth: number): void {
    this.once(part, `body ${depth}`, () => {
      const { outer, name, fact } = part;
      const defs = this.itemsOf(part);
      const subject = subjectAt(part) ?? (outer && subjectAt(outer));
      [...(subject ? [subject] : []), ...defs.map(ownerFor)].forEach((each) => this.subjects.add(each));
      // A trait's function runs without being named, as `fmt` does in `to_string`.
      if (outer && subject?.kind !== "method") {
        defs.forEach((def) => this.addItem(def));
        if (outer.kind === "trait" || (outer.kind === "impl" && isBlanket(outer.fact))) {
          this.addNamesakes(part);
        }
      }
      if (depth >= DEEPEST_HELPER) {
        return;
      }
      const callers = defs.flatMap((def) =>
        membersOf(def)
          .filesMentioning(name)
          .map((found) => found.part),
      );
      if (fact && isShort(part.module.file, bodyOf(part))) {
        callers.push(...this.usersOf(part));
      }
      callers.forEach((caller) => caller !== part && this.addBody(caller, depth + 1));
    });
  }

  /** The functions and constants that may use a value or a member. */
  private usersOf(part: Part): Part[] {
    const { name, outer } = part;
    const isOfTrait = outer?.kind === "trait" || (outer?.kind === "impl" && outer.fact.trait !== undefined);
    const visibility =
      isOfTrait || outer?.kind === "variant" || part.kind === "variant" ? "pub" : part.visibility;
    const defs = this.itemsOf(part);
    if (defs.length) {
      return defs.flatMap((def) => this.users.ofMember(name, def, visibility));
    }
    const direct = this.users.of(name, { module: part.module, visibility });
    const renamings = direct.filter((user) => user.kind === "import" && user.name !== name);
    return [...direct, ...renamings.flatMap((renaming) => this.users.of(renaming.name, renaming))].filter(
      ({ kind }) => kind === "function" || kind === "constant",
    );
  }

  /** The types with a function that has the name of a trait's. */
  private addNamesakes({ name, module }: Pick<Part, "name" | "module">): void {
    for (const user of this.users.of(name, { module, visibility: "pub" })) {
      if (user.kind === "function" && user.name === name && user.outer) {
        this.addBody(user, DEEPEST_HELPER);
      }
    }
  }

  /** What other code can know of the part has changed. */
  private followDeclaration(part: Part, isNew: boolean): void {
    const defs = this.itemsOf(part);
    // Untouched code cannot have used a type that is new.
    const olds = defs.filter((def) => this.lineage.versionsBefore(ownerFor(def)).length > 0);
    switch (part.kind) {
      case "function":
      case "constant":
        if (part.outer?.kind === "trait") {
          defs.forEach((def) => this.followTrait(def));
          this.addNamesakes(part);
        }
        if (part.outer ? olds.length || !defs.length : this.mayHaveUsers(part, isNew)) {
          this.usersOf(part).forEach((user) => this.addBody(user, 1));
        }
        return;
      case "field":
      case "variant":
        if (!isNew) {
          this.usersOf(part).forEach((user) => this.addBody(user, 1));
        }
        return olds.forEach((def) => this.followType(def, true));
      case "impl":
        if (part.fact.trait) {
          this.followTraitImpl(part, olds);
        }
        return;
      case "trait":
        olds.forEach((def) => this.followTrait(def));
        return this.followName(part, isNew);
      case "type":
        olds.forEach((def) => this.followType(def, false));
        return this.followName(part, isNew);
      case "alias":
        return this.followName(part, isNew);
      case "import":
        return this.followImport(part, isNew);
      case "module":
        return this.followModule(part);
      default:
    }
  }

  private followTraitImpl(part: Part & { kind: "impl" }, olds: readonly ItemDef[]): void {
    const { fact, module } = part;
    olds.forEach((def) => this.followType(def, !!fact.trait && lastSegment(fact.trait) === "Drop"));
    const [trait] = fact.trait ? itemsAtHead(ownItemsMeant(module, fact.trait.segments), this.change) : [];
    if (trait?.kind !== "trait") {
      return;
    }
    // The provided functions come with the impl, and so does a blanket impl that asks for the trait.
    for (const { name } of this.itemsOf(part).length && !olds.length ? [] : trait.fact.functions) {
      if (isBlanket(fact)) {
        this.addNamesakes({ name, module });
      }
      this.usersOf({ ...part, name, outer: part }).forEach((user) => this.addBody(user, 1));
    }
  }

  /** The impls of a trait whose declaration changed, and the traits that build on it. */
  private followTrait(def: ItemDef): void {
    this.once(def, "trait", () => {
      for (const user of this.users.declarationsWith(def)) {
        if (user.kind === "impl" || user.kind === "trait" || user.kind === "type") {
          this.addOwn(user);
        }
      }
    });
  }

  /** The types that hold one whose declaration changed. With `isDeep`, also those that hold them. */
  private followType(def: ItemDef, isDeep: boolean): void {
    this.addItem(def);
    this.once(def, `holders ${isDeep}`, () => {
      for (const user of this.users.declarationsWith(def)) {
        if (user.kind === "field") {
          this.itemsOf(user).forEach((holder) =>
            isDeep ? this.followType(holder, true) : this.addItem(holder),
          );
          this.usersOf(user).forEach((further) => this.addBody(further, DEEPEST_HELPER));
        }
      }
    });
  }

  /** A new name can have untouched users only where it hides an older meaning. */
  private mayHaveUsers({ module, name }: Part, isNew: boolean): boolean {
    const before = writtenModulesAt(this.change.base, module.file.path).filter(
      ({ path }) => path === module.path,
    );
    return !isNew || before.some((old) => meaningsOf(old, name).length > 0);
  }

  /** The code that uses a name which now means something else. */
  private followName(part: Part, isNew: boolean): void {
    this.once(part.module, `name ${part.name}`, () => {
      if (!this.mayHaveUsers(part, isNew) || this.keepsMeaning(part)) {
        return;
      }
      this.users.of(part.name, part).forEach((user) => this.followUser(user, part.name));
    });
  }

  /** As where an item moves, and the imports follow it. */
  private keepsMeaning({ module, name, kind }: Part): boolean {
    const [base = [], head = []] = (["base", "head"] as const).map((side) =>
      writtenModulesAt(this.change[side], module.file.path)
        .filter(({ path }) => path === module.path)
        .flatMap((scope) => meaningsOf(scope, name)),
    );
    const isSame = (def: Resolution, old: Resolution | undefined): boolean => {
      if (def.kind === "type" || def.kind === "trait") {
        return this.lineage.versionsBefore(ownerFor(def)).some((before) => before.def === old);
      }
      return !!old && "path" in def && "path" in old && def.path === old.path;
    };
    // Code that still had a name which is gone would not compile.
    return (
      !head.length ||
      (kind !== "alias" &&
        head.length === base.length &&
        head.every((def, index) => isSame(def, base[index])))
    );
  }

  private followUser(part: Part, name: string): void {
    const isInBody = (part.kind === "function" || part.kind === "constant") && !hasWord(part.signature, name);
    if (isInBody) {
      return this.addBody(part, 1);
    }
    this.once(part, "user", () => {
      if (part.kind === "alias" || part.kind === "import") {
        if (part.name !== name && part.name !== "*") {
          this.users.of(part.name, part).forEach((user) => this.followUser(user, part.name));
        }
      } else if (part.name !== name || part.outer) {
        this.addOwn(part);
        this.followDeclaration(part, false);
      }
    });
  }

  private followImport(part: Part & { kind: "import" }, isNew: boolean): void {
    const { name, module, fact } = part;
    const brought = resolveImport(module, fact);
    // A trait is imported for its functions, which any code beside it may call, and a glob for any name.
    if (name === "*" || brought.some(mayBeTrait)) {
      const beside = atHead(module.namespace, this.change).flatMap(partsOf);
      const functions = brought.flatMap((def) =>
        def.kind === "trait" || def.kind === "std"
          ? functionNames({ trait: def, origin: "impl", cfg: [] })
          : [],
      );
      const bearsOn = (other: Part): boolean =>
        name === "*" || functions.some((fn) => hasWord(other.text, fn));
      for (const other of beside.filter((each) => each.kind !== "import" && bearsOn(each))) {
        if (other.kind === "function" && name !== "*") {
          this.addBody(other, 1);
        } else {
          this.addOwn(other);
        }
      }
    }
    if (name !== "*") {
      return this.followName(part, isNew);
    }
    const sources = closure(brought, (def) =>
      def.kind === "module"
        ? def.importsNamed("*").flatMap((glob) => (glob.visibility ? resolveImport(def, glob) : []))
        : [],
    );
    const seenElsewhere = part.visibility !== "" || module.children.some(({ placement }) => !placement.items);
    for (const source of seenElsewhere ? sources.filter((def) => def.kind === "module") : []) {
      for (const item of partsOf(source).filter(({ outer, visibility }) => !outer && visibility)) {
        this.itemsOf(item).forEach((def) => this.addItem(def));
        this.followName({ ...part, name: item.name }, isNew);
      }
    }
  }

  /** A module that was missing or too large at the base has held back findings anywhere in its package. */
  private followModule({ module, fact }: Part & { kind: "module" }): void {
    const before = writtenModulesAt(this.change.base, module.file.path);
    const wasUnread = fact
      ? before.includes(module) && !module.childModules.declaredBy(fact).length
      : before[0]?.file.isUnread;
    const pkg = this.change.head.packageOf(module.file.path);
    if (wasUnread && pkg) {
      this.addPackage(pkg);
    }
  }

  private addPackage(pkg: Package): void {
    this.once(pkg, "all", () => {
      const modules = pkg.paths.flatMap((path) => modulesAt(this.change.head, path));
      modules
        .flatMap((module) => [...subjectsIn(module), ...ownersIn(module)])
        .forEach((one) => this.subjects.add(one));
    });
  }

  /** A step that another one starts waits its turn, so that a long chain needs no deep stack. */
  private once(what: unknown, step: string, take: () => void): void {
    const taken = getOrMake(this.done, what, () => new Set<string>());
    if (taken.has(step)) {
      return;
    }
    taken.add(step);
    if (this.pending.push(take) === 1) {
      for (const next of this.pending) {
        next();
      }
      this.pending.length = 0;
    }
  }
}

function mayBeTrait(def: Def): boolean {
  return def.kind === "trait" || def.kind === "std";
}

function meaningsOf(module: Module, name: string): Resolution[] {
  const resolver = resolverFor(module).inOwnCrate;
  return (["type", "value"] as const)
    .flatMap((namespace) => resolver.path(module, [name], namespace))
    .map(({ def }) => def);
}

function bodyOf({ fact }: Part): Span {
  return (fact && ("body" in fact ? fact.body : "value" in fact && fact.value)) || { start: 0, end: 0 };
}

/** The functions and constants in a type's impls, or in a trait. */
const membersOf = memoize((def: ItemDef) => {
  const containers = [...implsOf(def), ...(def.kind === "trait" ? [def] : [])];
  const parts = containers.flatMap(({ fact, module }) =>
    [...fact.functions, ...fact.constants].flatMap((member) => partFor({ fact: member, module }) ?? []),
  );
  return new WordSearch(parts.map((part) => ({ part, text: part.text })));
});
