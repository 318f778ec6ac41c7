// Cuts a module into parts that can be compared between two commits: functions, fields, impl headers, imports and so
// on. Each has a signature, which says what it is to other code, and a text, which is all of it but its docs.

import { groupBy } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Declared, TraitDef, TypeDef } from "../../rust/load/declared.js";
import type { Module } from "../../rust/load/module.js";
import { ownItemsMeant } from "../../rust/names/names.js";
import type { Cfg } from "../../rust/syntax/cfg.js";
import type {
  AliasFact,
  Attributes,
  ConstantFact,
  FieldFact,
  FunctionFact,
  ImplFact,
  ImportFact,
  Members,
  ModuleFact,
  NamedFact,
  OpaqueFact,
  Span,
  Suppression,
  TraitFact,
  TypeFact,
  VariantFact,
} from "../../rust/syntax/facts.js";
import type { SourceFile } from "../../rust/syntax/source-file.js";
import { containsOffset } from "../../rust/syntax/spans.js";
import { headOf, pathsIn } from "../../rust/syntax/type-refs.js";
import { declarationOfSubject, type Subject, subjectsIn } from "../../rust/types/subjects.js";
import { bearsOnRules } from "./suppressions.js";

export type Part = Common & Details;

interface Common {
  module: Module;
  name: string;
  visibility: string;
  signature: string;
  /** With its body, but without the parts inside it. */
  text: string;
  /** What surrounds it and may bear on its findings: conditions, suppressions, the visibility of its modules. */
  context: string;
  /** The type, trait or impl that it is a member of. */
  outer?: Part;
}

type Details =
  | { kind: "function"; fact: FunctionFact }
  | { kind: "constant"; fact: ConstantFact }
  | { kind: "impl"; fact: ImplFact }
  | { kind: "type"; fact: TypeFact }
  | { kind: "variant"; fact: VariantFact }
  | { kind: "field"; fact: FieldFact }
  | { kind: "trait"; fact: TraitFact }
  | { kind: "alias"; fact: AliasFact }
  | { kind: "import"; fact: ImportFact }
  /** A `mod` item, or without `fact` the module itself as seen from inside. */
  | { kind: "module"; fact?: ModuleFact }
  | { kind: "macro-definition" | "macro-call" | "syntax-error"; fact: OpaqueFact };

/** Conditions and suppressions are compared as context, and lint levels bear only on fixes. */
const NOT_IN_SIGNATURE = /^(cfg|allow|expect|warn|deny|forbid|feature|inline|cold)$/;

/** On a module, the input of an attribute is mostly documentation, and bears on nothing inside it. */
function attributesOf({ attributes }: Attributes, isOnModule = false): string {
  return attributes
    .filter(({ name, input }) => (name === "doc" ? input.startsWith("hidden") : !NOT_IN_SIGNATURE.test(name)))
    .map(({ name, input, cfg }) => `#[${name}(${isOnModule ? "" : input})${asText(cfg)}] `)
    .join("");
}

function asText(cfg: readonly Cfg[]): string {
  return cfg.length ? JSON.stringify(cfg) : "";
}

const suppressionsOf = memoize((file: SourceFile) => {
  const all = file.facts.suppressions.filter(bearsOnRules);
  return {
    onItems: groupBy(all, ({ covers }) => covers.start),
    onScopes: all.filter(({ target }) => !target),
  };
});

function namesOf(suppressions: readonly Suppression[]): string {
  return suppressions.map(({ name }) => name).join();
}

/** The same for all that a module holds. */
const contextOf: (module: Module) => string = memoize((module: Module) => {
  const { parent, placement, items, file } = module;
  const { declaration, block } = placement;
  const isInside = ({ covers }: Suppression): boolean =>
    placement.items ? containsOffset(covers, ((declaration ?? block)?.end ?? 0) - 1) : covers.start === 0;
  return [
    parent ? contextOf(parent) : module.crate.kind,
    declaration && declaration.visibility !== "pub" ? `${declaration.visibility} mod;` : "",
    declaration ? attributesOf(declaration, true) : "",
    parent && declaration ? namesOf(suppressionsOf(parent.file).onItems.get(declaration.start)) : "",
    attributesOf(items.inner, true),
    asText(module.cfg.slice(parent?.cfg.length)),
    namesOf(suppressionsOf(file).onScopes.filter(isInside)),
  ].join("");
});

export const partsOf = memoize((module: Module): Part[] => {
  const { items, file } = module;
  const parts: Part[] = [];
  const add = (details: Details, name: string, signature: string, text: string, outer?: Part): Part => {
    const { fact } = details;
    const own = fact ? asText(fact.cfg) + namesOf(suppressionsOf(file).onItems.get(fact.start)) : "";
    const around = outer?.context ?? contextOf(module);
    // Without a spread, which is slow: a change may have thousands of parts made.
    const part = Object.assign(details, {
      module,
      name,
      visibility: fact && "visibility" in fact ? fact.visibility : "",
      signature: outer
        ? `${outer.kind === "impl" ? outer.signature : `${outer.outer?.name} ${outer.name}`} { ${signature}`
        : signature,
      text,
      context: own ? `${around};${own}` : around,
      outer,
    });
    parts.push(part);
    return part;
  };
  /** `headEnd` is where its body begins. */
  const addItem = (details: Details & { fact: NamedFact }, headEnd: number, outer?: Part): Part => {
    const { fact } = details;
    const head = attributesOf(fact) + file.text.slice(fact.start, headEnd);
    return add(details, fact.name, head, file.slice(fact), outer);
  };
  const addValues = (
    { functions, constants }: Pick<Members, "functions" | "constants">,
    outer?: Part,
  ): void => {
    functions.forEach((fact) => addItem({ kind: "function", fact }, fact.body?.start ?? fact.end, outer));
    constants.forEach((fact) => addItem({ kind: "constant", fact }, fact.value?.start ?? fact.end, outer));
  };
  /** A type's own text is its head, a where clause after its fields, and the order of its members. */
  const addType = (fact: TypeFact): void => {
    const members = fact.kind === "enum" ? fact.variants : (fact.variants[0]?.fields ?? []);
    const head = attributesOf(fact) + headOfItem(file, fact);
    const order = members.map(({ name }) => name).join();
    const type = add(
      { kind: "type", fact },
      fact.name,
      head,
      `${head} ${whereClauseOf(file, fact)} ${fact.variants[0]?.shape} { ${order} }`,
    );
    for (const variant of fact.variants) {
      const discriminant = variant.discriminant ? file.slice(variant.discriminant) : "";
      const text = `${attributesOf(variant)}${variant.name} ${variant.shape} ${discriminant}`;
      const outer =
        fact.kind === "enum" ? add({ kind: "variant", fact: variant }, variant.name, text, text, type) : type;
      for (const field of variant.fields) {
        const written = `${attributesOf(field)}${field.visibility} ${field.name}: ${file.slice(field.typeSpan)}`;
        add({ kind: "field", fact: field }, field.name, written, written, outer);
      }
    }
  };
  const addContainer = (
    details: Details & { kind: "trait" | "impl" },
    name: string,
    header: string,
  ): void => {
    const { fact } = details;
    const head = attributesOf(fact) + header;
    const inside = [
      whereClauseOf(file, fact),
      ...fact.associatedTypes.map((member) => attributesOf(member) + asText(member.cfg) + file.slice(member)),
      ...fact.macroCalls.map((call) => file.slice(call)),
    ];
    addValues(fact, add(details, name, head, [head, ...inside].join(" ")));
  };

  add({ kind: "module" }, "", "", "");
  items.modules.forEach((fact) =>
    add({ kind: "module", fact }, fact.name, attributesOf(fact) + headOfModule(fact), ""),
  );
  for (const fact of items.imports) {
    const text = `${attributesOf(fact)}${fact.visibility} use ${fact.path.join("::")} as ${fact.name}`;
    add({ kind: "import", fact }, fact.name, text, text);
  }
  // Like a constant's value, the target is no part of the signature, so a new one is an edit.
  items.aliases.forEach((fact) => addItem({ kind: "alias", fact }, fact.nameSpan.end));
  addValues(items);
  items.types.forEach(addType);
  items.traits.forEach((fact) => addContainer({ kind: "trait", fact }, fact.name, headOfItem(file, fact)));
  for (const fact of items.impls) {
    addContainer({ kind: "impl", fact }, "", file.text.slice(fact.start, fact.body.start));
  }
  for (const fact of items.opaque) {
    const attributes = fact.kind === "macro-definition" ? attributesOf(fact) : "";
    add({ kind: fact.kind, fact }, fact.name, fact.name, attributes + file.slice(fact));
  }
  return parts;
});

/** With the bounds that are lifetimes, which the head of an item leaves out. */
function whereClauseOf(file: SourceFile, { generics }: TypeFact | TraitFact | ImplFact): string {
  const lifetimes = generics.bounds.flatMap((bound) => bound.lifetimes).join();
  return lifetimes + (generics.whereClause ? file.slice(generics.whereClause) : "");
}

function headOfModule({ visibility, name }: ModuleFact): string {
  return `${visibility} mod ${name}`;
}

/** Up to its name, with its parameters and bounds. */
function headOfItem(file: SourceFile, { start, nameSpan, generics }: TypeFact | TraitFact): string {
  const params = generics.params.map((param) => file.slice(param));
  const bounds = generics.bounds.flatMap(({ subject, traits }) => [subject, ...traits].flatMap(pathsIn));
  const written = bounds.map(({ segments }) => segments.join("::"));
  return `${file.text.slice(start, nameSpan.end)} <${params.join()}> ${written.join(" + ")}`;
}

const partsByFact = memoize((module: Module) => new Map(partsOf(module).map((part) => [part.fact, part])));

export function partFor({ fact, module }: Declared<NamedFact | ImplFact>): Part | undefined {
  return partsByFact(module).get(fact);
}

const subjectsByFact = memoize(
  (module: Module) =>
    new Map<unknown, Subject>(subjectsIn(module).map((one) => [declarationOfSubject(one)?.fact, one])),
);

/** The subject that the part is, if it is one. */
export function subjectAt({ module, fact }: Part): Subject | undefined {
  return subjectsByFact(module).get(fact);
}

/** The type, trait or impl that the part is, or is a member of. */
export function outermostOf(part: Part): Part {
  return part.outer ? outermostOf(part.outer) : part;
}

/** The types or traits of its own crate that the part belongs to, on its own side. No other crate is read for this. */
export function ownItemsOf(part: Part): (TypeDef | TraitDef)[] {
  const { kind, fact, module } = outermostOf(part);
  if (kind === "impl") {
    const head = headOf(fact.selfType);
    return head && !isLedByParameter(fact) ? ownItemsMeant(module, head.segments) : [];
  }
  const subject = kind === "type" || kind === "trait" ? subjectsByFact(module).get(fact) : undefined;
  const def = subject?.kind === "owner" ? subject.def : subject;
  return def?.kind === "type" || def?.kind === "trait" ? [def] : [];
}

export function isLedByParameter({ generics, selfType }: ImplFact): boolean {
  const [head] = pathsIn(selfType);
  return generics.params.some(({ name }) => name === head?.segments.join());
}

/** Its text without a body or a value. */
export function headOfPart(part: Part): string {
  const code = codeSpanOf(part);
  return code && part.fact ? part.text.slice(0, code.start - part.fact.start) : part.text;
}

/** A function's body, or a constant's value. */
export function codeSpanOf({ kind, fact }: Part): Span | undefined {
  if (kind === "function") {
    return fact.body;
  }
  return kind === "constant" ? fact.value : undefined;
}

/** The name, as it is written, of the type or trait that the part belongs to. */
export function typeNameOf(part: Part): string {
  const outermost = outermostOf(part);
  if (outermost.kind === "impl") {
    return pathsIn(outermost.fact.selfType)[0]?.segments.at(-1) ?? "_";
  }
  return part.outer ? outermost.name : "";
}
