// Finds the places where a struct is built. Safe Rust builds one only by a literal or by its tuple constructor,
// so where neither occurs, and no macro or unsafe code names the struct, nothing builds it.

import { MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import { isTestOnly } from "../cargo/builds.js";
import { isStandardMacro } from "../load/macros.js";
import type { Module, TypeDef } from "../load/module.js";
import type { Cfg } from "../syntax/cfg.js";
import type { FunctionFact, Span } from "../syntax/facts.js";
import type { SyntaxNode } from "../syntax/node.js";
import { hasWordToken, WORD_CHARACTER } from "../syntax/tokens.js";
import { readType } from "../syntax/types.js";
import { type Impl, implsIn, subjectOf } from "../types/impls.js";
import { resolveType } from "../types/types.js";
import { macroArguments, macroCallOf, parseBody } from "./parse.js";

/** The body of a function, or the value of a constant. */
export interface Code {
  module: Module;
  span: Span;
  cfg: readonly Cfg[];
  /** Absent for a constant. */
  fn?: FunctionFact;
  impl?: Impl;
}

export interface Construction {
  /** `possible`: a macro that we cannot read, unsafe code or a path that we cannot resolve may build it. */
  kind: "literal" | "possible";
  code: Code;
  span: Span;
  isInTest: boolean;
}

type Found = Pick<Construction, "kind" | "span">;

export function constructionsOf(def: TypeDef): Construction[] {
  const { crate } = def.module;
  const sought = crate.namesFor(def);
  const names = sought.map(({ name }) => name);
  const candidates = crate
    .modulesMentioning(sought)
    .flatMap((module) => names.flatMap((name) => codeByWord(module).get(name)));
  const constructions = [...new Set(candidates)].flatMap((code) =>
    findIn(code, def, names).map((found) => ({ ...found, code, isInTest: isTestOnly(code.cfg) })),
  );
  // A nested function is searched as a part of the outer body, and again on its own if the facts list it.
  const nested = constructions.filter(({ code }) => code.module.placement.block);
  const isListedAgain = ({ code, span }: Construction): boolean =>
    nested.some(
      (inner) =>
        inner.code !== code &&
        inner.span.start === span.start &&
        inner.code.module.ancestry.includes(code.module),
    );
  return constructions.filter((construction) => !isListedAgain(construction));
}

const WORDS = new RegExp(`${WORD_CHARACTER}+`, "gu");

/** Made once for a module. Code in an impl is also listed under the words of the impl's type, as `Self` means that. */
const codeByWord = memoize((module: Module): MultiMap<string, Code> => {
  const index = new MultiMap<string, Code>();
  for (const code of codeIn(module)) {
    const words = new Set(module.file.slice(code.span).match(WORDS));
    const selfType = code.impl && words.has("Self") ? module.file.slice(code.impl.fact.selfTypeSpan) : "";
    for (const word of [...words, ...(selfType.match(WORDS) ?? [])]) {
      index.add(word, code);
    }
  }
  return index;
});

function codeIn(module: Module): Code[] {
  const groups = [
    { members: module.items, cfg: [], impl: undefined },
    ...module.items.traits.map((trait) => ({ members: trait, cfg: trait.cfg, impl: undefined })),
    ...implsIn(module).map((impl) => ({ members: impl.fact, cfg: impl.fact.cfg, impl })),
  ];
  return groups.flatMap(({ members, cfg, impl }) =>
    [
      ...members.functions.map((fn) => ({ span: fn.body, fn, own: fn.cfg })),
      ...members.constants.map((constant) => ({ span: constant.value, fn: undefined, own: constant.cfg })),
    ].flatMap(({ span, fn, own }) =>
      span ? [{ module, span, fn, impl, cfg: [...module.cfg, ...cfg, ...own] }] : [],
    ),
  );
}

/** The children of a node that hold no expression. */
const NOT_A_VALUE = /^(pattern|type|name|return_type|trait)$/;

function findIn(code: Code, def: TypeDef, names: readonly string[]): Found[] {
  const { module, fn, impl } = code;
  const spellings = impl && subjectOf(impl) === def ? [...names, "Self"] : names;
  const namesIt = (source: string): boolean =>
    spellings.some((name) => source.includes(name)) && hasWordToken(source, spellings);
  if (!namesIt(module.file.slice(code.span))) {
    return [];
  }

  const inPath = (path: SyntaxNode | undefined, span: Span): Found[] => {
    if (!path || !namesIt(path.text)) {
      return [];
    }
    const scope = { ...impl?.scope, module: module.scopeAt(path.start), cfg: code.cfg, generics: [] };
    const written = readType(path);
    const type = resolveType(written, scope);
    if (type.kind === "adt") {
      return type.def === def ? [{ kind: "literal", span }] : [];
    }
    const endsInName = written.kind === "path" && names.includes(written.segments.at(-1) ?? "");
    const isOtherVariant = written.kind === "path" && /^\p{Lu}/u.test(written.segments.at(-2) ?? "");
    return endsInName && !isOtherVariant && type.kind !== "std" ? [{ kind: "possible", span }] : [];
  };
  const inMacro = (node: SyntaxNode): Found[] => {
    const call = macroCallOf(node);
    const args = call.name === "matches" ? [] : macroArguments(call);
    const isHandedTheName =
      !isStandardMacro(call.name) &&
      args?.some((arg) => arg.type.endsWith("identifier") && inPath(arg, arg.span).length > 0);
    if (isHandedTheName || (!args && namesIt(call.input))) {
      return [{ kind: "possible", span: node.span }];
    }
    return args?.flatMap(visit) ?? [];
  };
  const isDeclaredFromMacro = (declaration: SyntaxNode): boolean => {
    const value = declaration.child("value");
    return (
      value?.type === "macro_invocation" &&
      !isStandardMacro(macroCallOf(value).name) &&
      namesIt(declaration.child("type")?.text ?? "")
    );
  };
  const visit = (node: SyntaxNode): Found[] => {
    if (node.type === "use_declaration" || !spellings.some((name) => node.text.includes(name))) {
      return [];
    }
    const inChildren = (): Found[] =>
      node.children.filter(({ field }) => !NOT_A_VALUE.test(field ?? "")).flatMap(visit);
    switch (node.type) {
      case "macro_invocation":
        return inMacro(node);
      case "identifier":
      case "scoped_identifier":
        return inPath(node, node.span);
      case "struct_expression":
        return [...inPath(node.child("name"), node.child("name")?.span ?? node.span), ...inChildren()];
      case "let_declaration":
        return isDeclaredFromMacro(node) ? [{ kind: "possible", span: node.span }] : inChildren();
      default:
        return inChildren();
    }
  };

  const root = fn?.damaged ? undefined : parseBody(module.file, code.span);
  const literals = root ? visit(root) : [];
  // `let x: Type = unsafe { zeroed() }` and a pointer cast build it without a literal.
  const body = module.file.slice(code.span);
  const isUnsafe = fn?.isUnsafe || (body.includes("unsafe") && hasWordToken(body, ["unsafe"]));
  return !root || (isUnsafe && !literals.length) ? [{ kind: "possible", span: code.span }] : literals;
}
