// A scope of items: a file, an inline module, a function body that declares some, or what one macro call writes.
// It is parsed when its contents are first asked for, and a macro call in it is expanded when a name may depend on it.

import { groupBy, MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Cfg } from "../syntax/cfg.js";
import type { ImportFact, Items, MacroDefinitionFact, ModuleFact, Span } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { containsOffset } from "../syntax/spans.js";
import { CallIndex } from "./call-index.js";
import type { Crate } from "./crate.js";
import { type ConstantDef, declarationOf, type FunctionDef, type LocalDef, valuesIn } from "./declared.js";
import type { ItemCall } from "./item-calls.js";
import { hasMacroUse } from "./macro-resolver.js";
import { ChildModules } from "./module-children.js";
import { collectItems } from "./module-items.js";

const valuesByName = memoize((module: Module) => groupBy(valuesIn(module), ({ fact }) => fact.name));

/** What a module adds to the textual scope of macros. */
interface MacroScope {
  definitions: MultiMap<string, MacroDefinitionFact>;
  /** Its `#[macro_use]` modules, and its calls that may define macros. */
  providers: { start: number; modules(): readonly Module[] }[];
}

interface Contents {
  items: Items;
  defs: MultiMap<string, LocalDef>;
  imports: MultiMap<string, ImportFact>;
  children: Module[];
  calls: CallIndex;
  macroScope: MacroScope;
}

export interface Placement {
  parent?: Module;
  declaration?: ModuleFact;
  /** For a function body that declares items: its extent. Names that it lacks come from the parent. */
  block?: Span;
  /** For an expansion: the call in the parent. Its names are the parent's. */
  call?: ItemCall;
  /** For an inline module or a block. */
  items?: Items;
  /** It stands in the input of this macro, which we cannot expand. */
  inMacro?: string;
  /** The condition on the module as seen from outside. */
  outerCfg: readonly Cfg[];
  /** For a module that is declared twice: the conditions under which it is `pub`, if it ever is. */
  pubCfg?: readonly Cfg[];
  /** Where the files of its `mod name;` lines are. */
  folder: string;
}

/** The keywords that bring a name into the namespace of types. */
const DECLARING_KEYWORDS = ["struct", "enum", "union", "trait", "type", "mod", "use"];
const VALUE_KEYWORDS = ["fn", "const", "static"];

export class Module {
  readonly kind = "module";
  /** Such as `crate::net::tcp`. */
  readonly path: string;
  /** What `self` means here, and what privacy goes by: the nearest module that is neither a block nor an expansion. */
  readonly named: Module;
  /** Where its names live: itself, or for an expansion the module or block that the call is in. */
  readonly namespace: Module;
  /** The innermost macro call that wrote it, if one did. `file` is then the text of that expansion. */
  readonly expansion?: ItemCall;
  /** The file in the repository: `file`, or that of the outermost call. */
  readonly writtenFile: SourceFile;
  private loaded?: Contents;
  private knownCfg?: readonly Cfg[];
  private knownModules?: ChildModules;
  private knownGlobs?: readonly ImportFact[];

  constructor(
    readonly crate: Crate,
    readonly file: SourceFile,
    readonly placement: Placement,
  ) {
    const { parent, declaration, block, call, items } = placement;
    const outerPath = parent?.path ?? "crate";
    this.path = declaration ? `${outerPath}::${declaration.name}` : outerPath;
    this.named = parent && (block || call) ? parent.named : this;
    this.namespace = parent && call ? parent.namespace : this;
    this.expansion = call ?? (items && parent?.expansion);
    this.writtenFile = this.expansion?.module.writtenFile ?? file;
  }

  get parent(): Module | undefined {
    return this.placement.parent;
  }

  /** Its offset in the parent's file. */
  get startInParent(): number {
    const { declaration, block, call } = this.placement;
    return (declaration ?? block ?? call?.fact)?.start ?? 0;
  }

  /** Itself and those around it, innermost first. */
  get ancestry(): Module[] {
    const modules: Module[] = [this];
    for (let outer = this.parent; outer; outer = outer.parent) {
      modules.push(outer);
    }
    return modules;
  }

  isWithin(other: Module): boolean {
    let scope: Module | undefined = this.parent;
    while (scope && scope !== other) {
      scope = scope.parent;
    }
    return this === other || scope !== undefined;
  }

  /** As the file has them, before any macro is looked at. */
  get written(): Items {
    return this.placement.items ?? this.file.facts.items;
  }

  /** With those that macros pass on. What macros write is in the expansions of {@link calls}. */
  get items(): Items {
    return this.load().items;
  }

  get cfg(): readonly Cfg[] {
    return (this.knownCfg ??= [...this.placement.outerCfg, ...this.written.inner.cfg]);
  }

  /** Its modules and blocks, without expansions. */
  get children(): readonly Module[] {
    return this.load().children;
  }

  /** Its macro calls that do more than pass items on, those inside impls included. */
  get calls(): readonly ItemCall[] {
    return this.load().calls.all;
  }

  get childModules(): ChildModules {
    return (this.knownModules ??= new ChildModules(this));
  }

  get macroScope(): MacroScope {
    return this.load().macroScope;
  }

  /** With those that its macro calls write. */
  get defs(): LocalDef[] {
    return this.withExpansions(DECLARING_KEYWORDS).flatMap((part) => part.ownDefs);
  }

  /** Without those that its macro calls write. */
  get ownDefs(): LocalDef[] {
    return [...this.load().defs.groups()].flat();
  }

  /** With those that its macro calls write. */
  get imports(): ImportFact[] {
    return this.withExpansions(["use"]).flatMap((part) => [...part.load().imports.groups()].flat());
  }

  defsNamed(name: string): readonly LocalDef[] {
    return gather(this.namespace.partsDeclaring(name), (part) => part.load().defs.get(name));
  }

  valuesNamed(name: string): readonly (FunctionDef | ConstantDef)[] {
    const parts = this.namespace.withExpansions([name], VALUE_KEYWORDS);
    return gather(parts, (part) => valuesByName(part).get(name));
  }

  /** `*` gives the globs. */
  importsNamed(name: string): readonly ImportFact[] {
    const { namespace } = this;
    const among = (parts: readonly Module[]): readonly ImportFact[] =>
      gather(parts, (part) => part.load().imports.get(name));
    return name === "*"
      ? (namespace.knownGlobs ??= among(namespace.withExpansions(["use"])))
      : among(namespace.partsDeclaring(name));
  }

  /** The innermost block at this offset that declares items, or this module. */
  scopeAt(offset: number): Module {
    const inner = this.children.find(({ placement: { block } }) => block && containsOffset(block, offset));
    return inner?.scopeAt(offset) ?? this;
  }

  private partsDeclaring(name: string): Module[] {
    const { defs, imports, calls } = this.load();
    // A name that is declared in every build cannot be declared again.
    const isSettled =
      !calls.all.length ||
      defs.get(name).some((def) => declarationOf(def)?.cfg.length === 0) ||
      imports.get(name).some(({ cfg }) => cfg.length === 0);
    return isSettled ? [this] : this.withExpansions([name]);
  }

  /** Itself, and the expansions in it, at any depth, that have one of the words and may have one of the keywords. */
  private withExpansions(words: readonly string[], keywords = DECLARING_KEYWORDS): Module[] {
    const parts: Module[] = [this];
    for (const part of parts) {
      if (!part.calls.length) {
        continue;
      }
      const calls = new Set(words.flatMap((word) => part.load().calls.mayWrite(word)));
      for (const call of calls) {
        if (!call.impl && keywords.some((keyword) => call.mayWrite(keyword))) {
          parts.push(...(call.expansions ?? []));
        }
      }
    }
    return parts;
  }

  load(): Contents {
    if (this.loaded) {
      return this.loaded;
    }
    const { written, crate } = this;
    const contents: Contents = {
      items: written,
      defs: new MultiMap(),
      imports: new MultiMap(),
      children: [],
      calls: new CallIndex(() => crate.definitions),
      macroScope: { definitions: new MultiMap(), providers: [] },
    };
    // Resolving a macro call reads the conditions and the macro scope, as far as the text before the call gives it.
    this.loaded = contents;
    contents.items = collectItems(this, {
      onModule: (fact) => this.addModule(fact, contents),
      onOpaque: (fact) =>
        fact.kind === "macro-definition" && contents.macroScope.definitions.add(fact.name, fact),
      onCall: (call) => this.addCall(call, contents),
    });
    this.addNames(contents);
    crate.register(this);
    return contents;
  }

  private addModule(fact: ModuleFact, { defs, children, macroScope }: Contents): void {
    for (const child of this.childModules.declaredBy(fact)) {
      defs.add(fact.name, child);
      children.push(child);
      if (hasMacroUse(child)) {
        macroScope.providers.push({ start: fact.start, modules: () => [child] });
      }
    }
  }

  private addCall(call: ItemCall, { calls, macroScope }: Contents): void {
    calls.add(call);
    if (!call.impl && call.mayWrite("macro_rules")) {
      macroScope.providers.push({ start: call.fact.start, modules: () => call.expansions ?? [] });
    }
  }

  private addNames({ items, defs, imports, children }: Contents): void {
    const { cfg } = this;
    items.types.forEach((fact) => defs.add(fact.name, { kind: "type", fact, module: this }));
    items.traits.forEach((fact) => defs.add(fact.name, { kind: "trait", fact, module: this }));
    items.aliases.forEach((fact) => defs.add(fact.name, { kind: "alias", fact, module: this }));
    // An expansion's imports are followed from the module around it, so they carry the conditions on the call.
    const isExpansion = this.namespace !== this;
    for (const fact of items.imports) {
      imports.add(fact.name, isExpansion ? { ...fact, cfg: [...cfg, ...fact.cfg] } : fact);
    }
    for (const block of items.blocks) {
      const { folder } = this.placement;
      const outerCfg = [...cfg, ...block.cfg];
      const placement = { parent: this, block, items: block.items, outerCfg, folder, inMacro: block.inMacro };
      children.push(new Module(this.crate, this.file, placement));
    }
  }
}

/** `flatMap`, without its cost in the usual case of one module. Names are looked up by the hundred thousand. */
function gather<Found>(parts: readonly Module[], find: (part: Module) => readonly Found[]): readonly Found[] {
  return parts.length === 1 ? find(parts[0] as Module) : parts.flatMap(find);
}
