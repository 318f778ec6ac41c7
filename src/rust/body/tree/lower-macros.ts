// Lowers a macro call: to its expansion if the crate defines it, to its arguments if we know what it does with them,
// and else to an opaque node.

import { type BodyCall, expandCall, isOwnMacro } from "../../load/expand-call.js";
import type { Span } from "../../syntax/facts.js";
import type { Source, SyntaxNode } from "../../syntax/node.js";
import { inNormalForm, type Token, tokenize } from "../../syntax/tokens.js";
import { parseAsBlock, parseList, parseWrapped } from "./fragments.js";
import { type KnownArgument, knownArguments, splitArguments } from "./known-macros.js";
import { lowerBlock } from "./lower-blocks.js";
import { lowerArm, lowerExpression, lowerList } from "./lower-expressions.js";
import { lowerName } from "./lower-paths.js";
import type { Lowering } from "./lowering.js";
import type { Expression, FormatPiece, Local, NodeOf, Opaque } from "./nodes.js";

const MOST_NESTED_CALLS = 12;

interface MacroCall {
  node: SyntaxNode;
  name: string;
  /** Without the brackets. */
  input: Source;
}

export function lowerMacro(node: SyntaxNode, cx: Lowering): Expression {
  const path = tokenize(node.child("macro")?.text ?? "").map(({ text }) => text);
  const segments = [...(path[0] === "::" ? [""] : []), ...path.filter((text) => text !== "::")];
  const brackets = node.childOfType("token_tree") ?? node;
  const input = { text: brackets.text.slice(1, -1), offset: brackets.start + 1 };
  const call = { node, name: segments.at(-1) ?? "", input };
  const between = { start: input.offset, end: brackets.end - 1 };
  if (cx.macroDepth >= MOST_NESTED_CALLS) {
    return lowerOpaque(call.name, node, between, cx);
  }
  cx.macroDepth++;
  const site = { path: segments, input: input.text, at: cx.expanding?.call.start ?? node.start };
  const isOwn = isOwnMacro(cx.region.module, site);
  const lowered =
    (isOwn ? lowerExpansion(call, site, cx) : lowerKnown(call, cx)) ??
    lowerOpaque(call.name, node, between, cx, parseList(input)?.children);
  cx.macroDepth--;
  return lowered;
}

function lowerExpansion(
  { node, name, input }: MacroCall,
  site: BodyCall,
  cx: Lowering,
): Expression | undefined {
  const outer = cx.expanding;
  // The expander has followed the calls that it can, so the rest are few unless they multiply.
  const allowance = outer?.allowance ?? { calls: MOST_INNER_EXPANSIONS };
  const texts = allowance.calls-- > 0 ? expandCall(cx.region.module, site) : undefined;
  const parsed = texts?.map((text) => ({ text, block: parseAsBlock({ text: text.text, offset: 0 }) }));
  if (!parsed?.every(({ block }) => block)) {
    return undefined;
  }
  const { locals } = readInput(input, cx);
  const call = outer?.call ?? node.span;
  const blocks = parsed.map(({ text, block }) => {
    cx.expanding = { text, inputStart: input.offset, call, outer, allowance };
    return lowerBlock(block as SyntaxNode, cx);
  });
  cx.expanding = outer;
  return cx.make("expansion", node, { name, locals, blocks });
}

const MOST_INNER_EXPANSIONS = 64;

function lowerKnown(call: MacroCall, cx: Lowering): Expression | undefined {
  const { node, name, input } = call;
  if (name === "matches") {
    return lowerMatches(call, cx);
  }
  const roles = name === "vec" ? [] : knownArguments(name, input.text);
  const list =
    roles && parseList(name === "vec" ? input : { ...input, text: onlyArguments(input.text, roles) });
  if (list && name === "vec") {
    const value = lowerExpression(list, cx);
    return cx.make("macro", node, { name, args: [cx.make("argument", node, { role: "value", value })] });
  }
  if (!list || list.children.length !== roles.length) {
    return undefined;
  }
  const args = list.children.map((child, index) => {
    const { role, name: key } = roles[index] as KnownArgument;
    return cx.make("argument", child, { role, name: key, value: lowerExpression(child, cx) });
  });
  const at = args.findIndex(({ role }) => role === "format");
  const format = readFormat(args[at]?.value, args.slice(at + 1), (captured) => {
    const string = list.children[at] as SyntaxNode;
    const value = lowerName(captured, string, cx);
    args.push(cx.make("argument", string, { role: "borrowed", name: captured, value }));
    return value;
  });
  return cx.make("macro", node, { name, args, format });
}

/** The input with all else blanked and a comma after each argument, so that one parse reads them all in place. */
function onlyArguments(input: string, args: readonly Span[]): string {
  return args
    .map(({ start, end }, index) => {
      const previous = args[index - 1];
      return (previous ? "," : "").padEnd(start - (previous?.end ?? 0)) + input.slice(start, end);
    })
    .join("");
}

const FORMAT_PIECE = /\{\{|\}\}|\{([^{}:]*)(?::([^{}]*))?\}|[^{}]+/g;
const NAMED_COUNT = /[\p{L}_][\p{L}\p{N}_]*(?=\$)/gu;

function readFormat(
  string: Expression | undefined,
  args: readonly NodeOf<"argument">[],
  capture: (name: string) => Expression,
): FormatPiece[] | undefined {
  if (string?.kind !== "literal") {
    return undefined;
  }
  const given = new Map(args.map(({ name, value }) => [name, value]));
  const named = (name: string): Expression => {
    given.set(name, given.get(name) ?? capture(inNormalForm(name)));
    return given.get(name) as Expression;
  };
  let position = 0;
  return [...string.value.matchAll(FORMAT_PIECE)].map(([piece, written, style = ""]) => {
    const name = written?.trim();
    if (name === undefined) {
      return piece === "{{" || piece === "}}" ? piece.charAt(0) : piece;
    }
    style.match(NAMED_COUNT)?.forEach(named);
    position += Number(style.includes(".*"));
    return { value: /^\d*$/.test(name) ? args[name ? Number(name) : position++]?.value : named(name), style };
  });
}

function lowerMatches({ node, input }: MacroCall, cx: Lowering): Expression | undefined {
  const [first, second] = splitArguments(tokenize(input.text));
  const parse = (before: string, tokens: readonly Token[] = [], after: string): SyntaxNode | undefined => {
    const start = tokens[0]?.start ?? 0;
    const text = input.text.slice(start, tokens.at(-1)?.end ?? 0);
    return parseWrapped(before, { text, offset: input.offset + start }, after);
  };
  const [subject] = parse("[", first, "]")?.children ?? [];
  const [arm] = parse("match _0 {", second, "=> ()}")?.child("body")?.children ?? [];
  if (!subject || !arm) {
    return undefined;
  }
  const answer = (text: string): Expression => cx.make("literal", node, { type: "bool", text, value: text });
  const value = lowerExpression(subject, cx);
  const yes = Object.assign(lowerArm(arm, cx, answer("true")), cx.spanOf(arm.child("pattern") ?? arm));
  const no = cx.make("arm", node, { pattern: cx.make("wildcard", node, {}), value: answer("false") });
  return cx.make("match", node, { value, arms: [yes, no] });
}

/** `given` is the part of the node that counts as its input. */
export function lowerOpaque(
  name: string,
  node: SyntaxNode,
  given: Span,
  cx: Lowering,
  guesses: readonly SyntaxNode[] = [],
): Opaque {
  const text = node.text.slice(given.start - node.start, given.end - node.start);
  const parts = readInput({ text, offset: given.start }, cx);
  return cx.make("opaque", node, { name, ...parts, guesses: lowerList(guesses, cx) });
}

function readInput({ text, offset }: Source, cx: Lowering): Pick<Opaque, "input" | "words" | "locals"> {
  const words = new Set<string>();
  const locals = new Set<Local>();
  const mention = (word: string, at: number): Local | undefined => {
    const local = cx.localNamed(word, offset + at);
    if (local) {
      locals.add(local);
    }
    return local;
  };
  const input = tokenize(text).map((token, index, tokens) => {
    for (const [, name] of token.kind === "string" ? token.text.matchAll(FORMAT_PIECE) : []) {
      mention(inNormalForm(name?.trim() ?? ""), token.start);
    }
    if (token.kind !== "word") {
      return token.text;
    }
    words.add(token.text);
    const isMember = /^(\.|::)$/.test(tokens[index - 1]?.text ?? "") || tokens[index + 1]?.text === "::";
    return (!isMember && mention(token.text, token.start)) || token.text;
  });
  return { input, words, locals: [...locals] };
}
