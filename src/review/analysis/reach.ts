// The types and methods whose findings a change can alter: the only ones that the rules run on. It follows names,
// as Rust code does, and names no rule. A test holds its findings equal to those of examining everything.

import { closure, MultiMap } from "../../rust/collections.js";
import type { ImplFact } from "../../rust/facts.js";
import { implFor, implsOf, subjectOf } from "../../rust/model/impls.js";
import type { Module } from "../../rust/model/module.js";
import { resolveImport } from "../../rust/model/names.js";
import { ownerOf, ownersIn, type Owner } from "../../rust/model/owner.js";
import type { Package } from "../../rust/model/package.js";
import { memoize } from "../../rust/memo.js";
import { lastSegment, pathsIn } from "../../rust/type-refs.js";
import { wordsIn } from "../../rust/word-search.js";
import { modulesAt, writtenModulesAt, type Change } from "./change.js";
import type { PartChange } from "./difference.js";
import { compareManifests } from "./manifest-changes.js";
import { isOpaque, isTestCode, typeNamesIn } from "./mentions.js";
import { bodyOf, partsOf, type Part } from "./parts.js";
import { Reached } from "./reached.js";
import { declaredIn, Users } from "./users.js";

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
  private readonly users: Users;
  private readonly removedNames: ReadonlySet<string>;
  private readonly added: ReadonlyMap<string, Part>;
  private readonly wholePackages = new Set<Package>();

  constructor(
    private readonly change: Change,
    difference: readonly PartChange[],
  ) {
    this.users = new Users(change, this.reached);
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
      this.reached.addWhole(this.ownersOf(part));
    } else if (part.kind === "constant") {
      this.users.inFile(part.name, part.module.file.path);
    }
  }

  /** Code that names a type may be what builds it, hands it out, exports it or implements a trait for it. */
  followNamedTypes(partChange: PartChange): void {
    const { kind, part } = partChange;
    const names = typeNamesIn(partChange, this.added.get(successionKey(part)));
    if (names.delete("Self") && part.kind === "function") {
      this.reached.addTypes(this.ownersOf(part));
    }
    // Only the types beside it can depend on test code.
    const owners = isTestCode(part)
      ? [...names].flatMap((name) => this.declaredAtHead(part.module, name))
      : this.users.typesNamed(names, part.module);
    const wasHolder = kind === "removed" && (part.kind === "field" || part.kind === "alias");
    if (isOpaque(part) || wasHolder || part.kind === "import") {
      this.reached.addWhole(owners);
    } else {
      this.reached.addTypes(owners);
    }
  }

  /** The code that uses what the part declares. */
  followUsers({ kind, part }: PartChange): void {
    if (
      kind === "edited" &&
      part.kind !== "import" &&
      part.kind !== "macro-definition" &&
      part.kind !== "module"
    ) {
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
          this.ownersOf(part).forEach((owner) => this.users.ofMember(owner, part.name));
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
        return this.followImport(part, wasThere);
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
    for (const owner of this.ownersOf(part)) {
      if (partChange.kind === "edited") {
        this.reached.addMethods(owner, isSameCode ? [name] : withCallers(owner, name));
      } else {
        this.reached.addWhole([owner]);
      }
    }
  }

  private followImpl(part: Part & { kind: "impl" }): void {
    const { trait } = part.fact;
    const owners = trait ? this.ownersOf(part).filter(({ def }) => def) : [];
    owners.forEach((owner) => this.users.ofMember(owner, undefined));
    // An impl for every type, or for another crate's, can give the trait's functions to any field.
    if (trait && !owners.length) {
      this.users.ofTraitsNamed(lastSegment(trait), part.module);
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
      this.reached.addWhole(this.users.typesNamed(names, module));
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
      this.reached.addWhole(pkg.paths.flatMap((path) => modulesAt(this.change.head, path)).flatMap(ownersIn));
    }
  }

  /** The head's types that a part of either side belongs to. */
  private ownersOf(part: Part & { kind: "function" | "impl" | "type" | "trait" }): Owner[] {
    const { module } = part;
    const isAtHead = module.crate.pkg.workspace === this.change.head;
    if (part.kind === "type" || part.kind === "trait") {
      return isAtHead ? declaredIn(module, part.name) : this.declaredAtHead(module, part.name);
    }
    const fact = part.kind === "impl" ? part.fact : part.impl;
    if (!fact || isBlanket(fact)) {
      return [];
    }
    const written = pathsIn(fact.selfType).slice(0, 1).map(lastSegment);
    // Resolving the name of another package's type would have that package read, to no end.
    if (fact.trait && !this.users.mayBeOwnType(written[0] ?? "", module)) {
      return [];
    }
    const impl = implFor({ fact, module });
    const subject = subjectOf(impl);
    const own = isAtHead ? [ownerOf(impl)] : [];
    if (subject) {
      return isAtHead ? own : this.declaredAtHead(subject.module, subject.fact.name);
    }
    return [...own, ...this.users.typesNamed(written, module)];
  }

  /** A type that has left its file is new somewhere else, and is reached from there. */
  private declaredAtHead({ file }: Module, name: string): Owner[] {
    return writtenModulesAt(this.change.head, file.path).flatMap((module) => declaredIn(module, name));
  }
}

/** Equal for a removed part and the added one that it became, by a move or with another signature. */
function successionKey(part: Part): string {
  const impl = part.kind === "function" ? part.impl : undefined;
  const type = impl && pathsIn(impl.selfType).map(lastSegment);
  return JSON.stringify([
    part.kind,
    part.module.crate.root.file.path,
    type,
    impl?.trait,
    part.name || part.text,
  ]);
}

function isBlanket({ generics, selfType }: ImplFact): boolean {
  const [head] = pathsIn(selfType);
  return generics.params.some(({ name }) => name === head?.segments.join());
}

const wordsUsedIn = memoize((module: Module): Set<string> => {
  const others = partsOf(module).filter(({ kind }) => kind !== "import");
  return wordsIn(others.map(({ text }) => text).join(" "));
});

/** For each function of a type, those of its functions that have the name in their body. */
const callersByName = memoize(({ def, impls }: Owner): MultiMap<string, string> => {
  const functions = (def ? implsOf(def) : impls).flatMap(({ fact, module }) =>
    fact.functions.map(({ name, body }) => ({ name, body: body ? module.file.slice(body) : "" })),
  );
  const callers = new MultiMap<string, string>();
  for (const { name, body } of functions) {
    for (const [, callee = ""] of body.matchAll(/(?:\bself\W*\.|::)\W*(\w+)/g)) {
      callers.add(callee, name);
    }
  }
  return callers;
});

/** The name, and those of the type's functions that call such a function, directly or not. */
function withCallers(owner: Owner, name: string): string[] {
  return closure([name], (callee) => callersByName(owner).get(callee));
}
