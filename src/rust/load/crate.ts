// One crate: its module tree, and indexes of what is declared in it. Each query first parses the files and expands the
// macro calls that have the word it asks about. So it gives what it would give with all of them read, at a cost that
// follows the question.

import { closure, compareTexts, MultiMap, NONE } from "../../collections.js";
import { getOrMake, memoize } from "../../memo.js";
import type { TargetKind } from "../cargo/manifest.js";
import { folderOf } from "../cargo/paths.js";
import { TEST } from "../syntax/cfg.js";
import type { AliasFact, ImplFact, ImportFact, OpaqueFact, Span } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { headOf, lastSegment, pathsIn } from "../syntax/type-refs.js";
import { CallIndex } from "./call-index.js";
import { modulesWrittenBy } from "./contents.js";
import type { Declared, TraitDef, TypeDef } from "./declared.js";
import type { ItemCall } from "./item-calls.js";
import { DefinitionIndex, definitionsIn, type DefinitionText } from "./macro-definitions.js";
import { allModulesOf, loadMentions } from "./mentions.js";
import { type MissingModule, ModuleTree } from "./module-tree.js";
import { Module } from "./module.js";
import type { Package } from "./package.js";
import { mentions, WordSearch } from "./word-search.js";

/** A name to search for. A private one can be written only inside its module. */
export interface SoughtName {
  name: string;
  within?: Module;
}

/** One declaration, or by a name all that have it. */
type Sought = TypeDef | TraitDef | string;

/** The targets in one folder, such as all examples, share an index. */
const definitionsAmong = memoize((search: WordSearch) => new DefinitionIndex(search));

const NAMING_KEYWORDS = ["impl", "type", "as"];

export class Crate {
  readonly root: Module;
  readonly tree: ModuleTree;
  private definitionIndex?: DefinitionIndex;
  private knownSearch?: WordSearch;

  private readonly mentions = memoize<Module, Map<string, readonly Module[]>>(() => new Map());
  private readonly knownNames = new Map<Sought, readonly SoughtName[]>();
  private readonly calls = new CallIndex(() => this.definitions);
  private readonly callsByFact = new MultiMap<OpaqueFact | ImplFact, ItemCall>();
  private readonly implsByType = new MultiMap<string, Declared<ImplFact>>();
  private readonly implsByTrait = new MultiMap<string, Declared<ImplFact>>();
  private readonly otherNames = new MultiMap<string, Declared<AliasFact | ImportFact>>();
  private readonly aliasesByPart = new MultiMap<string, Declared<AliasFact>>();
  private readonly traitsByFunction = new MultiMap<string, TraitDef>();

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

  /** All that it may have: see {@link ModuleTree.files}. */
  get files(): readonly SourceFile[] {
    return this.tree.files;
  }

  get missingModules(): readonly MissingModule[] {
    return this.tree.missingModules;
  }

  /** The `macro_rules!` in the files beside its root and below, and in those that it mounts from elsewhere. */
  get definitions(): DefinitionIndex {
    const { file, placement } = this.root;
    return (this.definitionIndex ??= mentions(file, "mod")
      ? definitionsAmong(this.pkg.searchUnder(placement.folder))
      : new DefinitionIndex(new WordSearch([file])));
  }

  /** For {@link ModuleTree}, as it mounts a file. */
  addMacrosOf(file: SourceFile): void {
    const search = definitionsIn(file).length ? this.definitions.search : undefined;
    if (search && !search.files.includes(file)) {
      this.definitionIndex = new DefinitionIndex(new WordSearch([...search.files, file]));
    }
  }

  has(file: SourceFile): boolean {
    return this.tree.has(file);
  }

  /** The file's own module, and the inline modules, blocks and expansions in it. */
  readonly modulesIn = memoize((file: SourceFile): readonly Module[] => {
    const written = this.tree.modulesIn(file);
    return [...written, ...modulesWrittenBy(written.flatMap(({ calls }) => calls))];
  });

  /** Of those, at least the ones that have one of the words. */
  modulesWithWordsIn(file: SourceFile, words: readonly string[]): readonly Module[] {
    if (!this.pkg.workspace.isLazy) {
      return this.modulesIn(file);
    }
    const written = this.tree.modulesIn(file);
    const mayWriteOne = (call: ItemCall): boolean => words.some((word) => call.mayWrite(word));
    return [
      ...written,
      ...modulesWrittenBy(
        written.flatMap(({ calls }) => calls),
        mayWriteOne,
      ),
    ];
  }

  /** Outside comments. */
  filesMentioning(word: string): readonly SourceFile[] {
    return (this.knownSearch ??= new WordSearch(this.files)).filesMentioning(word);
  }

  /** At least the modules that have one of the names, and one of the keywords if any are given. */
  modulesMentioning(names: readonly SoughtName[], keywords: readonly string[] = []): readonly Module[] {
    if (!this.pkg.workspace.isLazy) {
      return allModulesOf(this);
    }
    const found = names.map(({ name, within = this.root }) =>
      getOrMake(this.mentions(within), `${name} ${keywords.join()}`, () =>
        loadMentions(name, keywords, within, this.calls),
      ),
    );
    return found.length === 1 ? (found[0] ?? NONE) : [...new Set(found.flat())];
  }

  /** The name, and every name that `use .. as` or a type alias may give the same thing. */
  namesFor(sought: Sought): readonly SoughtName[] {
    return getOrMake(this.knownNames, sought, () =>
      closure([this.soughtFor(sought)], (known) => this.listedUnder(known, this.otherNames).map(nameGivenBy)),
    );
  }

  /** Those names, and the aliases that hold it, such as `type Shared = Arc<Name>`. */
  namesHolding(sought: Sought): SoughtName[] {
    return closure([this.soughtFor(sought)], (known) =>
      [...this.listedUnder(known, this.otherNames), ...this.listedUnder(known, this.aliasesByPart)].map(
        nameGivenBy,
      ),
    );
  }

  /** Candidates, by name alone. */
  implsForTypeNamed(sought: Sought): Declared<ImplFact>[] {
    return this.implsUnder(sought, this.implsByType);
  }

  implsOfTraitNamed(sought: Sought): Declared<ImplFact>[] {
    return this.implsUnder(sought, this.implsByTrait);
  }

  traitsWithFunction(name: string): readonly TraitDef[] {
    this.modulesMentioning([{ name }], ["trait"]);
    return this.traitsByFunction.get(name).toSorted(inSourceOrder);
  }

  /** In any scope. */
  macrosNamed(name: string): readonly DefinitionText[] {
    return this.definitions.named(name);
  }

  /** The macro definitions, broken code and calls that cannot be expanded, which have the name or another for it. */
  opaqueMentioning(sought: Sought): Declared<OpaqueFact>[] {
    const names = this.namesFor(sought);
    const found = names.flatMap((known) =>
      this.modulesMentioning([known])
        .flatMap((module) => opaqueIn(module).filesMentioning(known.name))
        .filter(
          ({ fact, module }) =>
            fact.kind === "macro-definition" || module.isWithin(known.within ?? this.root),
        ),
    );
    return [...new Set(found)].filter(({ fact }) => !this.isExpanded(fact));
  }

  /** For {@link Module}: indexes one that was just parsed. */
  register(module: Module): void {
    const { impls, imports, aliases } = module.items;
    for (const fact of impls) {
      const impl = { fact, module };
      this.implsByType.add(headOf(fact.selfType)?.segments.at(-1) ?? "", impl);
      if (fact.trait) {
        this.implsByTrait.add(lastSegment(fact.trait), impl);
      }
    }
    for (const fact of imports) {
      const { path, name } = fact;
      if (name !== "*" && name !== "_" && name !== path.at(-1)) {
        this.otherNames.add(path.at(-1) ?? "", { fact, module });
      }
    }
    for (const fact of aliases) {
      const alias = { fact, module };
      this.otherNames.add(headOf(fact.target)?.segments.at(-1) ?? "", alias);
      pathsIn(fact.target).forEach((part) => this.aliasesByPart.add(lastSegment(part), alias));
    }
    for (const def of module.ownDefs.filter((candidate) => candidate.kind === "trait")) {
      def.fact.functions.forEach(({ name }) => this.traitsByFunction.add(name, def));
    }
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

  private implsUnder(sought: Sought, index: MultiMap<string, Declared<ImplFact>>): Declared<ImplFact>[] {
    const impls = new Set(this.namesFor(sought).flatMap((known) => this.listedUnder(known, index)));
    return [...impls].filter(({ fact }) => !this.isExpanded(fact));
  }

  /** The index also has what other questions have had parsed, which must not change this answer or its order. */
  private listedUnder<Entry extends Declared<Span>>(
    sought: SoughtName,
    index: MultiMap<string, Entry>,
  ): Entry[] {
    this.modulesMentioning([sought], NAMING_KEYWORDS);
    return index
      .get(sought.name)
      .filter(({ module }) => !sought.within || module.isWithin(sought.within))
      .sort(inSourceOrder);
  }

  private soughtFor(sought: Sought): SoughtName {
    if (typeof sought === "string") {
      return { name: sought };
    }
    return sought.module.crate === this ? nameGivenBy(sought) : { name: sought.fact.name };
  }
}

/** The name that an item or an import binds. Equal for one declaration, which ends the cycles of aliases. */
export const nameGivenBy = memoize(
  ({ fact, module }: Declared<{ name: string; visibility: string }>): SoughtName => ({
    name: fact.name,
    within: fact.visibility ? undefined : module.namespace,
  }),
);

const opaqueIn = memoize(
  (module: Module) =>
    new WordSearch(module.items.opaque.map((fact) => ({ fact, module, text: module.file.slice(fact) }))),
);

/** What a macro writes stands where the call does. */
export function inSourceOrder(a: Declared<Span>, b: Declared<Span>): number {
  const offsetsOf = ({ fact, module }: Declared<Span>): number[] => [
    ...(module.expansion ? offsetsOf(module.expansion) : []),
    fact.start,
  ];
  const [first, second] = [offsetsOf(a), offsetsOf(b)];
  const differing = first.findIndex((offset, index) => offset !== second[index]);
  return (
    compareTexts(a.module.file.path, b.module.file.path) || (first[differing] ?? 0) - (second[differing] ?? 0)
  );
}
