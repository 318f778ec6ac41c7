// A macro call that stands where items or members do. It is expanded when something first asks what it writes, and
// the result is parsed later still, as a module of its own whose names belong to the module around the call.

import { getOrMake, memoize } from "../../memo.js";
import { Budget, CannotExpand, macroLimits, orUndefined, OutOfBudget } from "../macros/limits.js";
import { isItemList, type PassedItem, passedItems } from "../macros/pass-through.js";
import { type ExpandedText, render } from "../macros/render.js";
import { type Group, readTrees, type Tree } from "../macros/token-trees.js";
import type { Cfg } from "../syntax/cfg.js";
import type { FileFacts, ImplFact, MacroCallFact, Span } from "../syntax/facts.js";
import { choosesBranch } from "../syntax/macro-items.js";
import { SourceFile } from "../syntax/source-file.js";
import { conditionsOnEachItem, type ExpandedTrees, expandToTrees } from "./expand-call.js";
import type { MacroDefinition } from "./macro-resolver.js";
import { Module } from "./module.js";
import { mentions, offsetsOfWord } from "./word-search.js";

/** A file's calls are expanded at the base, at the head and in each round, mostly to the same text. */
const factsByExpansion = memoize<SourceFile, Map<string, FileFacts>>(() => new Map());

/** The text of an expansion. It has the path of the call's file, and gives positions in that file. */
export class ExpansionFile extends SourceFile {
  constructor(
    readonly call: ItemCall,
    readonly expanded: ExpandedText,
    /** The part of the limits that the calls in it have between them. */
    readonly share: number,
  ) {
    super(call.module.file.path, new TextEncoder().encode(expanded.text), (text, extract) => {
      const known = factsByExpansion(call.module.writtenFile);
      const facts = known.get(text) ?? extract(text);
      known.set(text, facts);
      return facts;
    });
  }

  /** How many expansions it is inside of, itself included. */
  get depth(): number {
    const { file } = this.call.module;
    return file instanceof ExpansionFile ? file.depth + 1 : 1;
  }

  override position(offset: number): { line: number; column: number } {
    return this.call.module.file.position(this.expanded.inputOffsetOf(offset) ?? this.call.fact.start);
  }
}

export class ItemCall {
  private knownSource?: { text: string };
  private trees?: ExpandedTrees[] | "failed";
  private modules?: Module[] | "failed";

  constructor(
    readonly fact: MacroCallFact,
    readonly module: Module,
    /** The impl whose members it writes. */
    readonly impl?: ImplFact,
  ) {}

  /**
   * An inherent impl can be split, so the members that a call writes go into a block of their own. A trait impl
   * cannot: one call stands for all in it, and expands to the whole impl.
   */
  get replacesImpl(): boolean {
    return this.impl?.trait !== undefined;
  }

  /** One module for each definition that a `cfg` may choose; `undefined` if the call cannot be expanded. */
  get expansions(): readonly Module[] | undefined {
    this.modules ??= this.attempt(() => this.createModules()) ?? "failed";
    return this.modules === "failed" ? undefined : this.modules;
  }

  /** Whether the word is in {@link source}, or in the definition of its macro or of one that this calls. */
  mayWrite(word: string): boolean {
    return this.module.crate.definitions.writing(word).has(this.fact.name) || mentions(this.source, word);
  }

  /** What the expansion is made from, apart from the definitions that stand in files under their own names. */
  get source(): { text: string } {
    return (this.knownSource ??= { text: this.findSource() });
  }

  private findSource(): string {
    const { fact, impl, module } = this;
    const { file, crate } = module;
    const renamed = crate.definitions.named(fact.name).length ? [] : this.resolve(fact.path, fact);
    const around = impl ? [file.slice(this.replacesImpl ? impl : impl.header)] : [];
    return [file.slice(fact), ...around, ...renamed.map(({ text }) => text.file.slice(text.body))].join(" ");
  }

  /** The items of the input, if the macro does no more than pass them on. One may be passed on more than once. */
  passedItems(): PassedItem[] | undefined {
    const twins = this.resolve(this.fact.path, this.fact);
    const gates = twins.map(({ text }) => conditionsOnEachItem(text));
    if (twins.length && gates.every((gate) => gate !== undefined)) {
      return twins.map(({ cfg }, at) => ({ ...this.fact.input, cfg: [...cfg, ...(gates[at] ?? [])] }));
    }
    const budget = new Budget(this.share);
    const passed = orUndefined(() =>
      this.expandedTrees().map(({ trees, cfg }) =>
        passedItems(trees, budget)?.map((item) => ({ ...item, cfg: [...cfg, ...item.cfg] })),
      ),
    );
    return passed?.every((items) => items !== undefined) ? passed.flat() : undefined;
  }

  /** Whether the input has the shape of a list of items, which is much cheaper to see than to parse it. */
  get takesItems(): boolean {
    return orUndefined(() => isItemList(this.read(this.fact.input), new Budget())) ?? false;
  }

  /** The calls of one macro in a file share the limits, so that many of them cost no other macro anything. */
  private get share(): number {
    const { file } = this.module;
    const whole = file instanceof ExpansionFile ? file.share : macroLimits.callsAtFullSize;
    return Math.min(1, whole / timesNamedIn(file, this.fact.name));
  }

  private attempt<Result>(work: () => Result): Result | undefined {
    return orUndefined(work, (error) => {
      if (error instanceof OutOfBudget) {
        this.module.crate.pkg.workspace.addTooLargeCall(this);
      }
    });
  }

  private read(span: Span): Tree[] {
    return readTrees({ text: this.module.file.text, role: "input" }, span);
  }

  private resolve(path: readonly string[], { start, cfg }: MacroCallFact): MacroDefinition[] {
    return this.module.crate.pkg.workspace.resolveMacro(this.module, path, {
      start,
      cfg: [...(this.impl?.cfg ?? []), ...cfg],
    });
  }

  private expand(call: MacroCallFact): ExpandedTrees[] {
    const { module } = this;
    if (module.file instanceof ExpansionFile && module.file.depth >= macroLimits.nestedExpansions) {
      throw new CannotExpand("expansions nest too deeply");
    }
    return expandToTrees(
      (path) => this.resolve(path, call),
      call.path,
      () => this.read(call.input),
      new Budget(this.share),
    );
  }

  private expandedTrees(): ExpandedTrees[] {
    this.trees ??= this.attempt(() => this.expand(this.fact)) ?? "failed";
    if (this.trees === "failed") {
      throw new CannotExpand("the call has no expansion");
    }
    return this.trees;
  }

  private createModules(): Module[] {
    const { module, impl, fact } = this;
    if (choosesBranch(fact.name)) {
      throw new CannotExpand("its branches are read where they stand, also if the crate defines the macro");
    }
    const twins = impl && this.replacesImpl ? [this.wholeImpl(impl)] : this.expandedTrees();
    const budget = new Budget(
      Math.min(1, this.share * (this.replacesImpl ? (impl?.macroCalls.length ?? 1) : 1)),
    );
    const outerCfg: readonly Cfg[] = [
      ...module.cfg,
      ...(impl?.cfg ?? []),
      ...(this.replacesImpl ? [] : fact.cfg),
    ];
    this.trees = undefined;
    return twins.map(({ trees, cfg }) => {
      const items = impl && !this.replacesImpl ? this.inImpl(impl, trees) : trees;
      const file = new ExpansionFile(this, render(items, budget), this.share / twins.length);
      const { folder } = module.placement;
      return new Module(module.crate, file, {
        parent: module,
        call: this,
        outerCfg: [...outerCfg, ...cfg],
        folder,
      });
    });
  }

  private inImpl({ leadStart, body }: ImplFact, members: Tree[]): Tree[] {
    const source = { text: "{}", role: "definition" } as const;
    const [braces] = readTrees(source, { start: 0, end: source.text.length }) as [Group];
    return [...this.read({ start: leadStart, end: body.start }), { ...braces, trees: members }];
  }

  private wholeImpl(impl: ImplFact): ExpandedTrees {
    const trees = this.read({ start: impl.leadStart, end: impl.end });
    const body = trees.pop() as Group;
    const members: Tree[] = [];
    const calls = new Map(impl.macroCalls.map((call) => [call.input.start, call]));
    for (const tree of body.trees) {
      const call = tree.kind === "group" ? calls.get(tree.open.end) : undefined;
      if (!call) {
        members.push(tree);
        continue;
      }
      const [only, other] = this.expand(call);
      // Takes back the macro's path and the `!`.
      members.length = Math.max(0, members.length - call.path.length * 2);
      if (!only || other || call.cfg.length) {
        throw new CannotExpand("a `cfg` decides what the members of a trait impl are");
      }
      only.trees.forEach((member) => members.push(member));
    }
    return { trees: [...trees, { ...body, trees: members }], cfg: [] };
  }
}

const countsIn = memoize<SourceFile, Map<string, number>>(() => new Map());

/** By the word, as some calls stand in the input of others, which may never be parsed. */
function timesNamedIn(file: SourceFile, macro: string): number {
  // An expansion could call a thousand macros for one call in the source, so there all calls count.
  const count = (): number =>
    file instanceof ExpansionFile ? file.text.split("!").length - 1 : offsetsOfWord(file.text, macro).length;
  return getOrMake(countsIn(file), macro, () => Math.max(1, count()));
}
