// One crate: its module tree, and indexes of what is declared in it. Each query first parses the files and expands the
// macro calls that may have the name it asks about. So it gives what it would give with all of them read, at a cost
// that follows the question.

import { closure, MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { TargetKind } from "../cargo/manifest.js";
import { folderOf } from "../cargo/paths.js";
import { TEST } from "../syntax/cfg.js";
import type { ImplFact, OpaqueFact } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { containsWord } from "../syntax/tokens.js";
import { headOf, lastSegment, pathsIn, plainName } from "../syntax/type-refs.js";
import { CallIndex } from "./call-index.js";
import { modulesWrittenBy, withInlineModules } from "./contents.js";
import {
  CrateLoader,
  mayHideImplFor,
  type MentionPlace,
  type NamingPlace,
  type TraitKind,
} from "./crate-loader.js";
import { DefinitionIndex, type DefinitionText } from "./definition-index.js";
import type { ItemCall } from "./item-calls.js";
import { type MissingModule, ModuleTree } from "./module-tree.js";
import { type Declared, Module, type TraitDef, type TypeDef } from "./module.js";
import type { Package } from "./package.js";
import { mayMean, nameDeclared, type SoughtName } from "./sought-name.js";
import { WordSearch, wordsIn } from "./word-search.js";

/** One declaration, or by a name all that have it. The first is quicker, as its namesakes are left unparsed. */
type Subject = TypeDef | TraitDef | string;

type Index<Fact> = MultiMap<string, Declared<Fact>>;

const TYPE_KEYWORDS = ["struct", "enum", "union", "impl"];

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
  private readonly otherNames = new MultiMap<string, Declared<SoughtName>>();
  private readonly aliasesByPart = new MultiMap<string, Declared<SoughtName>>();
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

  /** Of those, at least the ones that have a type or an impl. Many macros write only functions, such as tests. */
  modulesWithTypesIn(file: SourceFile): Module[] {
    return this.modulesWithWordsIn(file, TYPE_KEYWORDS);
  }

  /** Of those, at least the ones that have one of the words. */
  modulesWithWordsIn(file: SourceFile, words: readonly string[]): Module[] {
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

  /** Those of the files and expansions that may have one of the names in such a place. */
  modulesMentioning(names: readonly SoughtName[], place: MentionPlace = "anywhere"): Module[] {
    const mentions = names.map((sought) => this.loader.loadMentions(sought, place));
    const files = new Set(mentions.flatMap((found) => found.files));
    const expansions = new Set(mentions.flatMap((found) => found.expansions));
    return [
      ...[...files].flatMap((file) => this.tree.modulesIn(file)),
      ...[...expansions].filter(({ expansion }) => !expansion?.replacesImpl).flatMap(withInlineModules),
    ];
  }

  /** The name, and every name that `use .. as` or a type alias may give the same thing. */
  namesFor(subject: Subject): SoughtName[] {
    return this.namesFound(this.soughtFor(subject), "naming");
  }

  /** Those names, and the aliases that hold it, such as `type Shared = Arc<Name>`. */
  namesHolding(subject: Subject): SoughtName[] {
    return closure([this.soughtFor(subject)], (known) => [
      ...this.namesFound(known, "naming"),
      ...this.listedUnder(known, this.aliasesByPart).map(({ fact }) => fact),
    ]);
  }

  /** Candidates, by name alone. */
  implsForTypeNamed(subject: Subject): Declared<ImplFact>[] {
    return this.implsUnder(this.namesFor(subject), this.implsByType);
  }

  implsOfTraitNamed(subject: Subject): Declared<ImplFact>[] {
    return this.implsUnder(this.namesFor(subject), this.implsByTrait);
  }

  /** Of those, at least the ones for references and for types of other crates. */
  foreignImplsOfTraitNamed(subject: Subject): Declared<ImplFact>[] {
    return this.implsUnder(this.namesFound(this.soughtFor(subject), "foreignNaming"), this.implsByTrait);
  }

  /** Those for every type. A trait may have hundreds of others, which stay unparsed. */
  blanketImplsOfTraitNamed(subject: Subject): Declared<ImplFact>[] {
    const names = this.namesFound(this.soughtFor(subject), "blanketNaming");
    return this.implsUnder(names, this.implsByTrait).filter(({ fact }) =>
      fact.generics.params.some(({ name }) => name === plainName(fact.selfType)),
    );
  }

  /** With `with blanket impls`, any trait that has none may be missing. */
  traitsWithFunction(name: string, which: TraitKind = "all"): readonly TraitDef[] {
    this.loader.loadTraitsWith(name, which);
    return this.traitsByFunction.get(name);
  }

  /** In any scope. */
  macrosNamed(name: string): readonly DefinitionText[] {
    return this.definitions.named(name);
  }

  /** The macro definitions, broken code and calls that cannot be expanded, which have the name or another for it. */
  opaqueMentioning(
    subject: Subject,
    place: "hidden impls" | "anywhere" = "anywhere",
  ): Declared<OpaqueFact>[] {
    const names = this.namesFor(subject);
    names.forEach((known) => this.loader.loadMentions(known, place));
    for (const opaque of this.opaqueToIndex.splice(0)) {
      wordsIn(opaque.module.file.slice(opaque.fact)).forEach((word) => this.opaqueByWord.add(word, opaque));
    }
    const isInPlace = (text: string, known: string): boolean =>
      containsWord(text, known) && (place === "anywhere" || mayHideImplFor(known, { text }));
    return [...new Set(names.flatMap((known) => this.listedUnder(known, this.opaqueByWord)))].filter(
      ({ fact, module }) =>
        names.some(({ name }) => isInPlace(module.file.slice(fact), name)) && !this.isExpanded(fact),
    );
  }

  /** For {@link Module}: indexes one that was just parsed. */
  register(module: Module): void {
    const { impls, imports, aliases, opaque } = module.items;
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
        this.otherNames.add(path.at(-1) ?? "", { fact: nameDeclared(fact, module), module });
      }
    }
    for (const fact of aliases) {
      const alias = { fact: nameDeclared(fact, module), module };
      this.otherNames.add(headOf(fact.target)?.segments.at(-1) ?? "", alias);
      pathsIn(fact.target).forEach((part) => this.aliasesByPart.add(lastSegment(part), alias));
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

  private implsUnder(names: readonly SoughtName[], index: Index<ImplFact>): Declared<ImplFact>[] {
    const impls = new Set(names.flatMap((known) => this.listedUnder(known, index)));
    return [...impls].filter(({ fact }) => !this.isExpanded(fact));
  }

  /** The index also has what other questions have had parsed, which must not change the answer to this one. */
  private listedUnder<Fact>(sought: SoughtName, index: Index<Fact>): Declared<Fact>[] {
    const isWrittenByMacro = ({ expansion }: Module): boolean =>
      !!expansion && this.definitions.writing(sought.name).size > 0;
    return index
      .get(sought.name)
      .filter(({ module }) => mayMean(module.writtenFile, sought, this.tree) || isWrittenByMacro(module));
  }

  private soughtFor(subject: Subject): SoughtName {
    if (typeof subject === "string") {
      return { name: subject };
    }
    const { fact, module } = subject;
    return module.crate === this ? nameDeclared(fact, module) : { name: fact.name };
  }

  private namesFound(sought: SoughtName, place: NamingPlace): SoughtName[] {
    return closure([sought], (known) => {
      this.loader.loadNaming(known, place);
      return this.listedUnder(known, this.otherNames).map(({ fact }) => fact);
    });
  }
}
