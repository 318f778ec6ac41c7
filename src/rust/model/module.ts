import { isTestOnly, type Cfg } from "../cfg.js";
import type { AliasFact, ImportFact, Items, ModuleFact, Span, TraitFact, TypeFact } from "../facts.js";
import { joinPath, folderOf } from "../paths.js";
import { MultiMap } from "../collections.js";
import type { SourceFile } from "../source-file.js";
import type { Crate } from "./crate.js";

/** A fact, and the module that its names are resolved in. */
export interface Declared<Fact> {
  fact: Fact;
  module: Module;
}

export type TypeDef = Declared<TypeFact> & { kind: "type" };
export type TraitDef = Declared<TraitFact> & { kind: "trait" };
export type AliasDef = Declared<AliasFact> & { kind: "alias" };
export type LocalDef = TypeDef | TraitDef | AliasDef | Module;

export function cfgOf({ fact, module }: Declared<{ cfg: Cfg[] }>): Cfg[] {
  return fact.cfg.length ? [...module.cfg, ...fact.cfg] : module.cfg;
}

interface Contents {
  items: Items;
  cfg: Cfg[];
  defs: MultiMap<string, LocalDef>;
  imports: MultiMap<string, ImportFact>;
  children: Module[];
}

interface Placement {
  parent?: Module;
  declaration?: ModuleFact;
  /** For a function body that declares items: its extent. Names that it lacks come from the parent. */
  block?: Span;
  /** For an inline module or a block. */
  items?: Items;
  /** The condition on the module as seen from outside. */
  outerCfg: Cfg[];
  /** Where the files of its `mod name;` lines are. */
  folder: string;
}

/** Its file is parsed only when its contents are asked for. */
export class Module {
  readonly kind = "module";
  private loaded?: Contents;

  constructor(
    readonly crate: Crate,
    readonly file: SourceFile,
    readonly placement: Placement,
  ) {}

  get parent(): Module | undefined {
    return this.placement.parent;
  }

  /** Such as `crate::net::tcp`. */
  get path(): string {
    const { parent, declaration } = this.placement;
    return !parent ? "crate" : declaration ? `${parent.path}::${declaration.name}` : parent.path;
  }

  /** What `self` means here: the nearest module that is not a block. */
  get named(): Module {
    return this.placement.block && this.parent ? this.parent.named : this;
  }

  /** Itself and those around it, innermost first. */
  get ancestry(): Module[] {
    return [this, ...(this.parent?.ancestry ?? [])];
  }

  get items(): Items {
    return this.load().items;
  }

  get cfg(): Cfg[] {
    return this.load().cfg;
  }

  get children(): readonly Module[] {
    return this.load().children;
  }

  get defs(): LocalDef[] {
    return [...this.load().defs.groups()].flat();
  }

  defsNamed(name: string): readonly LocalDef[] {
    return this.load().defs.get(name);
  }

  importsNamed(name: string): readonly ImportFact[] {
    return this.load().imports.get(name);
  }

  /** The innermost block at this offset that declares items, or this module. */
  scopeAt(offset: number): Module {
    const isAround = (block?: Span): boolean => !!block && block.start <= offset && offset < block.end;
    return this.children.find((child) => isAround(child.placement.block))?.scopeAt(offset) ?? this;
  }

  load(): Contents {
    if (this.loaded) {
      return this.loaded;
    }
    const items = this.placement.items ?? this.file.facts.items;
    const cfg = [...this.placement.outerCfg, ...items.inner.cfg];
    const contents: Contents = { items, cfg, defs: new MultiMap(), imports: new MultiMap(), children: [] };
    this.loaded = contents;
    for (const fact of items.types) {
      contents.defs.add(fact.name, { kind: "type", fact, module: this });
    }
    for (const fact of items.traits) {
      contents.defs.add(fact.name, { kind: "trait", fact, module: this });
    }
    for (const fact of items.aliases) {
      contents.defs.add(fact.name, { kind: "alias", fact, module: this });
    }
    for (const fact of items.imports) {
      contents.imports.add(fact.name, fact);
    }
    for (const fact of items.modules) {
      for (const child of this.childrenFor(fact)) {
        contents.defs.add(fact.name, child);
        contents.children.push(child);
      }
    }
    for (const block of items.blocks) {
      const placement = {
        parent: this,
        block,
        items: block.items,
        outerCfg: [...cfg, ...block.cfg],
        folder: this.placement.folder,
      };
      contents.children.push(new Module(this.crate, this.file, placement));
    }
    this.crate.register(this);
    return contents;
  }

  /** More than one, where `cfg_attr` chooses the path. */
  private childrenFor(declaration: ModuleFact): Module[] {
    const { folder } = this.placement;
    const common = { parent: this, declaration, outerCfg: [...this.cfg, ...declaration.cfg] };
    const pathBase = this.placement.items ? folder : folderOf(this.file.path);
    const explicit = declaration.attributes
      .filter(({ name }) => name === "path")
      .map(({ input, cfg }) => ({ path: joinPath(pathBase, input.replace(/^r?#*"|"#*$/g, "")), cfg }));
    const ownFolder = joinPath(folder, declaration.name);
    if (declaration.items) {
      const placement = { ...common, items: declaration.items, folder: explicit[0]?.path ?? ownFolder };
      return [new Module(this.crate, this.file, placement)];
    }

    const candidates = explicit.map(({ path, cfg }) => ({ path, cfg, folder: folderOf(path) }));
    if (explicit.every(({ cfg }) => cfg.length)) {
      const cfg: Cfg[] = explicit.length
        ? [{ kind: "not", operands: explicit.flatMap((entry) => entry.cfg) }]
        : [];
      for (const path of [`${ownFolder}.rs`, `${ownFolder}/mod.rs`]) {
        candidates.push({ path, cfg, folder: ownFolder });
      }
    }
    const children = candidates.flatMap(({ path, cfg, folder: childFolder }) => {
      const file = this.crate.mount(path, this);
      return file
        ? [
            new Module(this.crate, file, {
              ...common,
              outerCfg: [...common.outerCfg, ...cfg],
              folder: childFolder,
            }),
          ]
        : [];
    });
    if (!children.length && candidates[0] && !isTestOnly(common.outerCfg)) {
      this.crate.missingModules.push({ path: candidates[0].path, declaredIn: this.file });
    }
    return children;
  }
}
