// A constructor that spells out its type where `Self` fits. Only those places are reported where `Self` is known
// to mean the same, so the fix changes nothing but the spelling.

import { bodyTokens } from "../../rust/body/body-tokens.js";
import type { TypeDef } from "../../rust/load/module.js";
import { resolvePath } from "../../rust/names/names.js";
import type { Span } from "../../rust/syntax/facts.js";
import { closingIndex, depthChange, type Token, tokenize } from "../../rust/syntax/tokens.js";
import { isExportedByBinding, type Method } from "../../rust/types/impls.js";
import { mayElideLifetime, returnsOwnType } from "../../rust/types/signatures.js";
import type { Rule } from "../rule.js";
import { code, qualifiedName } from "../wording.js";
import { proposeSelf } from "./fix.js";

export const preferSelfType: Rule = {
  id: "prefer-self-type",
  summary: "A constructor spells out its type where `Self` fits",
  defaultLevel: "off",
  cause: "construction",
  clippyLints: [{ name: "use_self" }],
  checkMethod(method, owner) {
    const { receiver, damaged } = method.fact;
    if (receiver || damaged || owner.def?.kind !== "type" || !returnsOwnType(method, owner)) {
      return [];
    }
    // A binding's macro reads the signature, and may copy it to where `Self` means nothing.
    const spans = isExportedByBinding(method) ? [] : spelledOut(owner.def, method);
    if (!spans[0]) {
      return [];
    }
    return [
      {
        decision: "spelled-out",
        at: { module: method.module, span: spans[0] },
        message: `${qualifiedName(owner, method)} spells out ${code(owner.name)} where \`Self\` fits, so a rename has more to change`,
        help: "write `Self`",
        proposeFix: () => proposeSelf(method, spans),
      },
    ];
  },
};

function spelledOut(def: TypeDef, method: Method): Span[] {
  const { fact, module, impl } = method;
  const selfType = tokenize(module.file.text, impl.fact.selfTypeSpan).map(({ text }) => text);
  const isShadowed = fact.generics.params.some(({ name }) => selfType.includes(name));
  // Each lifetime that is left out is one of its own, so the same text is not the same type.
  if (!fact.outputSpan || isShadowed || mayElideLifetime(impl.fact.selfType, method)) {
    return [];
  }
  const inOutput = occurrences(tokenize(module.file.text, fact.outputSpan), selfType, () => true);
  const body = outsideMacros(bodyTokens(method));
  const declaresItems = body.some(({ text }) =>
    /^(fn|impl|struct|enum|union|type|use|const|static|trait|mod)$/.test(text),
  );
  // In the body a generic type's arguments are inferred, and may differ from those of `Self`.
  if (def.fact.generics.params.length || declaresItems) {
    return inOutput;
  }
  // Unless the name is that of a tuple or unit struct, a function or a constant can have it too.
  const isValueToo =
    def.fact.kind === "struct" && def.fact.variants[0]?.shape !== "named" && !isAlias(method);
  const meansType = (before = "", after = ""): boolean =>
    isValueToo ||
    after === "::" ||
    before === "->" ||
    (after === "{" && def.fact.kind !== "enum") ||
    after === ">";
  return [...inOutput, ...occurrences(body, selfType, meansType)];
}

function isAlias({ module, impl: { fact } }: Method): boolean {
  const { selfType } = fact;
  return (
    selfType.kind !== "path" || resolvePath(module, selfType.segments).some(({ kind }) => kind === "alias")
  );
}

function occurrences(
  tokens: readonly Token[],
  sequence: readonly string[],
  meansType: (before?: string, after?: string) => boolean,
): Span[] {
  return tokens.flatMap(({ start }, at) => {
    const last = tokens[at + sequence.length - 1];
    if (!last || !sequence.every((text, offset) => tokens[at + offset]?.text === text)) {
      return [];
    }
    const before = tokens[at - 1]?.text ?? "";
    const [after = "", afterNext] = tokens
      .slice(at + sequence.length, at + sequence.length + 2)
      .map(({ text }) => text);
    const isPartOfLonger = before === "::" || before === "." || after === "<" || after === "!";
    // In `Iterator<Item = Item>` and `Iterator<Item: Clone>` the first name is the trait's.
    const isLabel = after === ":" || (after === "=" && afterNext !== "=" && /^[<,]$/.test(before));
    return isPartOfLonger || isLabel || !meansType(before, after) ? [] : [{ start, end: last.end }];
  });
}

/** A macro or an attribute may use the name as text. */
function outsideMacros(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const [token, next] = [tokens[at] as Token, tokens[at + 1]];
    kept.push(token);
    if (token.text === "macro_rules") {
      return [];
    }
    if ((token.text === "!" || token.text === "#") && next && depthChange(next) > 0) {
      at = closingIndex(tokens, at + 1);
    }
  }
  return kept;
}
