// Finds the module that a `mod` item stands for, and its file, by the rules of the Rust reference.

import { MultiMap } from "../../collections.js";
import { isTestOnly } from "../cargo/builds.js";
import { folderOf, joinPath } from "../cargo/paths.js";
import type { Cfg } from "../syntax/cfg.js";
import type { ModuleFact, Span } from "../syntax/facts.js";
import { eitherOf } from "./module-items.js";
import { Module } from "./module.js";

/** The files that `mod name;` may mean where the module's own folder is `ownFolder`. */
function conventionalPaths(ownFolder: string): string[] {
  return [`${ownFolder}.rs`, `${ownFolder}/mod.rs`];
}

/** The modules below one parent. Those that it spells out are known before any of its macro calls is looked at. */
export class ChildModules {
  private readonly byLine = new Map<Span, Module[]>();
  private readonly byName = new MultiMap<string, Module>();

  constructor(private readonly parent: Module) {
    const { inMacro } = parent.placement;
    parent.written.modules.forEach((fact) => this.declaredBy(inMacro ? { ...fact, inMacro } : fact));
  }

  /** More than one, where `cfg_attr` chooses the path. */
  declaredBy(fact: ModuleFact): readonly Module[] {
    let children = this.byLine.get(fact.nameSpan);
    if (!children) {
      children = childrenFor(this.parent, fact, this.byName.get(fact.name));
      children.forEach((child) => this.byName.add(fact.name, child));
      this.byLine.set(fact.nameSpan, children);
    }
    return children;
  }
}

/** `siblings` are the parent's earlier modules of the same name. */
function childrenFor(parent: Module, declaration: ModuleFact, siblings: readonly Module[]): Module[] {
  const { crate, placement } = parent;
  const outerCfg = [...parent.cfg, ...declaration.cfg];
  const pathBase = parent.namespace.placement.items ? placement.folder : folderOf(parent.file.path);
  const explicit = declaration.attributes
    .filter(({ name }) => name === "path")
    .map(({ input, cfg }) => ({ path: joinPath(pathBase, input.replace(/^r?#*"|"#*$/g, "")), cfg }));
  const ownFolder = joinPath(placement.folder, declaration.name);
  if (declaration.items) {
    const { items, inMacro } = declaration;
    const folder = explicit[0]?.path ?? ownFolder;
    return [new Module(crate, parent.file, { parent, declaration, outerCfg, items, inMacro, folder })];
  }

  const candidates = explicit.map(({ path, cfg }) => ({ path, cfg, folder: folderOf(path) }));
  if (explicit.every(({ cfg }) => cfg.length)) {
    const cfg: readonly Cfg[] = explicit.length
      ? [{ kind: "not", operands: explicit.flatMap((entry) => entry.cfg) }]
      : [];
    candidates.push(...conventionalPaths(ownFolder).map((path) => ({ path, cfg, folder: ownFolder })));
  }
  const children: Module[] = [];
  let isFound = false;
  for (const { path, cfg, folder } of candidates) {
    const twin = siblings.find((sibling) => !sibling.placement.items && sibling.file.path === path);
    const file = twin ? undefined : crate.tree.mount(path, parent);
    isFound ||= !!(twin ?? file);
    if (twin) {
      declareAgain(twin, declaration, [...declaration.cfg, ...cfg]);
    } else if (file) {
      children.push(
        new Module(crate, file, { parent, declaration, outerCfg: [...outerCfg, ...cfg], folder }),
      );
    }
  }
  if (!isFound && candidates[0] && !isTestOnly(outerCfg)) {
    crate.tree.addMissing(candidates[0].path, parent.writtenFile);
  }
  return children;
}

/** `#[cfg(a)] pub mod x; #[cfg(not(a))] mod x;` is one module. As two, each of its types would have two meanings. */
function declareAgain({ placement, parent }: Module, again: ModuleFact, conditions: readonly Cfg[]): void {
  const outer = parent?.cfg ?? [];
  const cfg = eitherOf([placement.outerCfg.slice(outer.length), conditions]);
  const first = placement.declaration ?? again;
  const wasPub =
    first.visibility === "pub" ? [placement.pubCfg ?? placement.outerCfg.slice(outer.length)] : [];
  placement.pubCfg = eitherOf(again.visibility === "pub" ? [...wasPub, conditions] : wasPub);
  placement.outerCfg = [...outer, ...cfg];
  placement.declaration = {
    ...first,
    cfg,
    visibility: again.visibility === "pub" ? "pub" : first.visibility,
  };
}
