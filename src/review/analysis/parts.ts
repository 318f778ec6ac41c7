// Cuts a module into parts that can be compared between two commits: functions, fields, impl headers, imports and so
// on. Each has a signature, which other code can depend on, and a text, which only its own findings depend on.

import { memoize } from "../../memo.js";
import type { Module } from "../../rust/load/module.js";
import type {
  Attributes,
  FunctionFact,
  ImplFact,
  ImportFact,
  ItemFact,
  ModuleFact,
  NamedFact,
  OpaqueFact,
  Span,
  TraitFact,
  TypeFact,
} from "../../rust/syntax/facts.js";
import { bearsOnRules } from "./suppressions.js";

export type Part = Common & Details;

interface Common {
  module: Module;
  name: string;
  visibility: string;
  signature: string;
  /** All of its source, with its body, but without its docs and the parts inside it. */
  text: string;
  /** What surrounds it and may bear on its findings: conditions, suppressions, the visibility of its modules. */
  context: string;
}

type Details =
  | { kind: "function"; fact: FunctionFact; impl?: ImplFact; trait?: TraitFact }
  | { kind: "impl"; fact: ImplFact }
  | { kind: "type"; fact: TypeFact }
  | { kind: "field"; type: TypeFact }
  | { kind: "trait"; fact: TraitFact }
  | { kind: "import"; fact: ImportFact }
  /** A `mod` item, or without `fact` the module itself as seen from inside. */
  | { kind: "module"; fact?: ModuleFact }
  | { kind: "macro-definition" | "macro-call" | "syntax-error"; fact: OpaqueFact }
  | { kind: "alias" | "constant" };

/** Conditions and suppressions are compared as context, and lint levels bear only on fixes. */
const NOT_IN_SIGNATURE = /^(cfg|allow|expect|warn|deny|forbid|feature|inline|cold|deprecated)$/;

/** On a module, the input of an attribute is mostly documentation, and bears on nothing inside it. */
function attributesOf({ attributes }: Attributes, isOnModule = false): string {
  return attributes
    .filter(({ name, input }) => (name === "doc" ? input.startsWith("hidden") : !NOT_IN_SIGNATURE.test(name)))
    .map(
      ({ name, input, cfg }) =>
        `#[${name}(${isOnModule ? "" : input})${cfg.length ? JSON.stringify(cfg) : ""}] `,
    )
    .join("");
}

function suppressionsAround({ file }: Module, { start, end }: Span): string {
  return file.facts.suppressions
    .filter((entry) => entry.covers.start <= start && end <= entry.covers.end && bearsOnRules(entry))
    .map(({ name }) => name)
    .join();
}

/** The same for all that a module holds. */
const contextOf: (module: Module) => string = memoize((module: Module) => {
  const { parent, placement, items, file } = module;
  const { declaration } = placement;
  const visibility = declaration && declaration.visibility !== "pub" ? `${declaration.visibility} mod;` : "";
  const outside = declaration ? visibility + attributesOf(declaration, true) : "";
  const cfg = module.cfg.slice(parent?.cfg.length);
  return [
    parent ? contextOf(parent) : module.crate.kind,
    outside + (parent && declaration ? suppressionsAround(parent, declaration.nameSpan) : ""),
    attributesOf(items.inner, true),
    cfg.length ? JSON.stringify(cfg) : "",
    placement.items ? "" : suppressionsAround(module, { start: 0, end: file.text.length }),
  ].join("");
});

export const partsOf = memoize((module: Module): Part[] => {
  const { items, file } = module;
  const around = contextOf(module);
  const common = (
    name: string,
    visibility: string,
    signature: string,
    text: string,
    context = around,
  ): Common => ({
    module,
    name,
    visibility,
    signature,
    text,
    context,
  });
  /** `headEnd` is where its body begins, and `inner` are the parts inside it. */
  const item = (fact: ItemFact, headEnd: number, inner: readonly ItemFact[] = []): Common =>
    common(
      (fact as Partial<NamedFact>).name ?? "",
      fact.visibility,
      attributesOf(fact) + file.text.slice(fact.start, headEnd),
      textWithout(module, fact, inner),
      around + asText(fact.cfg),
    );
  const functionIn = (outer: Common | undefined, fact: FunctionFact): Common => {
    const own = item(fact, fact.body?.start ?? fact.end);
    own.signature = `${outer?.signature ?? ""} { ${own.signature}`;
    own.context = outer ? `${outer.context};${asText(fact.cfg)}` : own.context;
    return own;
  };
  const headEnd = (fact: NamedFact): number =>
    fact.nameSpan.end + Math.max(0, file.slice({ start: fact.nameSpan.end, end: fact.end }).search(/[{(;]/));

  const parts: Part[] = [];
  // Without spreads, which are slow: a change may have thousands of parts made.
  const add = (shared: Common, details: Details): number => parts.push(Object.assign(shared, details));

  add(common("", "", "", ""), { kind: "module" });
  for (const fact of items.modules) {
    const text = suppressionsAround(module, fact.nameSpan);
    add({ ...item(fact, fact.nameSpan.end), text }, { kind: "module", fact });
  }
  for (const fact of items.imports) {
    const signature = `${attributesOf(fact)}${fact.visibility} use ${fact.path.join("::")} as ${fact.name}`;
    const cfg = asText(fact.cfg);
    add(common(fact.name, fact.visibility, signature, signature + cfg, around + cfg), {
      kind: "import",
      fact,
    });
  }
  items.aliases.forEach((fact) => add(item(fact, fact.end), { kind: "alias" }));
  items.constants.forEach((fact) => add(item(fact, fact.value?.start ?? fact.end), { kind: "constant" }));
  items.functions.forEach((fact) => add(functionIn(undefined, fact), { kind: "function", fact }));
  for (const fact of items.types) {
    const declaration = item(fact, headEnd(fact));
    declaration.text = declaration.text.replace(INNER_DOCS, "");
    add(declaration, { kind: "type", fact });
    for (const { name, visibility, signature, text } of fieldsOf(module, fact)) {
      add(common(name, visibility, signature, text), { kind: "field", type: fact });
    }
  }
  for (const trait of items.traits) {
    const header = item(trait, headEnd(trait), trait.functions);
    const signature = header.signature + asText(trait.associatedTypes.map((type) => file.slice(type)));
    add({ ...header, signature }, { kind: "trait", fact: trait });
    trait.functions.forEach((fact) => add(functionIn(header, fact), { kind: "function", fact, trait }));
  }
  for (const impl of items.impls) {
    const header = item(impl, impl.body.start, impl.functions);
    const calls = impl.macroCalls.map((call) => file.slice(call));
    const signature =
      header.signature + asText(impl.associatedTypes.map((type) => file.slice(type))) + asText(calls);
    add({ ...header, signature }, { kind: "impl", fact: impl });
    impl.functions.forEach((fact) => add(functionIn(header, fact), { kind: "function", fact, impl }));
  }
  for (const fact of items.opaque) {
    const { kind, name, cfg } = fact;
    add(common(name, "", name, file.slice(fact), around + asText(cfg)), { kind, fact });
  }
  return parts;
});

function asText(list: readonly unknown[]): string {
  return list.length ? JSON.stringify(list) : "[]";
}

/** The fields of an enum go by the name of their variant, since code reaches them through it. */
function fieldsOf(
  { file }: Module,
  type: TypeFact,
): Pick<Part, "name" | "visibility" | "signature" | "text">[] {
  return type.variants.flatMap((variant) =>
    variant.fields.map(({ name, visibility, typeSpan, cfg }) => {
      const text = file.slice(typeSpan);
      const isEnum = type.kind === "enum";
      return {
        name: isEnum ? variant.name : name,
        visibility: isEnum ? "pub" : visibility,
        signature: `${type.name}::${variant.name} ${visibility} ${name}: ${text} ${asText(cfg)}`,
        text,
      };
    }),
  );
}

/** Whoever edits only the docs of an item wants no comment on its code. A suppression among them is no docs. */
const LEADING_DOCS = /^(?:\s*\/\/\/(?!.*impl-review).*)+/;
/** The same for the docs of fields and variants. */
const INNER_DOCS = /\n[ \t]*\/\/\/(?!.*impl-review).*/g;

function textWithout({ file }: Module, outer: ItemFact, inner: readonly ItemFact[]): string {
  const withoutDocs = (text: string): string => text.replace(LEADING_DOCS, "").trim();
  if (!inner.length) {
    return withoutDocs(file.text.slice(outer.leadStart, outer.end));
  }
  const sorted = inner.toSorted((a, b) => a.start - b.start);
  const starts = [outer.leadStart, ...sorted.map(({ end }) => end)];
  return starts
    .map((start, index) => file.slice({ start, end: sorted[index]?.leadStart ?? outer.end }))
    .map(withoutDocs)
    .filter(Boolean)
    .join(" ");
}

/** A function's body, and nothing for any other part. */
export function bodyOf(part: Part): string {
  return part.kind === "function" && part.fact.body ? part.module.file.slice(part.fact.body) : "";
}
