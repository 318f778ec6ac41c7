import { isTestOnly } from "../cfg.js";
import type { FunctionFact, ImplFact, Span } from "../facts.js";
import { functionsIn } from "../model/crate.js";
import { implFor, subjectOf } from "../model/impls.js";
import { isStandardMacro } from "../model/macros.js";
import type { Module, TypeDef } from "../model/module.js";
import { resolveType } from "../model/types.js";
import type { SyntaxNode } from "../syntax/tree.js";
import { readType } from "../syntax/types.js";
import { containsWord, tokenize } from "../tokens.js";
import { macroArguments, parseBody, readMacroCall } from "./parse.js";

/** A place where a struct is, or may be, built. */
export interface Construction {
  module: Module;
  at: number;
  /** The function that it is in; absent in a constant. */
  fn?: FunctionFact;
  /** In the struct's own impls, in `main`, in test code or elsewhere. */
  site: "own" | "main" | "test" | "other";
  /** False for a macro that we cannot read, or unsafe code, that names the struct. */
  isLiteral: boolean;
}

export function constructionsOf(def: TypeDef): Construction[] {
  const { crate } = def.module;
  const names = crate.namesFor(def.fact.name);
  return crate
    .modulesMentioning(names)
    .flatMap((module) => [
      ...functionsIn(module).flatMap(({ fact, impl }) => inCode(def, names, module, fact.body, fact, impl)),
      ...module.items.constants.flatMap(({ value }) => inCode(def, names, module, value)),
    ]);
}

function inCode(
  def: TypeDef,
  names: string[],
  module: Module,
  code?: Span,
  fn?: FunctionFact,
  impl?: ImplFact,
): Construction[] {
  if (!code) {
    return [];
  }
  const text = module.file.slice(code);
  const namesIt = names.some((name) => containsWord(text, name));
  const inOwnImpl =
    !!impl &&
    names.some((name) => containsWord(module.file.slice(impl.selfTypeSpan), name)) &&
    subjectOf(implFor({ fact: impl, module })) === def;
  const spellings = inOwnImpl ? [...names, "Self"] : names;
  if (!namesIt && !(inOwnImpl && containsWord(text, "Self"))) {
    return [];
  }

  const isTest = isTestOnly([...module.cfg, ...(impl?.cfg ?? []), ...(fn?.cfg ?? [])]);
  const site = isTest
    ? "test"
    : inOwnImpl && fn?.receiver
      ? "own"
      : fn?.name === "main" && !impl
        ? "main"
        : "other";
  const found: Construction[] = [];
  const add = (at: number, isLiteral: boolean): void => void found.push({ module, at, fn, site, isLiteral });
  const mentions = (source: string): boolean =>
    spellings.some((name) => containsWord(source, name)) &&
    tokenize(source).some((token) => spellings.includes(token.text));
  const denotes = (path: SyntaxNode | undefined): boolean => {
    if (!path || !mentions(path.text)) {
      return false;
    }
    if (path.text === "Self") {
      return true;
    }
    const type = resolveType(readType(path), { module: module.scopeAt(path.start), cfg: [], generics: [] });
    return type.kind === "adt" && type.def === def;
  };
  const visit = (node: SyntaxNode): void => {
    if (
      node.field === "pattern" ||
      node.type.endsWith("_item") ||
      !spellings.some((name) => node.text.includes(name))
    ) {
      return;
    }
    if (node.type === "unsafe_block" && mentions(node.text)) {
      return add(node.start, false);
    }
    if (node.type === "macro_invocation") {
      const call = readMacroCall(node);
      const args = call.name === "matches" ? [] : macroArguments(call);
      const isHandedTheName =
        !isStandardMacro(call.name) && args?.some((arg) => arg.type.endsWith("identifier") && denotes(arg));
      if (isHandedTheName || (!args && mentions(call.input))) {
        return add(node.start, false);
      }
      return args?.forEach(visit);
    }
    const isPath = node.type === "identifier" || node.type === "scoped_identifier";
    if (isPath || node.type === "struct_expression") {
      if (denotes(isPath ? node : node.child("name"))) {
        add(node.start, true);
      }
      if (isPath) {
        return;
      }
    }
    for (const child of node.children) {
      if (child.field !== "type" && child.field !== "name" && child.type !== "use_declaration") {
        visit(child);
      }
    }
  };

  const root = fn?.damaged ? undefined : parseBody(module.file, code);
  if (root) {
    visit(root);
  } else {
    add(code.start, false);
  }
  return found;
}
