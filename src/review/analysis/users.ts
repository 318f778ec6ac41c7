// Finds the untouched code at the head that uses a changed name, and adds it to what is examined. A file is parsed only
// if its text has the name. From an alias, a renaming import or a field, the search goes on with that name.

import type { Module } from "../../rust/load/module.js";
import type { Package } from "../../rust/load/package.js";
import { hasWord } from "../../rust/load/word-search.js";
import type { ImplFact } from "../../rust/syntax/facts.js";
import type { SourceFile } from "../../rust/syntax/source-file.js";
import { implsIn } from "../../rust/types/impls.js";
import { ownerOf } from "../../rust/types/owner.js";
import { writtenModulesAt } from "./change.js";
import type { Holders } from "./holders.js";
import { isDeref, type Lookup, type Named, ownersNamed } from "./lookup.js";
import type { Part } from "./parts.js";
import type { Reached } from "./reached.js";
import { declaresFunction, mayImplement, membersUsedIn } from "./search-space.js";

export class Users {
  constructor(
    private readonly lookup: Lookup,
    private readonly holders: Holders,
    private readonly reached: Reached,
  ) {}

  /** Of a name that may now mean something else. One that was not there can have users only where it is declared. */
  ofName(named: Named, wasThere: boolean): void {
    const { name, module } = named;
    if (wasThere) {
      this.lookup.filesMeaning(named).forEach(({ path }) => this.inFile(name, path));
    } else {
      this.inFile(name, module.file.path, named.visibility ? "" : module.path);
    }
  }

  ofDependency(name: string, pkg: Package): void {
    pkg.filesMentioning(name).forEach(({ path }) => this.inFile(name, path));
  }

  /** Of a type whose declaration changed: the types that hold it, and the constructors that may return it. */
  ofType(type: Named): void {
    this.holders.ofType(type);
    this.withFunction("new", type);
  }

  /** The types that implement a trait whose functions changed. */
  ofTrait(trait: Named): void {
    this.lookup.once(`trait ${trait.name} ${trait.module.file.path} ${trait.visibility}`, () =>
      this.addImplementors(trait),
    );
  }

  private addImplementors(trait: Named): void {
    const files = this.lookup.filesMeaning(trait).filter((file) => mayImplement(file, trait.name));
    for (const part of files.flatMap(({ path }) => this.lookup.partsNaming(trait.name, path))) {
      if (part.kind === "impl" && part.fact.trait && hasWord(part.signature, trait.name)) {
        this.reached.addTypes(this.lookup.ownersOfImpl(part));
      }
    }
  }

  /** The inherent functions that have the name of a trait's function, on whatever type. */
  namesakesOf(name: string, module: Module): void {
    this.withFunction(name, { name, module, visibility: "pub" });
  }

  /** Those too, the types that have the name from another trait, and the methods that call it on a field. */
  ofTraitFunction(name: string, module: Module): void {
    this.lookup.once(`trait function ${name} ${module.file.path}`, () => {
      this.namesakesOf(name, module);
      const [atHead] = writtenModulesAt(this.lookup.change.head, module.file.path);
      for (const rival of atHead?.crate.traitsWithFunction(name) ?? []) {
        this.ofTrait({ ...rival.fact, module: rival.module });
      }
    });
    this.callersOf(name, module);
  }

  /** The methods that call a function with this name on a field. */
  callersOf(name: string, module: Module): void {
    this.lookup.once(`callers ${name} ${module.file.path}`, () => this.addCallers(name, module));
  }

  private addCallers(name: string, module: Module): void {
    const callsIt = (source: SourceFile | Part): boolean => {
      const { first, further } = membersUsedIn(source);
      return first.has(name) || further.has(name);
    };
    const files = this.lookup.filesSeeing({ name, module, visibility: "pub" }).filter(callsIt);
    for (const part of files.flatMap(({ path }) => this.lookup.partsNaming(name, path))) {
      if (part.kind === "function" && !part.impl?.trait && callsIt(part)) {
        this.followUser(part, name);
      }
    }
  }

  /** `within` is the path of a module, which leaves out the file's modules that are not inside it. */
  inFile(name: string, path: string, within = ""): void {
    this.lookup.once(`name ${name} ${path} ${within}`, () => {
      const users = this.lookup
        .partsNaming(name, path)
        .filter(({ module }) => module.path.startsWith(within))
        .filter((part) => part.kind === "function" || hasWord(part.signature, name));
      users.forEach((part) => this.followUser(part, name));
    });
  }

  /** Adds the inherent functions with a name, whose signature has the name of `named` in it. */
  private withFunction(name: string, named: Named): void {
    for (const { path } of this.lookup
      .filesSeeing(named)
      .filter((file) => declaresFunction(file, name, named.name))) {
      for (const impl of writtenModulesAt(this.lookup.change.head, path).flatMap(implsIn)) {
        if (!impl.fact.trait && impl.fact.functions.some((fn) => fn.name === name)) {
          this.reached.addMethods(ownerOf(impl), [name]);
        }
      }
    }
  }

  private followUser(part: Part, name: string): void {
    const { module } = part;
    if (part.name === name && part.kind !== "function" && part.kind !== "field") {
      return;
    }
    switch (part.kind) {
      case "function":
        for (const owner of part.impl ? this.lookup.ownersOfImpl({ fact: part.impl, module }) : []) {
          this.reached.addMethods(owner, [part.name]);
        }
        return;
      case "impl":
        return isOnlyInTraitArguments(name, part.fact) ? undefined : this.followImpl(part);
      case "type":
        return this.reached.addWhole(ownersNamed(module, part.name));
      case "field":
        if (hasWord(part.text, name)) {
          this.reached.addWhole(ownersNamed(module, part.type.name));
          this.holders.ofField(part, undefined);
        }
        return;
      case "trait":
        part.fact.functions.forEach((fn) => this.ofTraitFunction(fn.name, module));
        return this.ofTrait(part);
      case "alias":
      case "import":
        return part.name === "*" ? undefined : this.ofName(part, true);
      default:
    }
  }

  private followImpl(part: Part & { kind: "impl" }): void {
    const owners = this.lookup.ownersOfImpl(part);
    this.reached.addWhole(owners);
    if (isDeref(part.fact)) {
      owners.forEach((owner) => this.holders.ofMember(owner, undefined));
    }
  }
}

/** As in `impl From<Name> for Other`, which gives `Other` the same functions whatever the name means. */
function isOnlyInTraitArguments(
  name: string,
  { trait, selfType, generics, associatedTypes }: ImplFact,
): boolean {
  return !hasWord(JSON.stringify([trait?.segments, selfType, generics.bounds, associatedTypes]), name);
}
