// One crate: its module tree, and indexes of what is declared in it. Each query first parses the files and expands the
// macro calls that may have the name it asks about. So it gives what it would give with all of them read, at a cost
// that follows the question.

import { TEST } from "../cfg.js";
import { closure, MultiMap } from "../collections.js";
import type { FunctionFact, ImplFact, OpaqueFact, TypeRef } from "../facts.js";
import { DefinitionIndex, type DefinitionText } from "../macros/definition-index.js";
import type { TargetKind } from "../manifest.js";
import { memoize } from "../memo.js";
import { folderOf } from "../paths.js";
import type { SourceFile } from "../source-file.js";
import { containsWord } from "../tokens.js";
import { lastSegment, pathsIn } from "../type-refs.js";
import { WordSearch, wordsIn } from "../word-search.js";
import { CallIndex } from "./call-index.js";
import { CrateLoader, mayHideImplFor, type MentionPlace, type NamingPlace } from "./crate-loader.js";
import type { ItemCall } from "./item-calls.js";
import { ModuleTree, type MissingModule } from "./module-tree.js";
import { Module, type Declared, type TraitDef } from "./module.js";
import type { Package } from "./package.js";

/** The targets in one folder, such as all examples, share an index. */
const definitionsAmong = memoize(({ files }: WordSearch) => new DefinitionIndex(files));

export class Crate {
  readonly root: Module;
  readonly tree: ModuleTree;
  private definitionIndex?: DefinitionIndex;
  private readonly filesByWord = new Map<string, SourceFile[]>();
  private knownSearch?: WordSearch;
  private readonly calls = new CallIndex(() => this.definitions);
  private readonly loader = new CrateLoader(this, this.calls);
  private readonly callsByFact = new MultiMap<OpaqueFact | ImplFact, ItemCall>();
  private readonly implsByType = new MultiMap<string, Declared<ImplFact>>();
  private readonly implsByTrait = new MultiMap<string, Declared<ImplFact>>();
  private readonly otherNames = new MultiMap<string, string>();
  private readonly aliasesByPart = new MultiMap<string, string>();
  private readonly traitsByFunction = new MultiMap<string, TraitDef>();
  private readonly opaqueByWord = new MultiMap<string, Declared<OpaqueFact>>();
  private readonly opaqueToIndex: Declared<OpaqueFact>[] = [];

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
    this.tree = new ModuleTree(this.root);
  }

  get edition(): number {
    return this.pkg.manifest?.edition ?? 2024;
  }

  get files(): readonly SourceFile[] {
    return this.tree.files;
  }

  get missingModules(): readonly MissingModule[] {
    return this.tree.missingModules;
  }

  /** The `macro_rules!` that its files may hold, by their text. */
  get definitions(): DefinitionIndex {
    return (this.definitionIndex ??= this.findDefinitions());
  }

  private findDefinitions(): DefinitionIndex {
    const { file, placement } = this.root;
    return containsWord(file.text, "mod")
      ? definitionsAmong(this.pkg.searchUnder(placement.folder))
      : new DefinitionIndex([file]);
  }

  has(file: SourceFile): boolean {
    return this.tree.has(file);
  }

  /** The file's own module, and the inline modules, blocks and expansions in it. */
  readonly modulesIn = memoize((file: SourceFile): readonly Module[] => {
    const written = this.tree.modulesIn(file);
    return [...written, ...modulesWrittenBy(written.flatMap(({ calls }) => calls))];
  });

  get search(): WordSearch {
    return (this.knownSearch ??= new WordSearch(this.files));
  }

  /** Outside lines that are plainly comments. */
  filesMentioning(word: string): readonly SourceFile[] {
    const files =
      this.filesByWord.get(word) ??
      this.search.filesWith(word).filter(({ text }) => containsWord(text, word));
    this.filesByWord.set(word, files);
    return files;
  }

  /** Those of the files and expansions that may have one of the words in such a place. */
  modulesMentioning(words: readonly string[], place: MentionPlace = "anywhere"): Module[] {
    const mentions = words.map((word) => this.loader.loadMentions(word, place));
    const files = new Set(mentions.flatMap((found) => found.files));
    const expansions = new Set(mentions.flatMap((found) => found.expansions));
    return [
      ...[...files].flatMap((file) => this.tree.modulesIn(file)),
      ...[...expansions].filter(({ expansion }) => !expansion?.replacesImpl).flatMap(withInlineModules),
    ];
  }

  /** The name, and every name that `use .. as` or a type alias may give the same thing. */
  namesFor(name: string): string[] {
    return this.namesFound(name, "naming");
  }

  /** Those names, and the aliases that hold it, such as `type Shared = Arc<Name>`. */
  namesHolding(name: string): string[] {
    return closure([name], (known) => [...this.namesFor(known), ...this.aliasesByPart.get(known)]);
  }

  /** Candidates, by name alone. */
  implsForTypeNamed(name: string): Declared<ImplFact>[] {
    return this.withoutReplaced(this.namesFor(name).flatMap((known) => this.implsByType.get(known)));
  }

  implsOfTraitNamed(name: string): Declared<ImplFact>[] {
    return this.withoutReplaced(this.namesFor(name).flatMap((known) => this.implsByTrait.get(known)));
  }

  /** Of those, at least the ones for every type. A trait may have hundreds of others, which stay unparsed. */
  blanketImplsOfTraitNamed(name: string): Declared<ImplFact>[] {
    const names = this.namesFound(name, "blanketNaming");
    return this.withoutReplaced(names.flatMap((known) => this.implsByTrait.get(known)));
  }

  traitsWithFunction(name: string): readonly TraitDef[] {
    this.loader.loadTraitsWith(name);
    return this.traitsByFunction.get(name);
  }

  /** In any scope. */
  macrosNamed(name: string): readonly DefinitionText[] {
    return this.definitions.named(name);
  }

  /** The macro definitions, broken code and calls that cannot be expanded, which have the name or another for it. */
  opaqueMentioning(name: string, place: "hidden impls" | "anywhere" = "anywhere"): Declared<OpaqueFact>[] {
    const names = this.namesFor(name);
    names.forEach((known) => this.loader.loadMentions(known, place));
    for (const opaque of this.opaqueToIndex.splice(0)) {
      wordsIn(opaque.module.file.slice(opaque.fact)).forEach((word) => this.opaqueByWord.add(word, opaque));
    }
    const isInPlace = (text: string, known: string): boolean =>
      containsWord(text, known) && (place === "anywhere" || mayHideImplFor(known, { text }));
    return [...new Set(names.flatMap((known) => this.opaqueByWord.get(known)))].filter(
      ({ fact, module }) =>
        names.some((known) => isInPlace(module.file.slice(fact), known)) && !this.isExpanded(fact),
    );
  }

  /** For {@link Module}: indexes one that was just parsed. */
  register(module: Module): void {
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
      pathsIn(target).forEach((part) => this.aliasesByPart.add(lastSegment(part), name));
    }
    for (const def of module.ownDefs.filter((candidate) => candidate.kind === "trait")) {
      def.fact.functions.forEach(({ name }) => this.traitsByFunction.add(name, def));
    }
    opaque.forEach((fact) => this.opaqueToIndex.push({ fact, module }));
    for (const call of module.calls) {
      this.calls.add(call);
      this.callsByFact.add(call.replacesImpl && call.impl ? call.impl : call.fact, call);
    }
    this.tree.addChildrenOf(module);
  }

  /** A file that is mounted twice has two calls for one fact. */
  private isExpanded(fact: OpaqueFact | ImplFact): boolean {
    const calls = this.callsByFact.get(fact);
    return calls.length > 0 && calls.every(({ expansions }) => expansions);
  }

  private withoutReplaced(impls: Declared<ImplFact>[]): Declared<ImplFact>[] {
    return impls.filter(({ fact }) => !this.isExpanded(fact));
  }

  private namesFound(name: string, place: NamingPlace): string[] {
    return closure([name], (known) => {
      this.loader.loadNaming(known, place);
      return this.otherNames.get(known);
    });
  }
}

/** Their expansions with the inline modules and blocks in them, and so on for the calls in those. */
export function modulesWrittenBy(calls: readonly ItemCall[]): Module[] {
  const expand = (some: readonly ItemCall[]): Module[] =>
    some
      .filter(({ replacesImpl }) => !replacesImpl)
      .flatMap(({ expansions }) => expansions?.flatMap(withInlineModules) ?? []);
  return closure(expand(calls), (module) => expand(module.calls));
}

function withInlineModules(module: Module): Module[] {
  return closure([module], ({ children }) => children.filter(({ placement }) => placement.items));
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
