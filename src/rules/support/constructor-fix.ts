import { isTestOnly } from "../../rust/cfg.js";
import type { FieldFact, Generics, Span } from "../../rust/facts.js";
import { isExported } from "../../rust/model/exports.js";
import type { Impl } from "../../rust/model/impls.js";
import type { TypeDef } from "../../rust/model/module.js";
import type { Owner } from "../../rust/model/owner.js";
import { traitFunctionsNamed } from "../../rust/model/traits.js";
import { fieldTypes, typesIn } from "../../rust/model/types.js";
import { oneLine } from "../../rust/tokens.js";
import { lastSegment } from "../../rust/type-refs.js";
import type { Diagnosis, Edit } from "../rule.js";
import { deniesLint } from "./lints.js";

export const MOST_PARAMETERS = 7;

// rustfmt's defaults.
const LINE_WIDTH = 100;
const STRUCT_LITERAL_WIDTH = 18;
const CALL_ARGUMENTS_WIDTH = 60;

function phantomPath({ type }: FieldFact): string | undefined {
  return type.kind === "path" && lastSegment(type) === "PhantomData" ? type.segments.join("::") : undefined;
}

export function parameterCount(def: TypeDef): number {
  return def.fact.variants[0]?.fields.filter((field) => !phantomPath(field)).length ?? 0;
}

/** A `new` that takes the fields in order, if one is sure to compile. */
export function constructorFix(owner: Owner, def: TypeDef): Diagnosis["fix"] {
  if (!willCompile(def)) {
    return undefined;
  }
  const beside = owner.impls.find(
    ({ module, fact }) =>
      module === def.module && !fact.inMacro && fact.functions.length && !isTestOnly(fact.cfg),
  );
  const edit = beside && fitsStruct(beside, def) ? insertInto(beside, def) : insertBlock(def, beside);
  return { description: "Add `new`", module: def.module, edits: [edit] };
}

function willCompile(def: TypeDef): boolean {
  const { fact, module } = def;
  const types = fieldTypes({ kind: "adt", def, args: [] });
  const exposesPrivateType = types
    .flatMap(typesIn)
    .some((type) => type.kind === "adt" && type.def.fact.visibility !== "pub");
  return (
    !fact.variants[0]?.fields.some(({ cfg }) => cfg.length) &&
    !module.file.slice(fact).includes("?Sized") &&
    !traitFunctionsNamed(def, "new").length &&
    !(deniesLint(module, "dead_code") && !isExported(def)) &&
    !(deniesLint(module, "private_interfaces") && exposesPrivateType) &&
    !(fact.attributes.some(({ name }) => name === "deprecated") && deniesLint(module, "deprecated"))
  );
}

function genericsText(
  text: string,
  { params, whereClause }: Generics,
): { declared: string[]; names: string[]; where: string } {
  return {
    declared: params.map(({ start, declarationEnd }) => oneLine(text, { start, end: declarationEnd })),
    names: params.map(({ name }) => name),
    where: whereClause ? oneLine(text, whereClause).replace(/^where\s*|,$/g, "") : "",
  };
}

/** The impl has the struct's own generics, and is in every build that has the struct. */
function fitsStruct({ fact, module }: Impl, def: TypeDef): boolean {
  const { text } = module.file;
  const own = genericsText(text, def.fact.generics);
  const selfType = oneLine(text, fact.selfTypeSpan).replace(/\s/g, "");
  return (
    JSON.stringify([genericsText(text, fact.generics), fact.cfg]) === JSON.stringify([own, def.fact.cfg]) &&
    selfType === def.fact.name + angled(own.names).replace(/\s/g, "") &&
    !/^\{\s*(#!|\/\/!)/.test(module.file.slice(fact.body))
  );
}

function angled(items: readonly string[]): string {
  return items.length ? `<${items.join(", ")}>` : "";
}

function lineStart(text: string, offset: number): number {
  return text.lastIndexOf("\n", offset - 1) + 1;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? "";
}

function indentUnit(text: string): string {
  return /\{\n(\t| {2,4})[\w/#]/.exec(text)?.[1] ?? "    ";
}

function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

function insertInto({ fact, module }: Impl, def: TypeDef): Edit {
  const { text } = module.file;
  const indent = indentAt(text, fact.start) + indentUnit(text);
  const lines = constructorLines(def, indent).join("\n");
  const restOfLine = /^[ \t]*(\/\/.*)?(?=\n)/.exec(text.slice(fact.body.start + 1))?.[0];
  if (restOfLine === undefined) {
    return insertion(fact.body.start + 1, `\n${lines}\n\n${indent}`.replace(/ $/, ""));
  }
  return insertion(fact.body.start + 1 + restOfLine.length, `\n${lines}\n`);
}

/** A block of its own: above the first impl if that is beside the struct, else below the struct. */
function insertBlock(def: TypeDef, beside: Impl | undefined): Edit {
  const { text } = def.module.file;
  const indent = indentAt(text, def.fact.start);
  const unit = indentUnit(text);
  const { declared, names, where } = genericsText(text, def.fact.generics);
  const header = `impl${angled(declared)} ${def.module.file.slice(def.fact.nameSpan)}${angled(names)}`;
  const cfgs = def.fact.attributes
    .filter(({ name, cfg }) => name === "cfg" && !cfg.length)
    .map((span: Span) => oneLine(text, span));
  const opening = where
    ? [header, "where", ...splitPredicates(where).map((predicate) => `${unit}${predicate},`), "{"]
    : [`${header} {`];
  const block = [
    ...[...cfgs, ...opening].map((line) => indent + line),
    ...constructorLines(def, indent + unit),
    `${indent}}`,
  ].join("\n");
  return beside
    ? insertion(beside.fact.leadStart, `${block.trimStart()}\n\n${indent}`)
    : insertion(def.fact.end, `\n\n${block}`);
}

function splitPredicates(clause: string): string[] {
  const predicates = [""];
  let depth = 0;
  for (const piece of clause.split(/(->|[<>()[\],])/)) {
    depth += Number(/^[<([]$/.test(piece)) - Number(/^[>)\]]$/.test(piece));
    if (piece === "," && depth === 0) {
      predicates.push("");
    } else {
      predicates[predicates.length - 1] += piece;
    }
  }
  return predicates.map((predicate) => predicate.trim());
}

function constructorLines(def: TypeDef, indent: string): string[] {
  const { text } = def.module.file;
  const unit = indentUnit(text);
  const { shape, fields = [] } = def.fact.variants[0] ?? {};
  const isTuple = shape === "tuple";
  const parts = fields.map((field) => {
    const written = /((?:r#)?[\p{XID_Continue}]+)\s*:\s*$/u.exec(
      text.slice(Math.max(0, field.typeSpan.start - 200), field.typeSpan.start),
    )?.[1];
    const name = !isTuple
      ? (written ?? field.name)
      : parameterCount(def) === 1
        ? "value"
        : `value${field.name}`;
    const phantom = phantomPath(field);
    return phantom
      ? { value: isTuple ? phantom : `${name}: ${phantom}` }
      : { value: name, param: `${name}: ${oneLine(text, field.typeSpan)}` };
  });
  const params = parts.flatMap(({ param }) => param ?? []);
  const values = parts.map(({ value }) => value);
  const stacked = (items: string[], depth: number): string[] =>
    items.map((item) => `${unit.repeat(depth)}${item},`);

  const { visibility } = def.fact;
  const opening = `${visibility}${visibility && " "}fn new(`;
  const signature = `${opening}${params.join(", ")}) -> Self {`;
  const width = indent.replaceAll("\t", "    ").length + [...signature].length;
  const [open, close, gap, limit] = isTuple
    ? ["Self(", ")", "", CALL_ARGUMENTS_WIDTH]
    : ["Self {", "}", " ", STRUCT_LITERAL_WIDTH];
  const list = values.join(", ");
  return [
    ...(visibility === "pub" ? [`/// Creates a new \`${def.fact.name}\`.`] : []),
    ...(width <= LINE_WIDTH ? [signature] : [opening, ...stacked(params, 1), ") -> Self {"]),
    ...([...list].length <= limit
      ? [unit + open + gap + list + gap + close]
      : [unit + open, ...stacked(values, 2), unit + close]),
    "}",
  ].map((line) => indent + line);
}
