// Finds the untouched code at the head that uses a changed name, and adds it to what is examined. A file is parsed only
// if its text has the name. From an alias, a renaming import or a field, the search goes on with that name.

import { implFor, implsIn } from "../../rust/model/impls.js";
import type { Module } from "../../rust/model/module.js";
import { ownerFor, ownerOf, type Owner } from "../../rust/model/owner.js";
import { isWithin } from "../../rust/model/package.js";
import type { SourceFile } from "../../rust/source-file.js";
import { hasWord, type WordSearch } from "../../rust/word-search.js";
import { modulesAt, type Change } from "./change.js";
import { partsOf, type Part } from "./parts.js";
import type { Reached } from "./reached.js";
import { filesByTypeName, mayHoldType, searchesFrom } from "./search-space.js";

type Declaration = Pick<Part, "name" | "module" | "visibility">;

export class Users {
  /** Each search is made once, which also ends cycles. */
  private readonly done = new Set<string>();
  private readonly pending: (() => void)[] = [];

  constructor(
    private readonly change: Change,
    private readonly reached: Reached,
  ) {}

  /** Of a type, trait, alias, import or macro. What was not there at the base can have users only in its own file. */
  ofPart({ name, module, visibility }: Declaration, wasThere: boolean): void {
    const { path } = module.file;
    if (!wasThere) {
      this.inFile(name, path);
    } else if (visibility) {
      this.ofName(name, searchesFrom(module, visibility === "pub" ? "users" : "crate", this.change));
    } else {
      const { folder } = module.named.placement;
      const seesIt = (file: SourceFile): boolean => file.path === path || isWithin(file.path, folder);
      this.ofName(name, searchesFrom(module, "crate", this.change), seesIt);
    }
  }

  ofName(name: string, searches: readonly WordSearch[], seesIt?: (file: SourceFile) => boolean): void {
    for (const file of searches.flatMap((search) => search.filesWith(name))) {
      if (seesIt?.(file) ?? true) {
        this.inFile(name, file.path);
      }
    }
  }

  inFile(name: string, path: string): void {
    this.once(`name ${name} ${path}`, () => {
      for (const part of this.partsIn(path)) {
        if (hasWord(part.kind === "function" ? part.text : part.signature, name)) {
          this.followUser(part, name);
        }
      }
    });
  }

  /** The inherent functions that have the name of a trait's function, on whatever type. */
  namesakesOf(name: string, module: Module): void {
    const declaresIt = new RegExp(String.raw`\bfn\s+(r#)?${name}\b`);
    const files = searchesFrom(module, "users", this.change).flatMap((search) => search.filesWith(name));
    for (const { path } of files.filter(({ text }) => declaresIt.test(text))) {
      this.once(`namesakes ${name} ${path}`, () => {
        for (const impl of modulesAt(this.change.head, path).flatMap(implsIn)) {
          if (!impl.fact.trait && impl.fact.functions.some((fn) => fn.name === name)) {
            this.reached.addMethods(ownerOf(impl), [name]);
          }
        }
      });
    }
  }

  /** The methods that may call one method of a type, through the fields that hold the type. */
  ofMember({ def }: Owner, member: string): void {
    if (def) {
      this.throughHolders(def.fact.name, def.module, def.fact.visibility, member);
    }
  }

  /** The same for any method, as after a trait impl came or went. */
  ofAnyMember({ def }: Owner): void {
    if (def) {
      this.throughHolders(def.fact.name, def.module, def.fact.visibility, undefined);
    }
  }

  /** The types with these names, or behind aliases with them, that code in `module` can mean. */
  typesNamed(names: Iterable<string>, module: Module): Owner[] {
    const owners: Owner[] = [];
    const words = new Set(names);
    const searches = words.size ? searchesFrom(module, "crate", this.change) : [];
    for (const name of words) {
      for (const { path } of searches.flatMap((search) => filesByTypeName(search).get(name))) {
        for (const scope of modulesAt(this.change.head, path)) {
          owners.push(...this.declaredIn(scope, name));
          targetsOfAlias(scope, name).forEach((target) => words.add(target));
        }
      }
    }
    return owners;
  }

  declaredIn(module: Module, name: string): Owner[] {
    return module
      .defsNamed(name)
      .flatMap((def) => (def.kind === "type" || def.kind === "trait" ? ownerFor(def) : []));
  }

  private followUser(part: Part, name: string): void {
    const { module } = part;
    switch (part.kind) {
      case "function":
        if (part.impl) {
          this.reached.addMethods(ownerOf(implFor({ fact: part.impl, module })), [part.name]);
        }
        return;
      case "impl":
        return this.followImpl(part);
      case "type":
        return this.reached.addWhole(this.declaredIn(module, part.name));
      case "field":
        if (hasWord(part.text, name)) {
          this.reached.addWhole(this.declaredIn(module, part.type.name));
          this.followHolder(part, undefined);
        }
        return;
      case "trait":
        part.fact.functions.forEach((fn) => this.namesakesOf(fn.name, module));
        return part.name === name ? undefined : this.ofPart(part, true);
      case "alias":
      case "import":
        return part.name === name || part.name === "*" ? undefined : this.ofPart(part, true);
      default:
    }
  }

  private followImpl({ fact, module }: Part & { kind: "impl" }): void {
    const owner = ownerOf(implFor({ fact, module }));
    this.reached.addWhole([owner]);
    if (!owner.def && fact.trait) {
      fact.functions.forEach((fn) => this.namesakesOf(fn.name, module));
    } else if (isDeref(fact.trait)) {
      this.ofAnyMember(owner);
    }
  }

  /** `member` is what the code must name besides the field; `undefined` for anything. */
  private throughHolders(type: string, module: Module, visibility: string, member: string | undefined): void {
    this.once(`holders ${type} ${module.crate.root.file.path} ${member}`, () => {
      const searches = searchesFrom(module, visibility === "pub" ? "users" : "crate", this.change);
      const files = searches.flatMap((search) => search.filesWith(type));
      for (const part of files
        .filter((file) => mayHoldType(file, type))
        .flatMap(({ path }) => this.partsIn(path))) {
        const isAlias = (part.kind === "alias" || part.kind === "import") && part.name !== type;
        if (part.kind === "field" && hasWord(part.text, type)) {
          this.followHolder(part, member);
        } else if (isAlias && hasWord(part.signature, type)) {
          this.throughHolders(part.name, part.module, part.visibility, member);
        } else if (part.kind === "impl" && isDeref(part.fact.trait) && hasWord(part.signature, type)) {
          const owner = ownerOf(implFor(part));
          this.addMethodsNaming(owner, [member]);
          this.reached.addMethods(owner, member ? [member] : []);
          this.throughHolders(owner.name, owner.module, "pub", member);
        }
      }
    });
  }

  private followHolder(
    { name, module, type, visibility }: Part & { kind: "field" },
    member: string | undefined,
  ): void {
    const isNumbered = /^\d/.test(name);
    for (const owner of this.declaredIn(module, type.name)) {
      this.addMethodsNaming(owner, [member, isNumbered ? undefined : name]);
    }
    // Whoever holds the holder can use the field too, as in `self.outer.field`.
    const usesItFurther = new RegExp(
      String.raw`\.\s*\w+\s*\.\s*${name}\b|${type.name}\s*(::\s*${name}\b|[({])`,
    );
    const isUsedFurther = (file: SourceFile): boolean =>
      (!!visibility ||
        isWithin(file.path, module.named.placement.folder) ||
        file.path === module.file.path) &&
      hasWord(file.text, member ?? name) &&
      usesItFurther.test(file.text);
    const searches = searchesFrom(module, "crate", this.change);
    if (searches.some((search) => search.filesWith(member ?? name).some(isUsedFurther))) {
      this.throughHolders(type.name, module, type.visibility, member ?? name);
    }
  }

  private addMethodsNaming(owner: Owner, words: readonly (string | undefined)[]): void {
    const naming = owner.methods.filter(({ fact, module }) =>
      words.every((word) => word === undefined || hasWord(module.file.slice(fact), word)),
    );
    if (naming.length) {
      this.reached.addMethods(
        owner,
        naming.map(({ fact }) => fact.name),
      );
    }
  }

  private partsIn(path: string): Part[] {
    return modulesAt(this.change.head, path).flatMap(partsOf);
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

function isDeref(trait: { segments: string[] } | undefined): boolean {
  return trait?.segments.at(-1) === "Deref";
}

function targetsOfAlias(module: Module, name: string): string[] {
  const aliases = module.defsNamed(name).filter((def) => def.kind === "alias");
  return [
    ...aliases.flatMap(({ fact }) => module.file.slice(fact).match(/\w+/g) ?? []),
    ...module.importsNamed(name).flatMap(({ path }) => path.slice(-1)),
  ];
}
