import { diffLines } from "diff/lib/diff/line.js";
import type { History, Site } from "../../rules/rule.js";
import { MultiMap } from "../../rust/collections.js";
import { implsIn, subjectOf, type Impl } from "../../rust/model/impls.js";
import type { Module, TraitDef, TypeDef } from "../../rust/model/module.js";
import { ownerFor, ownerOf, selfTypeName, type Owner } from "../../rust/model/owner.js";
import type { Package } from "../../rust/model/package.js";
import type { SourceFile } from "../../rust/source-file.js";
import { modulesOf, type Comparison } from "./comparison.js";

/** What stands for an owner: its declaration, or its impl if it is not the crate's own. */
type Anchor = TypeDef | TraitDef | Impl;

function anchorsIn(module: Module): Anchor[] {
  const defs = module.defs.filter((def) => def.kind === "type" || def.kind === "trait");
  return [
    ...defs,
    ...implsIn(module).filter((impl) => !impl.fact.trait && subjectOf(impl)?.module.crate !== module.crate),
  ];
}

const nameOf = (anchor: Anchor): string =>
  "kind" in anchor ? `${anchor.kind} ${anchor.fact.name}` : selfTypeName(anchor);
const ownerAt = (anchor: Anchor): Owner => ("kind" in anchor ? ownerFor(anchor) : ownerOf(anchor));

/** Follows each type of the head back to the base, through moves and renamed files. */
export function historyOf(comparison: Comparison): ((owner: Owner) => History) | undefined {
  const { head, base, changed } = comparison;
  if (!base) {
    return undefined;
  }
  const changedFiles = new Set(changed.head);
  let moved: Map<Anchor, Anchor> | undefined;

  const counterpart = (anchor: Anchor): Anchor | undefined => {
    const { file, path } = anchor.module;
    if (changedFiles.has(file)) {
      return (moved ??= pairAnchors(anchorsOf(base, changed.base), anchorsOf(head, changed.head))).get(
        anchor,
      );
    }
    const same = anchorsOf(base, [file]).filter(({ fact }) => fact.start === anchor.fact.start);
    return same.find(({ module }) => module.path === path) ?? same[0];
  };
  return (owner) => ({
    before() {
      const anchor = owner.def ?? owner.impls[0];
      const old = anchor && counterpart(anchor);
      return old && ownerAt(old);
    },
    changeAt: (removed) => changeAt(removed, comparison),
  });
}

function anchorsOf(pkg: Package, files: readonly SourceFile[]): Anchor[] {
  return files.flatMap((file) => modulesOf(pkg, file)).flatMap(anchorsIn);
}

/** Among namesakes, the most alike pair first. */
function pairAnchors(olds: readonly Anchor[], news: readonly Anchor[]): Map<Anchor, Anchor> {
  const byName = new MultiMap<string, Anchor>();
  for (const old of olds) {
    byName.add(nameOf(old), old);
  }
  const candidates = news.flatMap((anchor) =>
    byName.get(nameOf(anchor)).map((old) => ({ anchor, old, score: likeness(old, anchor) })),
  );
  const pairs = new Map<Anchor, Anchor>();
  const taken = new Set<Anchor>();
  for (const { anchor, old } of candidates.sort((a, b) => b.score - a.score)) {
    if (pairs.has(anchor) || taken.has(old)) {
      continue;
    }
    pairs.set(anchor, old);
    taken.add(old);
  }
  return pairs;
}

function likeness(a: Anchor, b: Anchor): number {
  const aspects: ((anchor: Anchor) => string)[] = [
    ({ module }) => `${module.crate.kind} ${module.path}`,
    ({ fact }) => JSON.stringify(fact.cfg),
    ({ fact, module }) => module.file.slice(fact).replace(/\s+/g, ""),
    ({ module }) => module.file.path,
    ({ module }) => module.named.placement.declaration?.name ?? "",
  ];
  return aspects.reduce((score, aspect) => score * 2 + Number(aspect(a) === aspect(b)), 0);
}

function changeAt({ module: { file: old }, span }: Site, { head, changed }: Comparison): Site | undefined {
  const file = changed.head.find(({ path }) => path === old.path);
  const [module] = file ? modulesOf(head, file) : [];
  if (!file || !module) {
    return undefined;
  }
  const removedLine = old.position(span.start).line;
  let [oldLine, line] = [1, 1];
  for (const { count, added, removed } of diffLines(old.text, file.text, { maxEditLength: 2000 }) ?? []) {
    if (!added && oldLine + count > removedLine) {
      if (!removed) {
        line += removedLine - oldLine;
      }
      // The nearest line with text; a diff shows three on either side.
      const lines = [0, -1, 1, -2, 2, -3].map((offset) => file.lineSpan(Math.max(1, line + offset)));
      const shown =
        lines.find((candidate) => /\w/.test(file.slice(candidate))) ??
        lines.find((candidate) => file.slice(candidate));
      return (
        shown && {
          module,
          span: { start: shown.start + Math.max(0, file.slice(shown).search(/\S/)), end: shown.end },
        }
      );
    }
    if (!added) {
      oldLine += count;
    }
    if (!removed) {
      line += count;
    }
  }
  return undefined;
}
