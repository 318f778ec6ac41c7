// Writes the `new` that `missing-new` offers, and finds the place for it. Whether it is safe to add is decided in
// fix-safety.ts.

import {
  type FieldFact,
  fieldsOf,
  type Generics,
  type Impl,
  type ImplFact,
  isDocHidden,
  isStd,
  oneLine,
  opensWithInnerAttribute,
  ownerFor,
  resolvePath,
  type TypeDef,
} from "../../rust/index.js";
import { lintSettings } from "../fixes/lints.js";
import {
  fitsLine,
  type Indentation,
  indentationAt,
  indented,
  literalLines,
  signatureLines,
} from "../fixes/rust-layout.js";
import type { Diagnosis, Edit, FixProposal } from "../rule.js";
import { type Draft, obstacleToDefaultNew, obstacleToNew } from "./fix-safety.js";

const MOST_PARAMETERS = 7;

type ConstructorAdvice = Pick<Diagnosis, "help" | "proposeFix">;

interface NewFunction {
  params: { name: string; type: string }[];
  body: (indentation: Indentation) => string[];
}

/** A `new` that takes the fields in order. */
export function adviseNew(def: TypeDef): ConstructorAdvice {
  const count = fieldsOf(def).filter((field) => !markerValue(def, field)).length;
  if (count > MOST_PARAMETERS) {
    return { help: `add a builder, as \`new\` would take ${count} parameters` };
  }
  return { help: "add `new`", proposeFix: () => propose(def, fromFields(def), obstacleToNew) };
}

export function adviseDefaultNew(def: TypeDef): ConstructorAdvice {
  const constructor: NewFunction = { params: [], body: ({ outer }) => [`${outer}Self::default()`] };
  return {
    help: "add a `new` that returns `Self::default()`",
    proposeFix: () => propose(def, constructor, obstacleToDefaultNew),
  };
}

function propose(
  def: TypeDef,
  constructor: NewFunction,
  findObstacle: (draft: Draft) => string | undefined,
): FixProposal {
  const beside = ownerFor(def).impls.find(
    ({ module, fact }) =>
      module === def.module && !fact.inMacro && fact.functions.length && isInSameBuilds(fact, def),
  );
  const impl = beside && canTakeConstructor(beside, def) ? beside : undefined;
  const edit = impl ? insertInto(impl, def, constructor) : insertBlock(def, constructor, beside);
  const obstacle = findObstacle({ def, impl, parameters: constructor.params.map(({ name }) => name) });
  if (obstacle) {
    return { obstacle };
  }
  if (!edit.text.split("\n").every(fitsLine)) {
    return { obstacle: "a type or a bound is too long for one line" };
  }
  return { fix: { description: "Add `new`", module: def.module, edits: [edit] } };
}

function isInSameBuilds(impl: ImplFact, { fact }: TypeDef): boolean {
  return JSON.stringify(impl.cfg) === JSON.stringify(fact.cfg);
}

/** `PhantomData` or `PhantomPinned`, by the path that the field uses. */
function markerValue({ module }: TypeDef, { type }: FieldFact): string | undefined {
  if (type.kind !== "path") {
    return undefined;
  }
  const meanings = resolvePath(module, type.segments);
  const isMarker = meanings.every((def) => isStd(def, /^marker::Phantom(Data|Pinned)$/));
  return meanings.length && isMarker ? type.segments.join("::") : undefined;
}

function fromFields(def: TypeDef): NewFunction {
  const { text } = def.module.file;
  const shape = def.fact.variants[0]?.shape === "tuple" ? "tuple" : "named";
  const fields = fieldsOf(def).map((field) => ({ field, marker: markerValue(def, field) }));
  const taken = fields.filter(({ marker }) => !marker).map(({ field }) => field);
  const nameOf = (field: FieldFact): string => {
    if (shape === "tuple") {
      return taken.length === 1 ? "value" : `value${field.name}`;
    }
    // The facts have the name without its `r#`.
    return def.module.file.slice(field.nameSpan);
  };
  const values = fields.map(({ field, marker }) => {
    if (!marker) {
      return nameOf(field);
    }
    return shape === "tuple" ? marker : `${nameOf(field)}: ${marker}`;
  });
  return {
    params: taken.map((field) => ({ name: nameOf(field), type: oneLine(text, field.typeSpan) })),
    body: (indentation) => literalLines(shape, values, indentation),
  };
}

function constructorLines(
  { fact }: TypeDef,
  { params, body }: NewFunction,
  indentation: Indentation,
): string[] {
  const { outer } = indentation;
  const opening = `${fact.visibility} fn new(`.trimStart();
  const list = params.map(({ name, type }) => `${name}: ${type}`);
  return [
    ...(fact.visibility === "pub" ? [`${outer}/// Creates a new \`${fact.name}\`.`] : []),
    ...signatureLines(opening, list, ") -> Self {", indentation),
    ...body(indented(indentation)),
    `${outer}}`,
  ];
}

interface WrittenGenerics {
  declared: string[];
  names: string[];
  predicates: string[];
}

function writtenGenerics(text: string, { params, whereClause }: Generics): WrittenGenerics {
  return {
    declared: params.map(({ start, declarationEnd }) => oneLine(text, { start, end: declarationEnd })),
    names: params.map(({ name }) => name),
    predicates: whereClause?.predicates.map((span) => oneLine(text, span)) ?? [],
  };
}

/** The impl has the struct's own generics, and is no stricter about lints. */
function canTakeConstructor({ fact, module }: Impl, def: TypeDef): boolean {
  const { text } = module.file;
  const own = writtenGenerics(text, def.fact.generics);
  const selfType = oneLine(text, fact.selfTypeSpan).replace(/\s/g, "");
  return (
    JSON.stringify(writtenGenerics(text, fact.generics)) === JSON.stringify(own) &&
    selfType === def.fact.name + angled(own.names).replace(/\s/g, "") &&
    lintSettings(fact.attributes).every(({ level }) => level === "allow") &&
    !fact.attributes.some(({ name }) => name === "deprecated") &&
    !isDocHidden(fact) &&
    !opensWithInnerAttribute(module.file, fact.body)
  );
}

function angled(items: readonly string[]): string {
  return items.length ? `<${items.join(", ")}>` : "";
}

function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

function insertInto({ fact, module }: Impl, def: TypeDef, constructor: NewFunction): Edit {
  const indentation = indented(indentationAt(module.file, fact.start));
  const lines = constructorLines(def, constructor, indentation).join("\n");
  const afterBrace = fact.body.start + 1;
  const restOfLine = /^[ \t]*(\/\/.*)?(?=\n)/.exec(module.file.slice(fact.body).slice(1))?.[0];
  if (restOfLine === undefined) {
    return insertion(afterBrace, `\n${lines}\n\n${indentation.outer}`.replace(/ $/, ""));
  }
  return insertion(afterBrace + restOfLine.length, `\n${lines}\n`);
}

/** A block of its own: above the first impl if that is beside the struct, else below the struct. */
function insertBlock(def: TypeDef, constructor: NewFunction, beside: Impl | undefined): Edit {
  const { text } = def.module.file;
  const indentation = indentationAt(def.module.file, def.fact.start);
  const { declared, names, predicates } = writtenGenerics(text, def.fact.generics);
  const header = `impl${angled(declared)} ${def.module.file.slice(def.fact.nameSpan)}${angled(names)}`;
  const cfgs = (beside ?? def).fact.attributes
    .filter(({ name, cfg }) => name === "cfg" && !cfg.length)
    .map((attribute) => oneLine(text, attribute));
  const opening = predicates.length
    ? [header, "where", ...predicates.map((predicate) => `${indentation.unit}${predicate},`), "{"]
    : [`${header} {`];
  const block = [
    ...[...cfgs, ...opening].map((line) => indentation.outer + line),
    ...constructorLines(def, constructor, indented(indentation)),
    `${indentation.outer}}`,
  ].join("\n");
  return beside
    ? insertion(beside.fact.leadStart, `${block.trimStart()}\n\n${indentation.outer}`)
    : insertion(endWithComment(def), `\n\n${block}`);
}

/** A comment on the struct's last line stays there. */
function endWithComment({ fact, module: { file } }: TypeDef): number {
  const line = file.lineSpan(file.position(fact.end).line);
  return /^\s*\/\//.test(file.slice({ start: fact.end, end: line.end })) ? line.end : fact.end;
}
