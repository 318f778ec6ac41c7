// Cuts a module into parts that can be compared between two commits: functions, fields, impl headers, imports and so
// on. Each has a signature, which other code can depend on, and a text, which only its own findings depend on.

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
} from "../../rust/facts.js";
import { memoize } from "../../rust/memo.js";
import type { Module } from "../../rust/model/module.js";
import { bearsOnRules } from "./suppressions.js";

export type Part = {
  module: Module;
  name: string;
  visibility: string;
  signature: string;
  /** All of its source, with its body, but without its docs and the parts inside it. */
  text: string;
  /** What surrounds it and may bear on its findings: conditions, suppressions, the visibility of its modules. */
  context: string;
} & (
  | { kind: "function"; fact: FunctionFact; impl?: ImplFact; trait?: TraitFact }
  | { kind: "impl"; fact: ImplFact }
  | { kind: "type"; fact: TypeFact }
  | { kind: "field"; type: TypeFact }
  | { kind: "trait"; fact: TraitFact }
  | { kind: "import"; fact: ImportFact }
  /** A `mod` item, or without `fact` the module itself as seen from inside. */
  | { kind: "module"; fact?: ModuleFact }
  | { kind: "macro-definition" | "macro-call" | "syntax-error"; fact: OpaqueFact }
  | { kind: "alias" | "constant" }
);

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
  const bare = { module, name: "", visibility: "", signature: "", text: "", context: around };
  /** `headEnd` is where its body begins, and `inner` are the parts inside it. */
  const item = (fact: ItemFact, headEnd: number, inner: readonly ItemFact[] = []): typeof bare => ({
    module,
    name: (fact as Partial<NamedFact>).name ?? "",
    visibility: fact.visibility,
    signature: attributesOf(fact) + file.slice({ start: fact.start, end: headEnd }),
    text: textWithout(module, fact, inner),
    context: around + JSON.stringify(fact.cfg),
  });
  const functionIn = (
    outer: typeof bare | undefined,
    fact: FunctionFact,
  ): typeof bare & { fact: FunctionFact } => {
    const own = item(fact, fact.body?.start ?? fact.end);
    const signature = `${outer?.signature ?? ""} { ${own.signature}`;
    return {
      ...own,
      fact,
      signature,
      context: outer ? outer.context + JSON.stringify(fact.cfg) : own.context,
    };
  };
  const headEnd = (fact: NamedFact): number =>
    fact.nameSpan.end + Math.max(0, file.slice({ start: fact.nameSpan.end, end: fact.end }).search(/[{(;]/));

  return [
    { ...bare, kind: "module" },
    ...items.modules.map((fact): Part => {
      const text = suppressionsAround(module, fact.nameSpan);
      return { ...item(fact, fact.nameSpan.end), kind: "module", fact, text };
    }),
    ...items.imports.map((fact): Part => {
      const signature = `${attributesOf(fact)}${fact.visibility} use ${fact.path.join("::")} as ${fact.name}`;
      return {
        ...item(fact, fact.start),
        kind: "import",
        fact,
        signature,
        text: signature + JSON.stringify(fact.cfg),
      };
    }),
    ...items.aliases.map((fact): Part => ({ ...item(fact, fact.end), kind: "alias" })),
    ...items.constants.map((fact): Part => ({
      ...item(fact, fact.value?.start ?? fact.end),
      kind: "constant",
    })),
    ...items.functions.map((fact): Part => ({ ...functionIn(undefined, fact), kind: "function" })),
    ...items.types.flatMap((fact): Part[] => [
      { ...item(fact, headEnd(fact)), kind: "type", fact },
      ...fieldsOf(module, fact).map((field): Part => ({ ...bare, ...field, kind: "field", type: fact })),
    ]),
    ...items.traits.flatMap((fact): Part[] => {
      const header = item(fact, headEnd(fact), fact.functions);
      const signature = header.signature + JSON.stringify(fact.associatedTypes);
      return [
        { ...header, kind: "trait", fact, signature },
        ...fact.functions.map((fn): Part => ({ ...functionIn(header, fn), kind: "function", trait: fact })),
      ];
    }),
    ...items.impls.flatMap((fact): Part[] => {
      const header = item(fact, fact.body.start, fact.functions);
      const signature =
        header.signature +
        JSON.stringify([fact.associatedTypes, fact.macroCalls.map((call) => file.slice(call))]);
      return [
        { ...header, kind: "impl", fact, signature },
        ...fact.functions.map((fn): Part => ({ ...functionIn(header, fn), kind: "function", impl: fact })),
      ];
    }),
    ...items.opaque.map((fact): Part => {
      const { kind, name, cfg } = fact;
      return {
        ...bare,
        kind,
        fact,
        name,
        signature: name,
        text: file.slice(fact),
        context: around + JSON.stringify(cfg),
      };
    }),
  ];
});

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
        signature: `${type.name}::${variant.name} ${visibility} ${name}: ${text} ${JSON.stringify(cfg)}`,
        text,
      };
    }),
  );
}

/** Whoever edits only the docs of an item wants no comment on its code. A suppression among them is no docs. */
const LEADING_DOCS = /^(?:\s*\/\/\/(?!.*impl-review).*)+/;

function textWithout({ file }: Module, outer: ItemFact, inner: readonly ItemFact[]): string {
  const sorted = inner.toSorted((a, b) => a.start - b.start);
  const starts = [outer.leadStart, ...sorted.map(({ end }) => end)];
  return starts
    .map((start, index) => file.slice({ start, end: sorted[index]?.leadStart ?? outer.end }))
    .map((text) => text.replace(LEADING_DOCS, "").trim())
    .filter(Boolean)
    .join(" ");
}

/** A function's body, and nothing for any other part. */
export function bodyOf(part: Part): string {
  return part.kind === "function" && part.fact.body ? part.module.file.slice(part.fact.body) : "";
}
