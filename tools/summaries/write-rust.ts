// Writes resolved types and signatures as Rust with whole paths. Nothing is copied from the source: a summary has no
// body, doc, attribute or name of a parameter. `_` stands for a type that users cannot name, or that we cannot tell.
import type { ExternalDef } from "../../src/rust/names/defs.js";
import type { FunctionFact, Generics, TypeRef } from "../../src/rust/syntax/facts.js";
import { type TraitRef, traitRef, traitRefOf } from "../../src/rust/types/bounds.js";
import { resolveType, type Trait, type Type, type TypeScope } from "../../src/rust/types/types.js";
import { wholePathOf } from "./paths.js";

const list = (parts: readonly string[]): string => parts.join(", ");
const angled = (parts: readonly string[]): string => (parts.length ? `<${list(parts)}>` : "");

const KEYWORD =
  /\b(as|async|await|box|dyn|gen|in|loop|match|mod|move|ref|static|try|type|use|where|yield)\b/g;

/** Of a name or a path. */
export function escaped(path: string): string {
  return path.replace(KEYWORD, "r#$1");
}

export function typeText(type: Type): string {
  const args = (): string[] => type.args.map(typeText);
  switch (type.kind) {
    case "adt": {
      const path = wholePathOf(type.def);
      return path ? escaped(path) + angled(args()) : "_";
    }
    case "external":
      return externalText(type, args());
    case "ref":
      return `&${type.mutable ? "mut " : ""}${typeText(type.args[0])}`;
    case "const":
      return type.value;
    case "unknown":
      return "_";
    default: {
      if (type.kind === "param" && type.name !== "impl") {
        return type.name;
      }
      const bounds = (type.bounds ?? type.traits.map((trait) => traitRef(trait, type.args))).map(traitText);
      return bounds.length && bounds.every(Boolean)
        ? `(${type.kind === "dyn" ? "dyn" : "impl"} ${bounds.join(" + ")})`
        : "_";
    }
  }
}

function externalText(type: ExternalDef & { form?: string }, args: string[]): string {
  const [first, second] = args;
  const builtIn = new Map([
    ["tuple", `(${list(args)}${args.length === 1 ? "," : ""})`],
    ["array", `[${first}; ${second}]`],
    ["slice", `[${first}]`],
    ["pointer", `*${type.form} ${first}`],
    ["fn", `fn(${list(args.slice(0, -1))}) -> ${args.at(-1)}`],
    ["never", "!"],
  ]);
  const path = externalPath(type);
  return (type.crate === "std" && builtIn.get(type.path)) || (path ? escaped(path) + angled(args) : "_");
}

function externalPath({ crate, path, declared, summary }: ExternalDef): string | undefined {
  if (crate === "std" && !path.includes("::")) {
    return path;
  }
  return declared && path ? `${summary ?? crate}::${path}` : undefined;
}

export function traitPath(trait: Trait): string | undefined {
  return trait.kind === "trait" ? wholePathOf(trait) : externalPath(trait);
}

/** `undefined` for a trait that users cannot name. */
export function traitText(ref: TraitRef): string | undefined {
  const path = traitPath(ref.trait);
  const set = ref.constraints.flatMap(({ name, type }) => (type ? `${name} = ${typeText(type())}` : []));
  return path && escaped(path) + angled([...ref.args().map(typeText), ...set]);
}

export function writtenText(ref: TypeRef, scope: TypeScope): string {
  return typeText(resolveType(ref, scope));
}

/** Lifetimes and defaults matter only where a type or an alias is declared. */
export function paramsText({ params }: Generics, scope: TypeScope, isDeclaration = false): string {
  return angled(
    params
      .filter(({ kind }) => isDeclaration || kind !== "lifetime")
      .map(({ name, type, default: fallback }) => {
        const head = type ? `const ${name}: ${writtenText(type, scope)}` : name;
        return isDeclaration && fallback ? `${head} = ${writtenText(fallback, scope)}` : head;
      }),
  );
}

/**
 * With `signature`, only the bounds that tell one of its types: a call that compiles meets the others. Without, all
 * of them, and `undefined` if one cannot be written.
 */
export function whereText({ bounds }: Generics, scope: TypeScope, signature?: string): string | undefined {
  const predicates = bounds.flatMap(({ subject, traits }) => {
    const name = traits.length ? writtenText(subject, scope) : "";
    return traits
      .filter(
        ({ constraints }) => signature === undefined || constraints.length || signature.includes(`${name}::`),
      )
      .map((written) => {
        const trait = traitText(traitRefOf(written, scope));
        return trait && `${name}: ${trait}`;
      });
  });
  if (signature === undefined && !predicates.every(Boolean)) {
    return undefined;
  }
  const kept = [...new Set(predicates)].filter((text) => text !== undefined);
  return kept.length ? ` where ${list(kept)}` : "";
}

const RECEIVERS = { ref: "&self", mut: "&mut self", value: "self" };

export function functionText(fact: FunctionFact, scope: TypeScope): string {
  const { receiver, params, output, generics } = fact;
  const inputs = params.map(({ type }) => `_: ${writtenText(type, scope)}`);
  if (receiver) {
    inputs.unshift(
      receiver.kind === "pointer" ? `self: ${writtenText(receiver.type, scope)}` : RECEIVERS[receiver.kind],
    );
  }
  const signature = `(${list(inputs)})${output ? ` -> ${writtenText(output, scope)}` : ""}`;
  const qualifiers = `${fact.isAsync ? "async " : ""}${fact.isUnsafe ? "unsafe " : ""}`;
  return `${qualifiers}fn ${escaped(fact.name)}${paramsText(generics, scope)}${signature}${whereText(generics, scope, signature)};`;
}
