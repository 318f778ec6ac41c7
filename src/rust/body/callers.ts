import { memoize } from "../memo.js";
import { functionsIn } from "../model/crate.js";
import type { Method } from "../model/impls.js";
import type { Module } from "../model/module.js";
import type { Owner } from "../model/owner.js";
import type { SourceFile } from "../source-file.js";
import type { SyntaxNode } from "../syntax/tree.js";
import { containsWord, tokenize, WORD_CHARACTER } from "../tokens.js";
import { bodyText } from "./body-tokens.js";
import { macroArguments, methodCall, parseBody, readMacroCall } from "./parse.js";

const tokensOf = memoize((file: SourceFile) => tokenize(file.text));

/** Whether the package writes `Type::method`, which unlike `value.method()` depends on the exact receiver. */
export function isNamedByPath(owner: Owner, method: Method): boolean {
  const { name } = method.fact;
  const { crate } = method.module;
  const typeNames = crate.namesFor(owner.def?.fact.name ?? owner.name);
  const anyTypeName = String.raw`\b(${typeNames.join("|")})`;
  const inDocExample = new RegExp(String.raw`//[/!].*${anyTypeName}::${name}\([^)]`, "u");
  const inMacro = new RegExp(String.raw`${anyTypeName}::\$`, "u");
  const inAnyPath = new RegExp(String.raw`::\s*(r#)?${name}(?!${WORD_CHARACTER})`, "u");
  return crate.pkg.files.some((file) => {
    if (!file.text.includes(name)) {
      return false;
    }
    if (inMacro.test(file.text)) {
      return true;
    }
    if (!inAnyPath.test(file.text)) {
      return false;
    }
    const tokens = tokensOf(file);
    const renamed = tokens.filter(
      (_, at) => tokens[at - 1]?.text === "as" && typeNames.includes(tokens[at - 2]?.text ?? ""),
    );
    const namesHere = [...typeNames, ...renamed.map(({ text }) => text)];
    return (
      inDocExample.test(file.text) ||
      tokens.some(({ text, start }, at) => {
        if (text !== name || tokens[at - 1]?.text !== "::") {
          return false;
        }
        const qualifier = tokens[at - 2]?.text ?? "";
        if (qualifier === "Self") {
          return !isInOtherImpl(owner, file, start);
        }
        if (qualifier === ">") {
          return tokens
            .slice(Math.max(0, at - 30), at)
            .some((token) => token.text === "Self" || namesHere.includes(token.text));
        }
        return namesHere.includes(qualifier) || tokens[at - 3]?.text === "$";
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
  const isCalled = new RegExp(String.raw`\.\s*(r#)?${name}\s*(\(|::)`, "u");
  const { pkg } = module.crate;
  const modules = pkg.files
    .filter(({ text }) => containsWord(text, name) && isCalled.test(text))
    .flatMap((file) => pkg.crateOf(file)?.modulesIn(file) ?? []);
  return modules.some((scope: Module) =>
    functionsIn(scope).some(({ fact }) => {
      const text = bodyText({ fact, module: scope });
      const closureStart = text.search(/\||\basync\b/);
      if (!fact.body || closureStart < 0 || !isCalled.test(text.slice(closureStart))) {
        return false;
      }
      const body = parseBody(scope.file, fact.body);
      return !body || callsOnCapture(body, name, undefined);
    }),
  );
}

/** `locals` holds the names bound inside the nearest borrowing closure, if there is one. */
function callsOnCapture(node: SyntaxNode, name: string, locals: Set<string> | undefined): boolean {
  if (!node.text.includes(name)) {
    return false;
  }
  if (node.type === "closure_expression" || node.type === "async_block") {
    const owns = /^(async\s+)?move\b/.test(node.text);
    const inner = owns && !locals ? undefined : boundNames(node);
    return node.children.some((child) => callsOnCapture(child, name, inner));
  }
  const call = methodCall(node);
  let root = call?.name === name ? call.receiver : undefined;
  while (root?.type === "field_expression" || root?.type === "parenthesized_expression") {
    root = root.children[0];
  }
  if (locals && root?.type === "identifier" && !locals.has(root.text)) {
    return true;
  }
  const children = node.type === "macro_invocation" ? macroArguments(readMacroCall(node)) : node.children;
  return children ? children.some((child) => callsOnCapture(child, name, locals)) : locals !== undefined;
}

function boundNames(node: SyntaxNode, names = new Set<string>()): Set<string> {
  if (node.field === "pattern" || node.type === "closure_parameters") {
    for (const { text } of tokenize(node.text)) {
      names.add(text);
    }
  } else {
    for (const child of node.children) {
      boundNames(child, names);
    }
  }
  return names;
}
