import type { FunctionFact, ImplFact, Items } from "../../rust/facts.js";
import { functionsIn } from "../../rust/model/crate.js";
import { implFor, implsIn, subjectOf } from "../../rust/model/impls.js";
import type { Module } from "../../rust/model/module.js";
import { resolvePath } from "../../rust/model/names.js";
import { ownerFor, ownerOf, type Owner } from "../../rust/model/owner.js";
import { resolveType, typesIn } from "../../rust/model/types.js";
import type { SourceFile } from "../../rust/source-file.js";
import { containsWord, tokenize } from "../../rust/tokens.js";
import { pathRef } from "../../rust/type-refs.js";
import { modulesOf, type Comparison } from "./comparison.js";

export function ownersIn(module: Module): Owner[] {
  const declared = module.defs.flatMap((def) => (def.kind === "type" ? ownerFor(def) : []));
  return [...declared, ...implsIn(module).flatMap((impl) => (impl.fact.trait ? [] : ownerOf(impl)))];
}

/** A function of a changed file, placed in the head's version of its module and impl. */
interface Written {
  module: Module;
  impl?: ImplFact;
  fact: FunctionFact;
  file: SourceFile;
  /** Its module and impl, by position, and its name. */
  slot: string;
}

/**
 * The types whose findings can differ from those at the base, for a change that only adds, edits or removes
 * functions. `undefined` for any other change, which may reach every type.
 */
export function affectedOwners({ head, base, changed }: Comparison): Owner[] | undefined {
  if (changed.head.length !== changed.base.length) return undefined;
  const owners: Owner[] = [];
  for (const file of changed.head) {
    const old = changed.base.find(({ path }) => path === file.path);
    const [modules, oldModules] = [modulesOf(head, file), old ? modulesOf(base, old) : []];
    if (!old || !modules.length || modules.some(({ crate }) => crate.kind === "loose")) return undefined;
    if (file.problem || old.problem || modules.length !== oldModules.length || outline(file) !== outline(old))
      return undefined;

    const [now, then] = [writtenIn(modules, modules), writtenIn(oldModules, modules)];
    const differing = (part: (fn: Written) => string): Written[] =>
      symmetricDifference(now, then, (fn) => fn.slot + part(fn));
    const edited = differing(({ fact, file: source }) =>
      source.slice({ start: fact.leadStart, end: fact.end }),
    );
    for (const { impl, module } of edited) {
      const resolved = impl && implFor({ fact: impl, module });
      if (resolved && !subjectOf(resolved)) return undefined;
      if (resolved) owners.push(ownerOf(resolved));
    }
    owners.push(...edited.flatMap(structsNamedIn));
    const resigned = differing(({ fact, file: source }) =>
      source.slice({ start: fact.leadStart, end: fact.body?.start ?? fact.end }),
    );
    for (const name of new Set(resigned.flatMap(({ fact, impl }) => (impl ? fact.name : [])))) {
      const files = head.files.filter(({ text }) => containsWord(text, name));
      owners.push(
        ...files
          .flatMap((mentioning) => modulesOf(head, mentioning))
          .flatMap((module) => ownersUsing(name, module)),
      );
    }
  }
  return owners;
}

/** The file without its functions. One that declares items in its body stays, as those can be seen from outside. */
function outline({ facts, text }: SourceFile): string {
  const functions = (items: Items): FunctionFact[] => [
    ...[...items.functions, ...items.impls.flatMap((impl) => impl.functions)].filter(
      ({ start, end }) => !items.blocks.some((block) => start < block.start && block.end <= end),
    ),
    ...items.modules.flatMap((module) => (module.items ? functions(module.items) : [])),
  ];
  const cuts = functions(facts.items)
    .filter(({ inMacro }) => !inMacro)
    .sort((a, b) => a.start - b.start);
  const kept = [...cuts, undefined].map((cut, index) =>
    text.slice(cuts[index - 1]?.end ?? 0, cut?.leadStart),
  );
  return kept.join(" ").replace(/\s+/g, " ");
}

function writtenIn(modules: readonly Module[], headModules: readonly Module[]): Written[] {
  return modules.flatMap((module, moduleIndex) =>
    functionsIn(module).map(({ fact, impl }) => {
      const headModule = headModules[moduleIndex] ?? module;
      const implIndex = impl ? module.items.impls.indexOf(impl) : -1;
      const slot = `${moduleIndex} ${implIndex} ${fact.name} `;
      return { module: headModule, impl: headModule.items.impls[implIndex], fact, file: module.file, slot };
    }),
  );
}

function symmetricDifference<Item>(
  a: readonly Item[],
  b: readonly Item[],
  keyOf: (item: Item) => string,
): Item[] {
  const [keysA, keysB] = [new Set(a.map(keyOf)), new Set(b.map(keyOf))];
  return [...a.filter((item) => !keysB.has(keyOf(item))), ...b.filter((item) => !keysA.has(keyOf(item)))];
}

/** A function that returns or builds a struct bears on whether that struct needs a constructor. */
function structsNamedIn({ module, fact, file, impl }: Written): Owner[] {
  const paths: string[][] = [];
  const header = impl ? tokenize(module.file.text, impl.selfTypeSpan) : [];
  [...header, ...tokenize(file.text, fact)].forEach(({ kind, text }, at, tokens) => {
    if (kind !== "word") return;
    const qualifier =
      tokens[at - 1]?.text === "::" && tokens[at - 2]?.kind === "word" ? paths.at(-1) : undefined;
    if (tokens[at - 1]?.text !== ".") paths.push([...(qualifier ?? []), text]);
  });
  const distinct = new Map(paths.map((path) => [path.join("::"), path]));
  return [...distinct.values()]
    .filter((path) => resolvePath(module, path).some(({ kind }) => kind === "type" || kind === "alias"))
    .flatMap((path) => typesIn(resolveType(pathRef(...path), { module, cfg: [], generics: [] })))
    .flatMap((type) =>
      type.kind === "adt" && type.def.fact.kind === "struct" && type.def.module.crate === module.crate
        ? ownerFor(type.def)
        : [],
    );
}

/** A method's signature bears on its callers that take `self` or `&mut self`, and on its namesakes. */
function ownersUsing(name: string, module: Module): Owner[] {
  const uses = ({ receiver, body, name: own }: FunctionFact): boolean =>
    own === name ||
    (!!body && !!receiver && receiver.kind !== "ref" && containsWord(module.file.slice(body), name));
  return implsIn(module)
    .filter(({ fact }) => !fact.trait && fact.functions.some(uses))
    .map(ownerOf);
}
