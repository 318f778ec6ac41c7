import { TEST } from "../cfg.js";
import type { FunctionFact, ImplFact, OpaqueFact, TypeRef } from "../facts.js";
import { type TargetKind } from "../manifest.js";
import { folderOf } from "../paths.js";
import { closure, MultiMap } from "../collections.js";
import type { SourceFile } from "../source-file.js";
import { closingIndex, containsWord, tokenize } from "../tokens.js";
import { lastSegment, pathsIn } from "../type-refs.js";
import { Module, type Declared, type TraitDef } from "./module.js";
import type { Package } from "./package.js";

const DECLARES_FILE_MODULE = /\bmod\b[^;{}]{1,200};/;
/** Files that mount each other by `#[path]` could otherwise make a tree of any size. */
const MOST_MOUNTS_OF_A_FILE = 16;

/**
 * A module tree, with indexes of what is in it. Each query first parses the files whose text has the name
 * that it asks about, so it gives what it would give with every file parsed.
 */
export class Crate {
  readonly root: Module;
  /** The `mod name;` lines outside test code whose file was not found. */
  readonly missingModules: { path: string; declaredIn: SourceFile }[] = [];
  private readonly mounts = new Map<string, number>();
  private readonly modulesByPath = new MultiMap<string, Module>();
  private readonly unparsed = new Set<Module>();
  private readonly toParse: Module[] = [];
  private parsing = false;
  private readonly searched = new Set<string>();
  private readonly implsByType = new MultiMap<string, Declared<ImplFact>>();
  private readonly implsByTrait = new MultiMap<string, Declared<ImplFact>>();
  private readonly otherNames = new MultiMap<string, string>();
  private readonly aliasesByPart = new MultiMap<string, string>();
  private readonly traitsByFunction = new MultiMap<string, TraitDef>();
  private readonly opaque: Declared<OpaqueFact>[] = [];
  private readonly macrosByName = new MultiMap<string, Declared<OpaqueFact>>();

  /** A loose crate starts at a file that no target mounts. */
  constructor(
    readonly pkg: Package,
    readonly kind: TargetKind | "loose",
    rootFile: SourceFile,
    isTest: boolean,
  ) {
    this.root = new Module(this, rootFile, {
      outerCfg: isTest ? [TEST] : [],
      folder: folderOf(rootFile.path),
    });
    this.add(this.root);
    this.parsePending();
  }

  get edition(): number {
    return this.pkg.manifest?.edition ?? 2024;
  }

  get files(): SourceFile[] {
    return [...this.modulesByPath.groups()].flatMap(([first]) => first?.file ?? []);
  }

  has(file: SourceFile): boolean {
    return this.modulesByPath.get(file.path).length > 0;
  }

  /** The file's own module, and the inline modules and blocks in it. */
  modulesIn(file: SourceFile): readonly Module[] {
    for (const module of this.modulesByPath.get(file.path)) {
      module.load();
    }
    return this.modulesByPath.get(file.path);
  }

  modulesMentioning(words: readonly string[]): Module[] {
    const files = this.files.filter(({ text }) => words.some((word) => containsWord(text, word)));
    return files.flatMap((file) => this.modulesIn(file));
  }

  /** The name, and every name that `use .. as` or a type alias may give the same thing. */
  namesFor(name: string): string[] {
    return closure([name], (known) => {
      this.parseFiles(known, (text) => containsWord(text, known));
      return this.otherNames.get(known);
    });
  }

  /** Those names, and the aliases that hold it, such as `type Shared = Arc<Name>`. */
  namesHolding(name: string): string[] {
    return closure([name], (known) => [...this.namesFor(known), ...this.aliasesByPart.get(known)]);
  }

  /** Candidates, by name alone. */
  implsForTypeNamed(name: string): Declared<ImplFact>[] {
    return this.namesFor(name).flatMap((known) => this.implsByType.get(known));
  }

  implsOfTraitNamed(name: string): Declared<ImplFact>[] {
    return this.namesFor(name).flatMap((known) => this.implsByTrait.get(known));
  }

  traitsWithFunction(name: string): readonly TraitDef[] {
    this.parseFiles(`trait ${name}`, (text) => mayHaveInTrait(text, name));
    return this.traitsByFunction.get(name);
  }

  macrosNamed(name: string): readonly Declared<OpaqueFact>[] {
    this.parseFiles(`${name}!`, (text) => text.includes("macro_rules") && containsWord(text, name));
    return this.macrosByName.get(name);
  }

  opaqueMentioning(name: string): Declared<OpaqueFact>[] {
    const names = this.namesFor(name);
    return this.opaque.filter(({ fact, module }) =>
      names.some((known) => containsWord(module.file.slice(fact), known)),
    );
  }

  /** For {@link Module}: the file for a `mod name;` line. */
  mount(path: string, parent: Module): SourceFile | undefined {
    const count = this.mounts.get(path) ?? 0;
    if (count >= MOST_MOUNTS_OF_A_FILE || parent.ancestry.some(({ file }) => file.path === path)) {
      return undefined;
    }
    this.mounts.set(path, count + 1);
    return this.pkg.workspace.file(path);
  }

  /** For {@link Module}: indexes one that was just parsed. */
  register(module: Module): void {
    this.unparsed.delete(module);
    const { impls, imports, aliases, opaque } = module.items;
    for (const fact of impls) {
      const impl = { fact, module };
      this.implsByType.add(headName(fact.selfType), impl);
      if (fact.trait) {
        this.implsByTrait.add(lastSegment(fact.trait), impl);
      }
    }
    for (const { path, name } of imports) {
      if (name !== "*" && name !== "_" && name !== path.at(-1)) {
        this.otherNames.add(path.at(-1) ?? "", name);
      }
    }
    for (const { name, target } of aliases) {
      this.otherNames.add(headName(target), name);
      for (const part of pathsIn(target)) {
        this.aliasesByPart.add(lastSegment(part), name);
      }
    }
    for (const def of module.defs) {
      if (def.kind === "trait") {
        for (const { name } of def.fact.functions) {
          this.traitsByFunction.add(name, def);
        }
      }
    }
    for (const fact of opaque) {
      this.opaque.push({ fact, module });
      if (fact.kind === "macro-definition") {
        this.macrosByName.add(fact.name, { fact, module });
      }
    }
    for (const child of module.children) {
      this.add(child);
    }
    this.parsePending();
  }

  private add(module: Module): void {
    this.modulesByPath.add(module.file.path, module);
    // The tree must be whole before a search can be trusted.
    if (module.placement.items || DECLARES_FILE_MODULE.test(module.file.text)) {
      this.toParse.push(module);
    } else {
      this.unparsed.add(module);
    }
  }

  private parsePending(): void {
    if (this.parsing) {
      return;
    }
    this.parsing = true;
    for (let module = this.toParse.shift(); module; module = this.toParse.shift()) {
      module.load();
    }
    this.parsing = false;
  }

  private parseFiles(search: string, matches: (text: string) => boolean): void {
    if (!this.unparsed.size || this.searched.has(search)) {
      return;
    }
    this.searched.add(search);
    for (const module of this.unparsed) {
      if (matches(module.file.text)) {
        module.load();
      }
    }
  }
}

const LONGEST_TRAIT_SEARCHED = 3000;

/** Nearly every file has a `new`, and few have it in a trait. */
function mayHaveInTrait(text: string, name: string): boolean {
  if (!containsWord(text, "trait") || !containsWord(text, name)) {
    return false;
  }
  return [...text.matchAll(/\btrait\b/g)].some(({ index }) => {
    const tokens = tokenize(text, { start: index, end: index + LONGEST_TRAIT_SEARCHED });
    const open = tokens.findIndex((token) => token.text === "{");
    const close = open < 0 ? tokens.length : closingIndex(tokens, open);
    return (
      close === tokens.length ||
      /^[>,]$/.test(tokens[close + 1]?.text ?? "") ||
      tokens.slice(open, close).some((token) => token.text === name)
    );
  });
}

/** The name by which an impl or alias refers to its type, or to the trait behind `dyn`. */
function headName(type: TypeRef): string {
  const head = type.kind === "dyn" ? type.traits[0] : type;
  return head?.kind === "path" ? lastSegment(head) : "";
}

/** Every function written in the module, with the impl that it is in. */
export function functionsIn(module: Module): { fact: FunctionFact; impl?: ImplFact }[] {
  const { functions, impls, traits } = module.items;
  return [
    ...[...functions, ...traits.flatMap((trait) => trait.functions)].map((fact) => ({ fact })),
    ...impls.flatMap((impl) => impl.functions.map((fact) => ({ fact, impl }))),
  ];
}
