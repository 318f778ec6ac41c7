// Finds the untouched code at the head that uses a changed name, and adds it to what is examined. A file is parsed only
// if its text has the name. From an alias, a renaming import or a field, the search goes on with that name.

import type { ImplFact } from "../../rust/facts.js";
import { implFor, implsIn } from "../../rust/model/impls.js";
import type { Module } from "../../rust/model/module.js";
import { ownerFor, ownerOf, type Owner } from "../../rust/model/owner.js";
import { isWithin, type Package } from "../../rust/model/package.js";
import type { SourceFile } from "../../rust/source-file.js";
import { lastSegment, pathsIn } from "../../rust/type-refs.js";
import { hasWord } from "../../rust/word-search.js";
import { modulesAt, writtenModulesAt, type Change } from "./change.js";
import { partsOf, type Part } from "./parts.js";
import type { Reached } from "./reached.js";
import {
  declaresFunction,
  filesByTypeName,
  mayCall,
  mayHoldType,
  mayImplement,
  searchesFrom,
} from "./search-space.js";

type Named = Pick<Part, "name" | "module" | "visibility">;

export function declaredIn(module: Module, name: string): Owner[] {
  return module
    .defsNamed(name)
    .flatMap((def) => (def.kind === "type" || def.kind === "trait" ? ownerFor(def) : []));
}

export class Users {
  /** Each search is made once, which also ends cycles. */
  private readonly done = new Set<string>();
  private readonly pending: (() => void)[] = [];

  constructor(
    private readonly change: Change,
    private readonly reached: Reached,
  ) {}

  /** Of a name that may now mean something else. One that was not there can have users only in its own file. */
  ofName(named: Named, wasThere: boolean): void {
    const paths = wasThere ? this.filesSeeing(named).map(({ path }) => path) : [named.module.file.path];
    paths.forEach((path) => this.inFile(named.name, path));
  }

  ofDependency(name: string, pkg: Package): void {
    pkg.filesMentioning(name).forEach(({ path }) => this.inFile(name, path));
  }

  /** Of a type whose declaration changed: the types that hold it, and the constructors that may return it. */
  ofType(type: Named): void {
    this.throughHolders(type, undefined, (holder) => this.reached.addWhole([holder]));
    this.withFunction("new", type);
  }

  /** The types that implement a trait whose functions changed. */
  ofTrait(trait: Named): void {
    const files = this.filesSeeing(trait).filter((file) => mayImplement(file, trait.name));
    for (const part of files.flatMap(({ path }) => this.partsIn(path, trait.name))) {
      if (part.kind === "impl" && part.fact.trait && hasWord(part.signature, trait.name)) {
        this.reached.addTypes(this.ownersOfImpl(part));
      }
    }
  }

  /** The methods that may call a method of the type through a field. Without `member`, any method of it. */
  ofMember({ def }: Owner, member: string | undefined): void {
    if (def) {
      this.throughHolders({ ...def.fact, module: def.module }, member);
    }
  }

  /** The inherent functions that have the name of a trait's function, on whatever type. */
  namesakesOf(name: string, module: Module): void {
    this.withFunction(name, { name, module, visibility: "pub" });
  }

  /** Those too, the types that have the name from another trait, and the methods that call it on a field. */
  ofTraitFunction(name: string, module: Module): void {
    this.namesakesOf(name, module);
    const [atHead] = writtenModulesAt(this.change.head, module.file.path);
    for (const rival of atHead?.crate.traitsWithFunction(name) ?? []) {
      this.ofTrait({ ...rival.fact, module: rival.module });
    }
    const callsIt = new RegExp(String.raw`\bself(\s*\.\s*\w+)*\s*\.\s*${name}\b`);
    const files = this.filesSeeing({ name, module, visibility: "pub" }).filter(({ text }) =>
      callsIt.test(text),
    );
    for (const part of files.flatMap(({ path }) => this.partsIn(path, name))) {
      if (part.kind === "function" && !part.impl?.trait && callsIt.test(part.text)) {
        this.followUser(part, name);
      }
    }
  }

  /** The same for each function of the crate's traits with this name. */
  ofTraitsNamed(name: string, module: Module): void {
    for (const { def } of this.typesNamed([name], module)) {
      if (def?.kind === "trait") {
        def.fact.functions.forEach((fn) => this.ofTraitFunction(fn.name, def.module));
      }
    }
  }

  inFile(name: string, path: string): void {
    this.once(`name ${name} ${path}`, () => {
      const users = this.partsIn(path, name).filter((part) =>
        hasWord(part.kind === "function" ? part.text : part.signature, name),
      );
      users.forEach((part) => this.followUser(part, name));
    });
  }

  /** The types with these names, or behind aliases with them, that code in `module` can mean. */
  typesNamed(names: Iterable<string>, module: Module): Owner[] {
    const owners: Owner[] = [];
    const words = new Set([...names].filter((name) => !isImportedFromElsewhere(module, name)));
    for (const name of words) {
      for (const scope of this.filesDeclaring(name, module).flatMap(({ path }) =>
        writtenModulesAt(this.change.head, path),
      )) {
        owners.push(...declaredIn(scope, name));
        targetsOfAlias(scope, name).forEach((target) => words.add(target));
      }
    }
    return owners;
  }

  /** False only if neither the module's crate nor a macro call in it can declare the name. */
  mayBeOwnType(name: string, module: Module): boolean {
    return (
      this.filesDeclaring(name, module).length > 0 || module.crate.definitions.writing("struct").size > 0
    );
  }

  private filesDeclaring(name: string, module: Module): SourceFile[] {
    return searchesFrom(module, "crate", this.change).flatMap((search) => filesByTypeName(search, name));
  }

  private filesSeeing({ name, module, visibility }: Named): SourceFile[] {
    if (module.placement.block) {
      return [this.change.head.file(module.file.path) ?? []].flat();
    }
    const searches = searchesFrom(module, visibility === "pub" ? "users" : "crate", this.change);
    const { folder } = module.named.placement;
    return searches
      .flatMap((search) => search.filesWith(name))
      .filter(({ path }) => visibility || path === module.file.path || isWithin(path, folder));
  }

  /** Adds the inherent functions with a name, whose signature has the name of `named` in it. */
  private withFunction(name: string, named: Named): void {
    for (const { path } of this.filesSeeing(named).filter((file) =>
      declaresFunction(file, name, named.name),
    )) {
      for (const impl of writtenModulesAt(this.change.head, path).flatMap(implsIn)) {
        if (!impl.fact.trait && impl.fact.functions.some((fn) => fn.name === name)) {
          this.reached.addMethods(ownerOf(impl), [name]);
        }
      }
    }
  }

  private followUser(part: Part, name: string): void {
    const { module } = part;
    switch (part.kind) {
      case "function":
        for (const owner of part.impl ? this.ownersOfImpl({ fact: part.impl, module }) : []) {
          this.reached.addMethods(owner, [part.name]);
        }
        return;
      case "impl":
        return this.followImpl(part);
      case "type":
        return this.reached.addWhole(declaredIn(module, part.name));
      case "field":
        if (hasWord(part.text, name)) {
          this.reached.addWhole(declaredIn(module, part.type.name));
          this.followHolder(part, undefined);
        }
        return;
      case "trait":
        part.fact.functions.forEach((fn) => this.ofTraitFunction(fn.name, module));
        return this.ofTrait(part);
      case "alias":
      case "import":
        return part.name === name || part.name === "*" ? undefined : this.ofName(part, true);
      default:
    }
  }

  private followImpl(part: Part & { kind: "impl" }): void {
    const owners = this.ownersOfImpl(part);
    this.reached.addWhole(owners);
    if (isDeref(part.fact)) {
      owners.forEach((owner) => this.ofMember(owner, undefined));
    }
  }

  private ownersOfImpl({ fact, module }: { fact: ImplFact; module: Module }): Owner[] {
    const [name = ""] = pathsIn(fact.selfType).map(lastSegment);
    return !fact.trait || this.mayBeOwnType(name, module) ? [ownerOf(implFor({ fact, module }))] : [];
  }

  /** `member` is what a method must name besides the field; `undefined` for anything. */
  private throughHolders(type: Named, member: string | undefined, onHolder?: (holder: Owner) => void): void {
    const { name, module } = type;
    this.once(`holders ${name} ${module.file.path} ${member} ${!!onHolder}`, () => {
      const isCalled =
        member === undefined ||
        this.filesSeeing({ ...type, name: member }).some((file) => mayCall(file, member));
      const files = isCalled ? this.filesSeeing(type).filter((file) => mayHoldType(file, name)) : [];
      for (const part of files.flatMap(({ path }) => this.partsIn(path, name))) {
        const isAlias = (part.kind === "alias" || part.kind === "import") && part.name !== name;
        if (part.kind === "field" && hasWord(part.text, name)) {
          declaredIn(part.module, part.type.name).forEach((holder) => onHolder?.(holder));
          this.followHolder(part, member);
        } else if (isAlias && hasWord(part.signature, name)) {
          this.throughHolders(part, member, onHolder);
        } else if (part.kind === "impl" && isDeref(part.fact) && hasWord(part.signature, name)) {
          for (const owner of this.ownersOfImpl(part)) {
            this.addMethodsNaming(owner, [member]);
            this.ofMember(owner, member);
          }
        }
      }
    });
  }

  private followHolder(field: Part & { kind: "field" }, member: string | undefined): void {
    const { name, module, type } = field;
    for (const owner of declaredIn(module, type.name)) {
      this.addMethodsNaming(owner, [member, /^\d/.test(name) ? undefined : name]);
    }
    // Whoever holds the holder can use the field too, as in `self.outer.field`.
    const usesItFurther = new RegExp(String.raw`\bself(\s*\.\s*\w+)+\s*\.\s*${name}\b`);
    const holder = { ...type, module };
    const files = this.filesSeeing({ ...field, name: member ?? name });
    if (files.some(({ text }) => usesItFurther.test(text))) {
      this.throughHolders(holder, member ?? name);
    }
  }

  private addMethodsNaming(owner: Owner, words: readonly (string | undefined)[]): void {
    const naming = owner.methods.filter(({ fact, module }) =>
      words.every((word) => word === undefined || hasWord(module.file.slice(fact), word)),
    );
    this.reached.addMethods(
      owner,
      naming.map(({ fact }) => fact.name),
    );
  }

  /** With what its macro calls write, if one of them has the word. */
  private partsIn(path: string, word: string): Part[] {
    const written = writtenModulesAt(this.change.head, path).flatMap(partsOf);
    const isInCall = written.some(({ kind, text }) => kind === "macro-call" && hasWord(text, word));
    return isInCall ? modulesAt(this.change.head, path).flatMap(partsOf) : written;
  }

  /** A search that another one starts waits its turn, so that a long chain of aliases needs no deep stack. */
  private once(key: string, search: () => void): void {
    if (this.done.has(key)) {
      return;
    }
    this.done.add(key);
    this.pending.push(search);
    if (this.pending.length === 1) {
      for (const next of this.pending) {
        next();
      }
      this.pending.length = 0;
    }
  }
}

/** From the standard library or a dependency, so that the crate's own namesakes are not meant. */
function isImportedFromElsewhere({ items, crate }: Module, name: string): boolean {
  const crates = [
    "std",
    "core",
    "alloc",
    ...(crate.pkg.manifest?.dependencies.map((other) => other.name) ?? []),
  ];
  const imports = items.imports.filter((fact) => fact.name === name);
  return imports.length > 0 && imports.every(({ path }) => crates.includes(path[0] ?? ""));
}

function isDeref({ trait }: ImplFact): boolean {
  return trait !== undefined && lastSegment(trait) === "Deref";
}

function targetsOfAlias({ items }: Module, name: string): string[] {
  return [
    ...items.aliases
      .filter((alias) => alias.name === name)
      .flatMap(({ target }) => pathsIn(target).map(lastSegment)),
    ...items.imports.filter((fact) => fact.name === name).flatMap(({ path }) => path.slice(-1)),
  ];
}
