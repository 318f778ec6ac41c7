// The types and methods whose findings a change can alter: the only ones that the rules run on. It follows names,
// as Rust code does, and names no rule. A test holds its findings equal to those of examining everything.

import { memoize } from "../../memo.js";
import type { Module } from "../../rust/load/module.js";
import type { Package } from "../../rust/load/package.js";
import { wordsIn } from "../../rust/load/word-search.js";
import { resolveImport } from "../../rust/names/names.js";
import { lastSegment, pathsIn } from "../../rust/syntax/type-refs.js";
import { ownersIn } from "../../rust/types/owner.js";
import { type Change, modulesWithTypesAt, writtenModulesAt } from "./change.js";
import type { PartChange } from "./difference.js";
import { Holders, withCallers } from "./holders.js";
import { isBlanket, Lookup } from "./lookup.js";
import { compareManifests } from "./manifest-changes.js";
import { filesMeantBy, isOpaque, isTestCode, typeNamesIn } from "./mentions.js";
import { bodyOf, type Part, partsOf } from "./parts.js";
import { Reached } from "./reached.js";
import { Users } from "./users.js";

export function reachOf(difference: readonly PartChange[], change: Change): Reached {
  const reach = new Reach(change, difference);
  change.reviewed.forEach((pkg) => reach.followManifest(pkg));
  for (const partChange of difference) {
    if (change.wanted) {
      break;
    }
    reach.followOwnType(partChange);
    reach.followNamedTypes(partChange);
    reach.followUsers(partChange);
  }
  return reach.reached;
}

class Reach {
  readonly reached = new Reached();
  private readonly lookup: Lookup;
  private readonly holders: Holders;
  private readonly users: Users;
  private readonly removedNames: ReadonlySet<string>;
  private readonly added: ReadonlyMap<string, Part>;
  private readonly wholePackages = new Set<Package>();

  constructor(
    private readonly change: Change,
    difference: readonly PartChange[],
  ) {
    this.lookup = new Lookup(change);
    this.holders = new Holders(this.lookup, this.reached);
    this.users = new Users(this.lookup, this.holders, this.reached);
    const added = difference.filter(({ kind }) => kind === "added");
    this.added = new Map(added.map(({ part }) => [successionKey(part), part]));
    this.removedNames = new Set(
      difference.filter(({ kind }) => kind === "removed").map(({ part }) => part.name),
    );
  }

  followManifest(pkg: Package): void {
    const before = pkg.manifest && this.change.base?.packageAt(pkg.manifest.dir)?.manifest;
    const { altersAllCode, dependencies } = compareManifests(pkg.manifest, before);
    if (altersAllCode) {
      this.addPackage(pkg);
    }
    dependencies.forEach((name) => this.users.ofDependency(name, pkg));
  }

  /** The type that the part belongs to. An edited body reaches only the methods that may run it. */
  followOwnType(partChange: PartChange): void {
    const { part } = partChange;
    if (part.kind === "function") {
      this.followFunction(part, partChange);
    } else if (part.kind === "impl" || part.kind === "type" || part.kind === "trait") {
      this.reached.addWhole(this.lookup.ownersOf(part));
    } else if (part.kind === "constant") {
      this.users.inFile(part.name, part.module.file.path);
    }
  }

  /** Code that names a type may be what builds it, hands it out, exports it or implements a trait for it. */
  followNamedTypes(partChange: PartChange): void {
    const { kind, part } = partChange;
    const names = typeNamesIn(partChange, this.added.get(successionKey(part)));
    if (names.delete("Self") && part.kind === "function") {
      this.reached.addTypes(this.lookup.ownersOf(part));
    }
    // Only the types beside it can depend on test code.
    const owners =
      isTestCode(part) && part.module.crate.kind !== "loose"
        ? [...names].flatMap((name) => this.lookup.declaredAtHead(part.module, name))
        : this.lookup.typesNamed(names, part.module, (name) => filesMeantBy(name, partChange));
    const wasHolder = kind === "removed" && (part.kind === "field" || part.kind === "alias");
    if (isOpaque(part) || wasHolder || part.kind === "import") {
      this.reached.addWhole(owners);
    } else {
      this.reached.addTypes(owners);
    }
  }

  /** The code that uses what the part declares. */
  followUsers(partChange: PartChange): void {
    const { kind, part } = partChange;
    if (partChange.kind === "edited" && !isEditSeenOutside(part, partChange.before)) {
      return;
    }
    // Untouched code cannot have used a name that is new.
    const wasThere = kind !== "added" || this.removedNames.has(part.name);
    switch (part.kind) {
      case "function":
        if (part.trait) {
          this.users.ofTrait({ ...part.trait, module: part.module });
          this.users.ofTraitFunction(part.name, part.module);
        } else if (part.fact.receiver) {
          this.lookup.ownersOf(part).forEach((owner) => this.holders.ofMember(owner, part.name));
        }
        return;
      case "impl":
        return this.followImpl(part);
      case "field":
        return kind === "removed" ? this.users.ofType({ ...part.type, module: part.module }) : undefined;
      case "type":
        return wasThere ? this.users.ofType(part) : this.users.ofName(part, false);
      case "trait":
      case "alias":
        return this.users.ofName(part, wasThere);
      case "macro-definition":
        return this.users.ofName({ ...part, visibility: "pub" }, wasThere);
      case "import":
        // A private import that is only gone leaves its users in other files without the name.
        return this.followImport(part, wasThere && (kind !== "removed" || !!part.visibility));
      case "module":
        return this.followModule(part);
      default:
    }
  }

  private followFunction(part: Part & { kind: "function" }, partChange: PartChange): void {
    const { name, impl, trait, module } = part;
    const isSameCode = partChange.kind === "edited" && bodyOf(partChange.before) === bodyOf(part);
    if (trait || (impl && isBlanket(impl))) {
      this.users.namesakesOf(name, module);
    } else if (!impl && !isSameCode) {
      this.users.inFile(name, module.file.path);
    }
    for (const owner of this.lookup.ownersOf(part)) {
      if (partChange.kind === "edited") {
        this.reached.addMethods(owner, isSameCode ? [name] : withCallers(owner, name));
      } else {
        this.reached.addWhole([owner]);
      }
    }
  }

  private followImpl(part: Part & { kind: "impl" }): void {
    const { trait } = part.fact;
    const owners = trait ? this.lookup.ownersOf(part).filter(({ def }) => def) : [];
    owners.forEach((owner) => this.holders.ofMember(owner, undefined));
    if (!trait || owners.length) {
      return;
    }
    // An impl for another crate's type can give the trait's functions to any field, and one for every type to ours too.
    for (const { def } of this.lookup.typesNamed([lastSegment(trait)], part.module)) {
      if (def?.kind === "trait") {
        def.fact.functions.forEach(({ name }) =>
          isBlanket(part.fact)
            ? this.users.ofTraitFunction(name, def.module)
            : this.users.callersOf(name, def.module),
        );
      }
    }
  }

  private followImport(part: Part & { kind: "import" }, wasThere: boolean): void {
    const { name, module, fact, visibility } = part;
    // A glob or a trait is imported for what it brings, which any method beside it may use.
    if (name === "*" || name === "_" || (!visibility && !wordsUsedIn(module).has(name))) {
      const beside = writtenModulesAt(this.change.head, module.file.path).filter(
        ({ path }) => path === module.path,
      );
      this.reached.addWhole(beside.flatMap(ownersIn));
    }
    if (name !== "*") {
      this.users.ofName(part, wasThere);
    } else if (visibility) {
      const sources = resolveImport(module, fact).filter((def) => def.kind === "module");
      const brought = sources.flatMap(partsOf).filter(({ kind }) => /^(type|trait|alias|import)$/.test(kind));
      const names = brought.filter((other) => other.visibility).map((other) => other.name);
      this.reached.addWhole(this.lookup.typesNamed(names, module));
      names.forEach((other) => this.users.ofName({ ...part, name: other }, wasThere));
    }
  }

  /** A module that was missing or too large at the base has held back findings anywhere in its package. */
  private followModule({ module, fact }: Part & { kind: "module" }): void {
    const before = writtenModulesAt(this.change.base, module.file.path);
    const isDeclared = ({ placement }: Module): boolean => placement.declaration === fact;
    const wasUnread = fact
      ? before.includes(module) && !module.children.some(isDeclared)
      : before[0]?.file.isUnread;
    const pkg = this.change.head.packageOf(module.file.path);
    if (wasUnread && pkg) {
      this.addPackage(pkg);
    }
  }

  private addPackage(pkg: Package): void {
    if (!this.wholePackages.has(pkg)) {
      this.wholePackages.add(pkg);
      this.reached.addWhole(
        pkg.paths.flatMap((path) => modulesWithTypesAt(this.change.head, path)).flatMap(ownersIn),
      );
    }
  }
}

/** With the same signature, only these can still mean something else to other code. */
function isEditSeenOutside({ kind, text }: Part, before: Part): boolean {
  return kind === "module" || (text !== before.text && (kind === "import" || kind === "macro-definition"));
}

/** Equal for a removed part and the added one that it became, by a move or with another signature. */
function successionKey(part: Part): string {
  const enclosing = part.kind === "function" ? part.impl : undefined;
  const impl = part.kind === "impl" ? part.fact : enclosing;
  const type = part.kind === "field" ? part.type.name : impl && pathsIn(impl.selfType).map(lastSegment);
  return JSON.stringify([
    part.kind,
    part.module.crate.root.file.path,
    type,
    impl?.trait,
    part.kind === "impl" ? "" : part.name || part.text,
  ]);
}

const wordsUsedIn = memoize((module: Module): Set<string> => {
  const others = partsOf(module).filter(({ kind }) => kind !== "import");
  return wordsIn(others.map(({ text }) => text).join(" "));
});
