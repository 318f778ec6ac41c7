// From a declaration that other code sees differently, to that code: the users of a member, the holders of a type, the
// implementors of a trait, and whatever has a name that now means something else.

import { closure } from "../../../collections.js";
import { memoize } from "../../../memo.js";
import type { Module } from "../../../rust/load/module.js";
import { hasWord, mentions } from "../../../rust/load/word-search.js";
import type { Resolution } from "../../../rust/names/defs.js";
import { ownItemsMeant, resolverFor } from "../../../rust/names/names.js";
import type { Namespace } from "../../../rust/names/namespaces.js";
import { summaryOf, wholePath } from "../../../rust/summaries/summary.js";
import { fieldType } from "../../../rust/types/declarations.js";
import { ownerFor } from "../../../rust/types/owner.js";
import { partSearches } from "../../../rust/types/type-parts.js";
import type { Side } from "../../task.js";
import { type Change, writtenModulesAt } from "../change.js";
import type { Lineage } from "../lineage.js";
import {
  codeSpanOf,
  headOfPart,
  isLedByParameter,
  type Part,
  partFor,
  partsOf,
  subjectAt,
} from "../parts.js";
import { atHead, type ItemDef, itemsAtHead, itemsOf } from "./at-head.js";
import type { Bodies } from "./bodies.js";
import type { Reached } from "./reached.js";
import { givesAnotherName, type Users } from "./users.js";

/** A struct or an import may be in both. */
const NAMESPACES: Partial<Record<Part["kind"], readonly Namespace[]>> = {
  alias: ["type"],
  trait: ["type"],
  function: ["value"],
  constant: ["value"],
};

export class Declarations {
  private readonly change: Change;

  constructor(
    private readonly reached: Reached,
    private readonly users: Users,
    private readonly bodies: Bodies,
    private readonly lineage: Lineage,
  ) {
    this.change = reached.change;
  }

  /** Takes a part of either side. `isNew`: the base has nothing with its signature in its place. */
  follow(part: Part, isNew: boolean): void {
    this.reached.addWithType(part);
    const defs = itemsOf(part, this.change);
    // Untouched code cannot have used a type that is new.
    const olds = defs.filter((def) => this.lineage.versionsBefore(ownerFor(def)).length > 0);
    if (defs.length && !olds.length && part.outer) {
      return;
    }
    switch (part.kind) {
      case "function":
      case "constant":
        if (part.outer?.kind === "trait") {
          olds.forEach((def) => this.addImplementors(def));
          this.bodies.addNamesakes(part.name, part.module);
        }
        return part.outer || this.mayHaveUsers(part, isNew) ? this.bodies.addUsers(part) : undefined;
      case "field":
      case "variant":
        return olds.forEach((def) => this.followField(part, def, isNew));
      case "impl":
        return this.followImpl(part, defs, olds);
      case "trait":
        olds.forEach((def) => this.addImplementors(def));
        return this.followName(part, isNew);
      case "type":
        olds.forEach((def) => this.addHolders(def));
        return this.followName(part, isNew);
      case "alias":
        return this.followName(part, isNew);
      case "import":
        return this.followImport(part, isNew);
      default:
    }
  }

  /** A part of the head in which a name means something else. */
  followUser(part: Part, name: string): void {
    if (codeSpanOf(part) && !hasWord(headOfPart(part), name)) {
      return this.bodies.add(part, 1);
    }
    this.reached.once(part, "user", () => {
      if (givesAnotherName(part)) {
        this.users.of(part.name, part).forEach((user) => this.followUser(user, part.name));
      } else if (part.kind !== "import" && (part.name !== name || part.outer)) {
        this.follow(part, false);
      }
    });
  }

  /** The types that have a field of the type, and the code that uses such a field. */
  addHolders(def: ItemDef): void {
    this.reached.addItem(def);
    this.reached.once(def, "holders", () => {
      for (const field of this.users.declarationsWith(def).filter(({ kind }) => kind === "field")) {
        this.reached.addWithType(field);
        this.bodies.addUsers(field);
        if (this.differsForHolders(def)) {
          itemsOf(field, this.change)
            .filter((holder) => this.differsForHolders(holder))
            .forEach((holder) => this.addHolders(holder));
        }
      }
    });
  }

  /** Whether a search through all that a value holds now finds something else in this type. */
  private readonly differsForHolders = memoize((def: ItemDef): boolean => {
    const before = this.lineage.versionsBefore(ownerFor(def))[0]?.def;
    return (
      def.kind === "type" &&
      before?.kind === "type" &&
      partSearches.some(
        (search) =>
          !search({ kind: "adt", def, args: [] }) !== !search({ kind: "adt", def: before, args: [] }),
      )
    );
  });

  /** Untouched code can only use a field that both sides have. */
  private followField(part: Part, def: ItemDef, isNew: boolean): void {
    const isAtHead = part.module.crate.pkg.workspace === this.change.head;
    if (isAtHead && (!isNew || this.lineage.partsBefore(part).some(({ name }) => name === part.name))) {
      this.bodies.addUsers(part);
    }
    // A new field only gives a search more to find, and so gives an answer more reason for doubt.
    const field = isAtHead && isNew ? undefined : subjectAt(part);
    const type =
      field?.kind === "field" && fieldType({ kind: "adt", def: field.holder, args: [] }, field.fact);
    if (type && partSearches.some((search) => search(type)) && this.differsForHolders(def)) {
      this.addHolders(def);
    }
  }

  private followImpl(
    part: Part & { kind: "impl" },
    defs: readonly ItemDef[],
    olds: readonly ItemDef[],
  ): void {
    const { fact, module } = part;
    if (!fact.trait || (defs.length && !olds.length)) {
      return;
    }
    olds.forEach((def) => this.addHolders(def));
    // The provided functions come with the impl.
    const traits = itemsAtHead(ownItemsMeant(module, fact.trait.segments), this.change);
    for (const { name } of traits.flatMap((def) => (def.kind === "trait" ? def.fact.functions : []))) {
      if (isLedByParameter(fact)) {
        this.bodies.addNamesakes(name, module);
      }
      this.bodies.addUsers({ ...part, name, outer: part });
    }
  }

  private addImplementors(trait: ItemDef): void {
    this.reached.once(trait, "implementors", () => {
      for (const user of this.users.declarationsWith(trait)) {
        // A type has the trait in a bound, or else in a derive, which gives the model no impl.
        const isBounded = user.kind === "type" && user.fact.generics.bounds.length > 0;
        if (user.kind === "impl" || user.kind === "trait" || isBounded) {
          this.reached.addWithType(user);
        }
      }
    });
  }

  /** A new name can have untouched users only where it hides an older meaning. */
  private mayHaveUsers(part: Part, isNew: boolean): boolean {
    return this.users.mayBeUntouched(part.name, part) && (!isNew || this.meaningsAt("base", part).length > 0);
  }

  private followName(part: Part, isNew: boolean): void {
    this.reached.once(part.module, `name ${part.name}`, () => {
      if (this.mayHaveUsers(part, isNew) && !this.keepsMeaning(part)) {
        this.users.of(part.name, part).forEach((user) => this.followUser(user, part.name));
      }
    });
  }

  /** As where an item moves, and the imports follow it. Code that still had a name which is gone would not compile. */
  private keepsMeaning(part: Part): boolean {
    const [base, head] = [this.meaningsAt("base", part), this.meaningsAt("head", part)];
    const isSame = (def: Resolution, old: Resolution | undefined): boolean => {
      if (def.kind === "type" || def.kind === "trait") {
        return this.lineage.versionsBefore(ownerFor(def)).some((before) => before.def === old);
      }
      if ("fact" in def) {
        const declared = partFor(def);
        return (
          !!declared &&
          !!old &&
          "fact" in old &&
          this.lineage.partsBefore(declared).some(({ fact }) => fact === old.fact)
        );
      }
      return !!old && "path" in def && "path" in old && wholePath(def) === wholePath(old);
    };
    return (
      !head.length ||
      (part.kind !== "alias" && head.length === base.length && head.every((def, at) => isSame(def, base[at])))
    );
  }

  /** What the part's name means in its module, in the namespaces that the part is in. */
  private meaningsAt(side: Side, { module: { file, path }, name, kind }: Part): Resolution[] {
    const scopes = writtenModulesAt(this.change[side], file.path).filter((scope) => scope.path === path);
    return scopes.flatMap((scope) =>
      (NAMESPACES[kind] ?? (["type", "value"] as const)).flatMap((namespace) =>
        resolverFor(scope)
          .inOwnCrate.path(scope, [name], namespace)
          .map(({ def }) => def),
      ),
    );
  }

  private followImport(part: Part & { kind: "import" }, isNew: boolean): void {
    const { name, module, fact, visibility } = part;
    if (!writtenModulesAt(this.change.base, module.file.path).some(({ path }) => path === module.path)) {
      return;
    }
    const meanings = resolverFor(module).inOwnCrate.follow(module, fact, "type");
    const [brought] = meanings;
    const beside = atHead(module.namespace, this.change).flatMap(partsOf);
    // A glob is there for any name, and a trait for its functions, which code calls without naming the trait.
    const isUnnamed = (): boolean =>
      !beside.some((other) => other.kind !== "import" && mentions(other, name));
    const mayBeTrait =
      !brought ||
      meanings.some(({ def }) => def.kind === "external" && (summaryOf(def)?.kind ?? "trait") === "trait");
    if (
      name === "*" ||
      meanings.some(({ def }) => def.kind === "trait") ||
      (mayBeTrait && !visibility && isUnnamed())
    ) {
      beside.forEach((other) => this.reached.addWithType(other));
    }
    if (name !== "*") {
      this.followName(part, isNew);
    } else if (visibility || module.children.some(({ placement }) => !placement.items)) {
      for (const item of brought?.def.kind === "module" ? namesGivenBy(brought.def) : []) {
        itemsOf(item, this.change).forEach((def) => this.reached.subjects.add(ownerFor(def)));
        this.followName({ ...part, name: item.name }, isNew);
      }
    }
  }
}

/** The parts whose names a glob of the module brings. */
function namesGivenBy(source: Module): Part[] {
  const sources = closure([source], (module) =>
    module
      .importsNamed("*")
      .flatMap((glob) => (glob.visibility ? resolverFor(module).inOwnCrate.follow(module, glob, "type") : []))
      .flatMap(({ def }) => (def.kind === "module" ? def : [])),
  );
  return sources
    .flatMap(partsOf)
    .filter(({ outer, visibility, name }) => !outer && visibility && name !== "*");
}
