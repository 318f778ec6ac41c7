// The types and methods whose findings a change can alter: the only ones that the rules run on. It follows names,
// as Rust code does, and knows nothing of any rule. A test holds its findings equal to those of examining everything.

import { closure } from "../../rust/collections.js";
import { implFor, implsOf, subjectOf } from "../../rust/model/impls.js";
import type { Module } from "../../rust/model/module.js";
import { resolveImport } from "../../rust/model/names.js";
import { ownerOf, ownersIn, type Owner } from "../../rust/model/owner.js";
import type { Package } from "../../rust/model/package.js";
import { pathsIn } from "../../rust/type-refs.js";
import { hasWord, wordsIn } from "../../rust/word-search.js";
import { modulesAt, type Change } from "./change.js";
import { differingStretch, type PartChange } from "./difference.js";
import { compareManifests } from "./manifest-changes.js";
import { partsOf, type Part } from "./parts.js";
import { Reached } from "./reached.js";
import { Users } from "./users.js";

export function reachOf(difference: readonly PartChange[], change: Change): Reached {
  const reach = new Reach(change, difference);
  for (const pkg of change.reviewed) {
    reach.followManifest(pkg);
  }
  for (const partChange of difference) {
    reach.follow(partChange);
  }
  return reach.reached;
}

/** Every type of the packages, with all its methods. */
export function everythingIn(packages: Iterable<Package>, change: Change, reached = new Reached()): Reached {
  for (const path of [...packages].flatMap(({ paths }) => paths)) {
    reached.addWhole(modulesAt(change.head, path).flatMap(ownersIn));
  }
  return reached;
}

class Reach {
  readonly reached = new Reached();
  private readonly users: Users;
  private readonly removedNames: ReadonlySet<string>;

  constructor(
    private readonly change: Change,
    difference: readonly PartChange[],
  ) {
    this.users = new Users(change, this.reached);
    this.removedNames = new Set(
      difference.filter(({ kind }) => kind === "removed").map(({ part }) => part.name),
    );
  }

  followManifest(pkg: Package): void {
    const before = pkg.manifest && this.change.base?.packageAt(pkg.manifest.dir)?.manifest;
    const { altersAllCode, dependencies } = compareManifests(pkg.manifest, before);
    // Code that could not be read at the base has held back findings anywhere in its package.
    const wasUnread = (path: string): boolean =>
      this.change.base?.packageOf(path)?.manifest?.dir === pkg.manifest?.dir &&
      this.change.base?.file(path)?.isUnread === true;
    if (altersAllCode || this.change.paths.base.some(wasUnread)) {
      everythingIn([pkg], this.change, this.reached);
    }
    for (const name of dependencies) {
      this.users.ofName(name, [pkg.searchUnder("")]);
    }
  }

  follow(partChange: PartChange): void {
    const { kind, part } = partChange;
    this.followOwnType(partChange);
    this.followNamedTypes(partChange);
    if (kind !== "edited" || part.kind === "import" || part.kind === "macro-definition") {
      this.followUsers(part, kind !== "added" || this.removedNames.has(part.name));
    }
  }

  /** The type that the part belongs to. An edited body reaches only the methods that may run it. */
  private followOwnType({ kind, part }: PartChange): void {
    if (part.kind === "function") {
      this.followFunction(part, kind === "edited");
    } else if (part.kind === "impl" || part.kind === "type" || part.kind === "trait") {
      this.reached.addWhole(this.ownersOf(part));
    } else if (part.kind === "constant") {
      this.users.inFile(part.name, part.module.file.path);
    }
  }

  private followFunction(part: Part & { kind: "function" }, isEdited: boolean): void {
    const { name, impl, trait, module } = part;
    if (!impl && !trait) {
      this.users.inFile(name, module.file.path);
    }
    if (trait || (impl && isBlanket(impl))) {
      this.users.namesakesOf(name, module);
    }
    for (const owner of impl ? this.ownersOf(part) : []) {
      if (isEdited) {
        this.reached.addMethods(owner, withCallers(owner, name));
      } else {
        this.reached.addWhole([owner]);
      }
    }
  }

  /** Code that names a type may be what builds it, hands it out, exports it or implements a trait for it. */
  private followNamedTypes(partChange: PartChange): void {
    const { kind, part } = partChange;
    if (part.kind === "import" && !part.visibility) {
      return;
    }
    const isUnread = part.kind.startsWith("macro-") || part.kind === "syntax-error";
    const isLoose = part.module.crate.kind === "loose";
    const words = wordsIn(namingText(partChange, isUnread));
    const owners = this.users.typesNamed(words, part.module);
    const wasHolder = kind === "removed" && (part.kind === "field" || part.kind === "alias");
    if (isUnread || isLoose || wasHolder || part.kind === "import") {
      this.reached.addWhole(owners);
    } else {
      owners.forEach((owner) => this.reached.addMethods(owner, []));
    }
  }

  /** `wasThere`: code outside the change can have used a part of this name. */
  private followUsers(part: Part, wasThere: boolean): void {
    switch (part.kind) {
      case "function":
        for (const owner of part.impl && part.fact.receiver ? this.ownersOf(part) : []) {
          this.users.ofMember(owner, part.name);
        }
        if (part.trait) {
          this.users.ofPart({ ...part, name: part.trait.name, visibility: part.trait.visibility }, true);
        }
        return;
      case "impl":
        for (const owner of part.fact.trait ? this.ownersOf(part) : []) {
          this.users.ofAnyMember(owner);
        }
        if (isBlanket(part.fact)) {
          this.users.ofPart(
            { ...part, name: part.fact.trait?.segments.at(-1) ?? "", visibility: "pub" },
            true,
          );
        }
        return;
      case "field":
        return this.users.ofPart(
          { ...part, name: part.type.name, visibility: part.type.visibility },
          wasThere,
        );
      case "import":
        return this.followImport(part, wasThere);
      case "module":
        return this.followModule(part);
      case "macro-definition":
        return this.users.ofPart({ ...part, visibility: "pub" }, true);
      case "type":
      case "trait":
      case "alias":
        return this.users.ofPart(part, wasThere);
      default:
    }
  }

  private followImport(part: Part & { kind: "import" }, wasThere: boolean): void {
    const { name, module, fact, visibility } = part;
    const isUsedByName = partsOf(module).some(
      (other) => other.kind !== "import" && hasWord(other.text, name),
    );
    // A glob or a trait is imported for what it brings, which any method beside it may use.
    if (name === "*" || name === "_" || (!isUsedByName && !visibility)) {
      const beside = modulesAt(this.change.head, module.file.path).filter(({ path }) => path === module.path);
      this.reached.addWhole(beside.flatMap(ownersIn));
    }
    if (name !== "*") {
      this.users.ofPart(part, wasThere);
    } else if (visibility) {
      const sources = resolveImport(module, fact).filter((def) => def.kind === "module");
      for (const { name: brought } of sources.flatMap(partsOf).filter(({ kind }) => kind !== "function")) {
        this.reached.addWhole(this.users.typesNamed([brought], module));
        this.users.ofPart({ ...part, name: brought }, true);
      }
    }
  }

  /** A `mod` line without its file has held back findings anywhere in its package. */
  private followModule({ module, fact }: Part & { kind: "module" }): void {
    const isMissing = fact && !module.children.some(({ placement }) => placement.declaration === fact);
    const pkg = this.change.head.packageOf(module.file.path);
    if (isMissing && pkg && module.crate.pkg.workspace === this.change.base) {
      everythingIn([pkg], this.change, this.reached);
    }
  }

  /** The head's types that a part of either side belongs to. */
  private ownersOf(part: Part & { kind: "function" | "impl" | "type" | "trait" }): Owner[] {
    const { module } = part;
    if (part.kind === "type" || part.kind === "trait") {
      return this.declaredIn(module, part.name);
    }
    const fact = part.kind === "impl" ? part.fact : part.impl;
    const impl = fact && implFor({ fact, module });
    if (!impl || isBlanket(impl.fact)) {
      return [];
    }
    const subject = subjectOf(impl);
    const isAtHead = module.crate.pkg.workspace === this.change.head;
    const own = isAtHead ? [ownerOf(impl)] : [];
    if (subject) {
      return isAtHead ? own : this.declaredIn(subject.module, subject.fact.name);
    }
    const written = pathsIn(impl.fact.selfType).flatMap(({ segments }) => segments.slice(-1));
    return [...own, ...this.users.typesNamed(written.slice(0, 1), module)];
  }

  /** A type that has left its file is new somewhere else, and is reached from there. */
  private declaredIn({ file }: Module, name: string): Owner[] {
    return modulesAt(this.change.head, file.path).flatMap((module) => this.users.declaredIn(module, name));
  }
}

function isBlanket({ generics, selfType }: (Part & { kind: "impl" })["fact"]): boolean {
  const [head] = pathsIn(selfType);
  return generics.params.some(({ name }) => name === head?.segments.join());
}

/** A new use in a body gives no type a finding, so of a body only what is gone counts. */
function namingText(partChange: PartChange, isUnread: boolean): string {
  const { kind, part } = partChange;
  if (partChange.kind !== "edited") {
    return kind === "added" && part.kind === "function" ? part.signature : `${part.signature} ${part.text}`;
  }
  const { before } = partChange;
  if (before.context !== part.context) {
    return before.text;
  }
  if (isUnread || part.kind === "import") {
    return `${before.text} ${part.text}`;
  }
  return part.kind === "type" ? "" : differingStretch(before.text, part.text);
}

/** The name, and those of the type's functions that call such a function, directly or not. */
function withCallers({ def, impls }: Owner, name: string): string[] {
  const functions = (def ? implsOf(def) : impls).flatMap(({ fact, module }) =>
    fact.functions.map((fn) => ({ name: fn.name, body: fn.body ? module.file.slice(fn.body) : "" })),
  );
  return closure([name], (callee) =>
    functions.filter(({ body }) => hasWord(body, callee)).map((fn) => fn.name),
  );
}
