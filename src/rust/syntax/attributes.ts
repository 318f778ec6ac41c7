// Reads attributes, the `cfg` conditions that they put on an item, and the comments and attributes that suppress a
// finding. An attribute is read from its tokens, since the grammar gives its input no structure.

import { NONE } from "../../collections.js";
import { type Cfg, parseCfg, TEST } from "./cfg.js";
import type { Attribute, Attributes, Span, Suppression } from "./facts.js";
import type { SyntaxNode } from "./node.js";
import { splitAtCommas, type Token, tokenize } from "./tokens.js";

const TEST_ATTRIBUTE = /(^|::)(test|bench|rstest)$/;

/** Most have one name, and a string or an input without comments, and need no tokens. */
const PLAIN_ATTRIBUTE = /^#\[ ?(\w+)(?: ?\(([^/]*)\)| ?= ?("[^]*"))? ?\]$/;

/** A macro may spell out the path of a built-in attribute, as in `#[::core::prelude::v1::derive(Clone)]`. */
const STANDARD_PRELUDE = /^(::)?(core|std)::prelude::\w+::/;

export const NO_ATTRIBUTES: Attributes = { attributes: NONE, cfg: NONE };

/** Reads `#[..]` or `#![..]` nodes, unwrapping `cfg_attr`. */
export function readAttributes(nodes: readonly SyntaxNode[]): Attributes {
  if (!nodes.length) {
    return NO_ATTRIBUTES;
  }
  const attributes = joined(nodes.map(attributesOf));
  return { attributes, cfg: joined(attributes.map(conditionsOf)) };
}

/** Most items have one attribute and no condition, and `flat` would give each a list with room to grow. */
function joined<Entry>(lists: readonly (readonly Entry[])[]): readonly Entry[] {
  const filled = lists.filter(({ length }) => length);
  return filled.length > 1 ? filled.flat() : (filled[0] ?? NONE);
}

function attributesOf({ text, start, end }: SyntaxNode): Attribute[] {
  const plain = PLAIN_ATTRIBUTE.exec(text);
  if (plain && plain[1] !== "cfg_attr") {
    return [{ name: plain[1] ?? "", input: (plain[2] ?? plain[3] ?? "").trim(), cfg: NONE, start, end }];
  }
  const tokens = tokenize(text, { start: text.indexOf("[") + 1, end: text.length - 1 });
  return readAttribute(text, tokens, { start, end }, NONE);
}

function conditionsOf({ name, input, cfg }: Attribute): readonly Cfg[] {
  if (cfg.length) {
    return NONE;
  }
  if (name === "cfg") {
    return splitAtCommas(tokenize(input)).map(parseCfg);
  }
  return TEST_ATTRIBUTE.test(name) ? [TEST] : NONE;
}

function readAttribute(text: string, tokens: Token[], span: Span, cfg: readonly Cfg[]): Attribute[] {
  const pathEnd = tokens.findIndex((token) => token.kind !== "word" && token.text !== "::");
  const path = pathEnd < 0 ? tokens : tokens.slice(0, pathEnd);
  const name = path
    .map((token) => token.text)
    .join("")
    .replace(STANDARD_PRELUDE, "");
  const input = pathEnd < 0 ? [] : tokens.slice(pathEnd + 1, tokens[pathEnd]?.text === "=" ? undefined : -1);
  if (name === "cfg_attr") {
    const [condition = [], ...wrapped] = splitAtCommas(input);
    return wrapped.flatMap((inner) => readAttribute(text, inner, span, [...cfg, parseCfg(condition)]));
  }
  return [{ name, input: text.slice(input[0]?.start ?? 0, input.at(-1)?.end ?? 0), cfg, ...span }];
}

export const MAY_SUPPRESS = /impl-review|clippy/;

const ALLOW_COMMENT = /^\/[/*][/*!]?\s*impl-review:\s*allow\s*\(([^)]*)\)[\s:-]*(.*?)\s*(?:\*\/)?$/s;

export function suppressionsIn(
  comments: readonly SyntaxNode[],
  attributes: readonly Attribute[],
  covered: Pick<Suppression, "covers" | "target">,
): Suppression[] {
  const fromComments = comments.flatMap(({ text, start }) => {
    const [, names, reason = ""] = (text.includes("impl-review") && ALLOW_COMMENT.exec(text.trimEnd())) || [];
    return names?.split(",").map((name) => ({ name: name.trim(), reason, at: start, ...covered })) ?? [];
  });
  const fromAttributes = attributes.flatMap(({ name, input, start }) => {
    if (name !== "allow" && name !== "expect") {
      return [];
    }
    const reason = /\breason\s*=\s*"(.*)"/s.exec(input)?.[1] ?? "";
    return splitAtCommas(tokenize(input))
      .filter((lint) => lint[0]?.text === "clippy")
      .map((lint) => ({ name: lint.map((token) => token.text).join(""), reason, at: start, ...covered }));
  });
  return [...fromComments, ...fromAttributes];
}
