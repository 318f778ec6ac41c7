// Compares what importable paths lead to on both sides: what comes and goes, what is renamed, and the items that stand
// in modules. Nothing inside a module that comes or goes is listed.

import { MultiMap } from "../../../collections.js";
import { code } from "../../../rules/wording.js";
import { type ApiPath, isImportable, pathsTo, publicPathsOf } from "../../../rust/api/all-paths.js";
import {
  attributesOn,
  type Export,
  exportedNames,
  exportsAt,
  exportsInside,
  isExternal,
} from "../../../rust/api/listing.js";
import { hasAttribute } from "../../../rust/api/stability.js";
import type { TraitDef, TypeDef } from "../../../rust/load/declared.js";
import type { Module } from "../../../rust/load/module.js";
import { type Resolution, sameDef } from "../../../rust/names/defs.js";
import type { Cfg } from "../../../rust/syntax/cfg.js";
import type { BySide, Side } from "../../task.js";
import type { Crossing } from "./crossing.js";
import { judgeGate } from "./gates.js";
import {
  addressOf,
  crateOf,
  declaredName,
  homeOf,
  judgeItems,
  OTHER_ITEM,
  show,
  showDef,
} from "./item-table.js";
import { supplierOfMacro, supplierOfName, withGlobSources } from "./suppliers.js";
import { ADDED, HIDDEN, nowNamed, removal } from "./verdict.js";
import { type Context, inSameBuilds } from "./versions.js";

type Holders = BySide<Export & { def: Module }>;

export class PathComparison {
  /** The types and traits that a path leads to on both sides. */
  readonly pairs: BySide<TypeDef | TraitDef>[] = [];
  private readonly entered = new MultiMap<Module, Module>();
  private readonly compared = new MultiMap<unknown, unknown>();

  /** `followsMembers`: what another package of the workspace changes counts for one that re-exports it, too. */
  constructor(
    private readonly context: Context,
    private readonly followsMembers: boolean,
  ) {}

  /** With `isDeep` all that is below it too. Otherwise only where it now leads to another module. */
  compare(path: ApiPath, isDeep: boolean): void {
    const { crates } = this.context;
    const [[base], [head]] = [exportsAt(crates.base, []), exportsAt(crates.head, [])];
    if (isModule(base) && isModule(head) && !base.isHidden) {
      this.descend({ base, head }, [], path, isDeep);
    }
  }

  private descend(holders: Holders, above: ApiPath, rest: ApiPath, isDeep: boolean): void {
    const [next, ...below] = rest;
    for (const name of next === undefined ? this.namesBelow(holders) : [next]) {
      const path = [...above, name];
      for (const inner of this.compareName(holders, path)) {
        const isSwapped = addressOf(inner.base.def) !== addressOf(inner.head.def);
        if (below.length && !isSwapped) {
          this.descend(inner, path, below, isDeep);
        } else if (isDeep || isSwapped) {
          this.descend(inner, path, [], true);
        }
      }
    }
  }

  /** None if the two were entered before. */
  private namesBelow({ base, head }: Holders): string[] {
    if (this.entered.get(base.def).includes(head.def)) {
      return [];
    }
    this.entered.add(base.def, head.def);
    const shared = (side: Side, other: Module) => (source: Module) =>
      this.followsMembers ||
      source.crate === this.context.crates[side] ||
      !withGlobSources(other).some((twin) => addressOf(twin) === addressOf(source));
    return [
      ...new Set([
        ...exportedNames(base.def, shared("base", head.def)),
        ...exportedNames(head.def, shared("head", base.def)),
      ]),
    ];
  }

  /** Gives the modules that the name leads to on both sides. */
  private compareName(holders: Holders, path: ApiPath): Holders[] {
    const { crates, entries } = this.context;
    const name = path.at(-1) ?? "";
    const { crossing } = this.context;
    const olds = exportsInside(holders.base, name).filter(({ def }) => !isLoneVariant(def, crossing));
    const news = exportsInside(holders.head, name).filter(({ def }) => !isLoneVariant(def, crossing.back));
    const modules: Holders[] = [];
    for (const old of olds.filter(({ isHidden }) => !isHidden)) {
      const kept = news.filter((now) => mayBeAlike(old, now));
      const [first] = kept;
      if (!first) {
        this.addRemoval(old, path, { base: holders.base.def, head: holders.head.def });
        continue;
      }
      if (this.isOfOtherMember(old.def, first.def)) {
        continue;
      }
      if (kept.every(isWithdrawn)) {
        entries.add(name, { before: show(old), after: show(first) }, HIDDEN);
        continue;
      }
      const within = (): Cfg[] => [...holders.base.cfg, ...holders.head.cfg];
      const gate = judgeGate({ before: old.cfg, after: kept.map(({ cfg }) => cfg), within, crates });
      if (gate) {
        entries.add(name, { before: show(old), after: show(first) }, gate);
      }
      for (const now of inSameBuilds(old, kept, ({ def }) => addressOf(def))) {
        if (isModule(old) && isModule(now)) {
          modules.push({ base: old, head: { ...now, isHidden: false } });
        } else if (!this.compared.get(old.def).includes(now.def)) {
          this.compared.add(old.def, now.def);
          this.compareItems(old, now, kept);
        }
      }
    }
    news
      .filter((now) => !now.isHidden && !olds.some((old) => !old.isHidden && mayBeAlike(old, now)))
      .forEach((now) => this.addAddition(now, path));
    return modules;
  }

  /** The other package has the entries for it. */
  private isOfOtherMember(old: Resolution, now: Resolution): boolean {
    const crate = crateOf(old);
    return (
      !this.followsMembers &&
      !!crate &&
      crate !== this.context.crates.base &&
      addressOf(old) === addressOf(now)
    );
  }

  /** `versions`: all that the path leads to now, in any build. */
  private compareItems(old: Export, now: Export, versions: readonly Export[]): void {
    const { crossing, entries } = this.context;
    const [a, b] = [old.def, now.def];
    if (livesOnElsewhere(a, versions, crossing)) {
      entries.add(
        declaredName(a),
        { before: show(old, true), after: show(now, true) },
        { kind: "re-export", ...OTHER_ITEM },
      );
      return;
    }
    const heir = a.kind === "type" && b.kind === "alias" ? crossing.heirOf(a) : b;
    if ((a.kind === "type" && heir?.kind === "type") || (a.kind === "trait" && heir?.kind === "trait")) {
      this.pairs.push({ base: a, head: heir });
    }
    const judgement = judgeItems(a, b, crossing);
    if (judgement) {
      entries.add(declaredName(a), { before: show(old), after: show(now) }, judgement);
    }
  }

  /** An item with several paths has one entry, under the shortest that is concerned. */
  private firstPathLacking(found: Export, path: ApiPath, side: Side): { found: Export; path: ApiPath } {
    const { crates } = this.context;
    const { def } = found;
    const isOwn = crateOf(def) === crates[side];
    const module = isOwn ? homeOf(def) : found.via?.module;
    const name = isOwn ? declaredName(def) : (path.at(-1) ?? "");
    const other = crates[side === "base" ? "head" : "base"];
    for (const candidate of module?.crate === crates[side] ? pathsTo({ module: module.named, name }) : []) {
      const there = exportsAt(crates[side], candidate).find((one) => !one.isHidden && sameDef(one.def, def));
      const isLacking =
        there &&
        !exportsAt(other, candidate).some(
          (one) => mayBeAlike(there, one) && (side === "base" || !one.isHidden),
        );
      if (isLacking && exportsAt(other, candidate.slice(0, -1)).some(isModule)) {
        return { found: there, path: candidate };
      }
    }
    return { found, path };
  }

  private addRemoval(old: Export, at: ApiPath, modules: BySide<Module>): void {
    const { crossing, entries } = this.context;
    const { found, path } = this.firstPathLacking(old, at, "base");
    const name = path.at(-1) ?? "";
    const supplier =
      (old.def.kind === "macro" ? supplierOfMacro(name, modules.head.crate) : undefined) ??
      supplierOfName(at.at(-1) ?? "", modules);
    const successor =
      old.def.kind === "type" || old.def.kind === "trait" ? crossing.successorOf(old.def) : undefined;
    const heir = successor && "fact" in successor.def ? successor.def : undefined;
    const [newPath] = heir ? publicPathsOf(heir) : [];
    if (!supplier && heir && newPath && successor?.by !== "path") {
      const { crate } = heir.module;
      const whole = crate === this.context.crates.head ? newPath : [crate.pkg.manifest?.libName, ...newPath];
      const kind = newPath.at(-1) === name ? "moved" : "renamed";
      entries.add(
        name,
        { before: show(found), after: showDef(heir) },
        { kind, ...nowNamed(whole.join("::")) },
        code(path.join("::")),
      );
    } else {
      const isStillThere = successor?.by === "path";
      entries.add(name, { before: show(found, isStillThere) }, removal(supplier), code(path.join("::")));
    }
  }

  private addAddition(now: Export, at: ApiPath): void {
    const { crossing, entries } = this.context;
    const before =
      now.def.kind === "type" || now.def.kind === "trait" ? crossing.back.successorOf(now.def) : undefined;
    const old =
      before && (before.def.kind === "type" || before.def.kind === "trait") ? before.def : undefined;
    const isOwn = old?.module.crate === this.context.crates.base;
    const successor = old && isOwn && isImportable(old) ? crossing.successorOf(old) : undefined;
    if (successor?.def !== now.def || successor.by === "path") {
      const { found, path } = this.firstPathLacking(now, at, "head");
      entries.add(path.at(-1) ?? "", { after: show(found, !!successor) }, ADDED, code(path.join("::")));
    }
  }
}

function isModule(found: Export | undefined): found is Export & { def: Module } {
  return found?.def.kind === "module";
}

/** A path into an unread crate may be in any namespace, and a struct's name may be a value. */
function mayBeAlike(a: Export, b: Export): boolean {
  return a.namespace === b.namespace || isExternal(a.def) || isExternal(b.def);
}

/** A hidden name that is deprecated, or is left behind by a move, is kept for the sake of its users. */
function isWithdrawn({ def, via, isHidden }: Export): boolean {
  const marks = [...attributesOn(def), ...(via ? [via.fact] : [])];
  return (
    isHidden &&
    !marks.some((fact) => hasAttribute(fact, "deprecated")) &&
    !("fact" in def && isImportable(def))
  );
}

/** Another of its paths still leads to the type or trait, and not to what this one has in its stead. */
function livesOnElsewhere(old: Resolution, versions: readonly Export[], crossing: Crossing): boolean {
  if (old.kind !== "type" && old.kind !== "trait") {
    return false;
  }
  const heir = crossing.heirOf(old);
  if (!heir || versions.some(({ def }) => def === heir || def.kind !== old.kind)) {
    return false;
  }
  return publicPathsOf(old)
    .map((path) => exportsAt(heir.module.crate, path).map(({ def }) => def))
    .some((there) => there.includes(heir) && !versions.some(({ def }) => there.includes(def)));
}

/** A variant that its enum has on one side only. The entry for that stands for its re-exports. */
function isLoneVariant(def: Resolution, crossing: Crossing): boolean {
  const heir = def.kind === "variant" ? crossing.heirOf(def.holder) : undefined;
  return heir?.kind === "type" && !heir.fact.variants.some(({ name }) => name === declaredName(def));
}
