import type { FunctionFact, ImplFact, ItemFact, Items, Span } from "../../rust/facts.js";
import { implsIn, subjectOf } from "../../rust/model/impls.js";
import { cfgOf, type Module, type TypeDef } from "../../rust/model/module.js";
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

/** A function, or an inherent impl without its functions: a piece whose change has a reach that we can work out. */
interface Piece {
  /** The head's version of its module. */
  module: Module;
  impl?: ImplFact;
  /** For a function. */
  name?: string;
  /** Where it is, and all of it that other code can see. */
  face: string;
  text: string;
}

/**
 * The types whose findings can differ from those at the base, for a change that only adds, edits or removes
 * functions and inherent impls. `undefined` for any other change, which may reach every type.
 */
export function affectedOwners({ head, base, changed }: Comparison): Owner[] | undefined {
  if (changed.head.length !== changed.base.length) {
    return undefined;
  }
  const owners: Owner[] = [];
  for (const file of changed.head) {
    const old = changed.base.find(({ path }) => path === file.path);
    const [modules, oldModules] = [modulesOf(head, file), old ? modulesOf(base, old) : []];
    if (!old || !modules.length || modules.some(({ crate }) => crate.kind === "loose")) {
      return undefined;
    }
    if (
      file.problem ||
      old.problem ||
      modules.length !== oldModules.length ||
      outline(file) !== outline(old)
    ) {
      return undefined;
    }

    const [now, then] = [piecesOf(modules, modules), piecesOf(oldModules, modules)];
    for (const piece of symmetricDifference(now, then, ({ face, text }) => face + text)) {
      const { impl, module } = piece;
      const type =
        impl &&
        resolveType(impl.selfType, { module, cfg: cfgOf({ fact: impl, module }), generics: [impl.generics] });
      if (type && (type.kind !== "adt" || type.def.module.crate !== module.crate)) {
        return undefined;
      }
      if (type) {
        owners.push(ownerFor(type.def));
      }
      owners.push(...structsNamedIn(piece));
    }
    const resigned = symmetricDifference(now, then, ({ face }) => face);
    for (const name of new Set(resigned.flatMap((piece) => (piece.impl && piece.name) ?? []))) {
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

/** The text of `span` without the items in `cuts`. */
function textWithout(file: SourceFile, span: Span, cuts: readonly ItemFact[]): string {
  const sorted = cuts.toSorted((a, b) => a.start - b.start);
  const kept = [...sorted, undefined].map((cut, index) =>
    file.slice({ start: sorted[index - 1]?.end ?? span.start, end: cut?.leadStart ?? span.end }),
  );
  return kept.join(" ").replace(/\s+/g, " ").trim();
}

/** The file without its pieces. A function that declares items in its body stays, as those can be seen from outside. */
function outline(file: SourceFile): string {
  const cutsIn = (items: Items): ItemFact[] => {
    const isPlain = ({ start, end, inMacro }: ItemFact): boolean =>
      !inMacro && !items.blocks.some((block) => start < block.start && block.end <= end);
    return [
      ...items.functions.filter(isPlain),
      ...items.impls.flatMap((impl): ItemFact[] =>
        !impl.trait && isPlain(impl) ? [impl] : impl.functions.filter(isPlain),
      ),
      ...items.modules.flatMap((module) => (module.items ? cutsIn(module.items) : [])),
    ];
  };
  return textWithout(file, { start: 0, end: file.text.length }, cutsIn(file.facts.items));
}

function piecesOf(modules: readonly Module[], headModules: readonly Module[]): Piece[] {
  return modules.flatMap(({ items, file }, index) => {
    const module = headModules[index] as Module;
    const functionPiece = (fn: FunctionFact, impl?: ImplFact, shell = ""): Piece => ({
      module,
      impl,
      name: fn.name,
      face: `${index} ${shell} ${file.slice({ start: fn.leadStart, end: fn.body?.start ?? fn.end })}`,
      text: (impl ? file.slice(impl.selfTypeSpan) : "") + " " + file.slice(fn),
    });
    return [
      ...items.functions.map((fn) => functionPiece(fn)),
      ...items.impls.flatMap((impl) => {
        const shell = textWithout(file, { start: impl.leadStart, end: impl.end }, impl.functions);
        const members = impl.functions.map((fn) => functionPiece(fn, impl, shell));
        return [
          {
            module,
            impl,
            face: `${index} ${shell}`,
            text: [impl.header, ...impl.constants].map((span) => file.slice(span)).join(" "),
          },
          ...members,
        ];
      }),
    ];
  });
}

/** Counts repeats, so that one of two equal pieces going is a difference. */
function symmetricDifference(
  a: readonly Piece[],
  b: readonly Piece[],
  keyOf: (piece: Piece) => string,
): Piece[] {
  const balance = new Map<string, number>();
  for (const piece of a) {
    balance.set(keyOf(piece), (balance.get(keyOf(piece)) ?? 0) + 1);
  }
  for (const piece of b) {
    balance.set(keyOf(piece), (balance.get(keyOf(piece)) ?? 0) - 1);
  }
  return [...a, ...b].filter((piece) => balance.get(keyOf(piece)) !== 0);
}

/** Code that returns or builds a struct bears on whether that struct needs a constructor. */
function structsNamedIn({ module, text }: Piece): Owner[] {
  const paths = new Map<string, string[]>();
  let path: string[] = [];
  tokenize(text).forEach(({ kind, text: word }, at, tokens) => {
    if (kind !== "word") {
      return;
    }
    path = tokens[at - 1]?.text === "::" && tokens[at - 2]?.kind === "word" ? [...path, word] : [word];
    const goesOn = tokens[at + 1]?.text === "::" && tokens[at + 2]?.kind === "word";
    if (!goesOn && tokens[at - 1]?.text !== ".") {
      paths.set(path.join("::"), path);
    }
  });
  const hasNewBesideIt = (def: TypeDef): boolean =>
    implsIn(def.module).some(
      (impl) =>
        !impl.fact.trait && impl.fact.functions.some(({ name }) => name === "new") && subjectOf(impl) === def,
    );
  return [...paths.values()]
    .filter((segments) =>
      resolvePath(module, segments).some(({ kind }) => kind === "type" || kind === "alias"),
    )
    .flatMap((segments) => typesIn(resolveType(pathRef(...segments), { module, cfg: [], generics: [] })))
    .flatMap((type) => (type.kind === "adt" ? type.def : []))
    .filter((def) => def.fact.kind === "struct" && def.module.crate === module.crate && !hasNewBesideIt(def))
    .map(ownerFor);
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
