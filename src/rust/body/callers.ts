import { functionsIn } from "../model/crate.js";
import type { Method } from "../model/impls.js";
import type { Module } from "../model/module.js";
import type { Owner } from "../model/owner.js";
import type { SourceFile } from "../source-file.js";
import type { SyntaxNode } from "../syntax/tree.js";
import { containsWord, tokenize } from "../tokens.js";
import { bodyText } from "./mentions.js";
import { macroArguments, methodCall, parseBody, readMacroCall } from "./parse.js";

/** Whether the package writes `Type::method`, which unlike `value.method()` depends on the exact receiver. */
export function isNamedByPath(owner: Owner, method: Method): boolean {
  const { name } = method.fact;
  const { crate } = method.module;
  const typeNames = crate.namesFor(owner.def?.fact.name ?? owner.name);
  const inDocExample = new RegExp(String.raw`//[/!].*\b(${typeNames.join("|")})::${name}\([^)]`, "u");
  return crate.pkg.files.some((file) => {
    if (
      !new RegExp(String.raw`::\s*(r#|\$\w+|${name}\b)`, "u").test(file.text) ||
      !containsWord(file.text, name)
    )
      return false;
    const tokens = tokenize(file.text);
    const namesHere = [
      ...typeNames,
      ...tokens.flatMap(
        ({ text }, at) =>
          (typeNames.includes(text) && tokens[at + 1]?.text === "as" && tokens[at + 2]?.text) || [],
      ),
    ];
    return (
      inDocExample.test(file.text) ||
      tokens.some(({ text, start }, at) => {
        const isFragment = text === "$" && tokens[at + 2]?.text !== "::";
        if ((text !== name && !isFragment) || tokens[at - 1]?.text !== "::") return false;
        const qualifier = tokens[at - 2]?.text ?? "";
        if (qualifier === "Self") return !isInOtherImpl(owner, file, start);
        return (
          namesHere.includes(qualifier) ||
          (!isFragment && (qualifier === ">" || tokens[at - 3]?.text === "$"))
        );
      })
    );
  });
}

function isInOtherImpl({ def, module }: Owner, file: SourceFile, offset: number): boolean {
  const names = module.crate.namesFor(def?.fact.name ?? "");
  const impls = module.crate.modulesIn(file).flatMap(({ items }) => items.impls);
  const around = impls.filter(({ start, end }) => start <= offset && offset < end);
  return (
    around.length > 0 &&
    around.every(({ selfTypeSpan }) => !names.some((name) => containsWord(file.slice(selfTypeSpan), name)))
  );
}

/**
 * Whether a closure or async block without `move` may call the method on a captured value. It captures by move only
 * because the method consumes, so `spawn(|| job.id())` stops compiling once the method borrows.
 */
export function mayBeCapturedByCall({ fact: { name }, module }: Method): boolean {
  const calls = new RegExp(String.raw`(\||\basync\b)[^]*\.\s*${name}\b`, "u");
  const { pkg } = module.crate;
  const modules = pkg.files
    .filter(({ text }) => containsWord(text, name))
    .flatMap((file) => pkg.crateOf(file)?.modulesIn(file) ?? []);
  return modules.some((scope: Module) =>
    functionsIn(scope).some(({ fact }) => {
      const text = bodyText({ fact, module: scope });
      if (!fact.body || !containsWord(text, name) || !calls.test(text)) return false;
      const body = parseBody(scope.file, fact.body);
      return !body || callsOnCapture(body, name, undefined);
    }),
  );
}

/** `locals` holds the names bound inside the nearest borrowing closure, if there is one. */
function callsOnCapture(node: SyntaxNode, name: string, locals: Set<string> | undefined): boolean {
  if (!node.text.includes(name)) return false;
  if (node.type === "closure_expression" || node.type === "async_block") {
    const owns = /^(async\s+)?move\b/.test(node.text);
    const inner = owns && !locals ? undefined : boundNames(node);
    return node.children.some((child) => callsOnCapture(child, name, inner));
  }
  const call = methodCall(node);
  let root = call?.name === name ? call.receiver : undefined;
  while (root?.type === "field_expression" || root?.type === "parenthesized_expression")
    root = root.children[0];
  if (locals && root?.type === "identifier" && !locals.has(root.text)) return true;
  const children = node.type === "macro_invocation" ? macroArguments(readMacroCall(node)) : node.children;
  return children ? children.some((child) => callsOnCapture(child, name, locals)) : locals !== undefined;
}

function boundNames(node: SyntaxNode, names = new Set<string>()): Set<string> {
  if (node.field === "pattern" || node.type === "closure_parameters") {
    for (const { text } of tokenize(node.text)) names.add(text);
  } else for (const child of node.children) boundNames(child, names);
  return names;
}
