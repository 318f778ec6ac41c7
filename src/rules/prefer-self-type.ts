import { bodyTokens } from "../rust/body/body-tokens.js";
import type { Span } from "../rust/facts.js";
import type { Method } from "../rust/model/impls.js";
import type { Owner } from "../rust/model/owner.js";
import { returnsOwnType } from "../rust/model/signatures.js";
import { closingIndex, depthChange, tokenize, type Token } from "../rust/tokens.js";
import { code, type Rule } from "./rule.js";
import { plainMethods, qualifiedName } from "./support/methods.js";

export const preferSelfType: Rule = {
  id: "prefer-self-type",
  summary: "A constructor spells out its type where `Self` fits",
  defaultLevel: "off",
  cause: "construction",
  clippyLints: [{ name: "use_self" }],
  check(owner) {
    return plainMethods(owner)
      .filter((method) => !method.fact.receiver && !method.fact.damaged && returnsOwnType(method, owner))
      .flatMap((method) => {
        const spans = spelledOut(owner, method);
        if (!spans[0]) {
          return [];
        }
        const { module } = method;
        return [
          {
            method,
            at: { module, span: spans[0] },
            message: `${qualifiedName(owner, method)} spells out ${code(owner.name)} where \`Self\` fits, so a rename has more to change`,
            help: "write `Self`",
            fix: {
              description: "Write `Self`",
              module,
              edits: spans.map((span) => ({ ...span, text: "Self" })),
            },
          },
        ];
      });
  },
};

function spelledOut(owner: Owner, method: Method): Span[] {
  const { text } = method.module.file;
  const selfType = tokenize(text, method.impl.fact.selfTypeSpan).map((token) => token.text);
  const { outputSpan } = method.fact;
  // Each `'_` is a lifetime of its own, so the same text is not the same type.
  if (!outputSpan || selfType.includes("'_") || selfType[0] === "dyn") {
    return [];
  }
  const inOutput = occurrences(tokenize(text, outputSpan), selfType);
  // In the body a generic type's arguments are inferred, and may differ from those of `Self`.
  const isGeneric = owner.def?.fact.generics.params.length !== 0;
  const body = isGeneric ? [] : outsideMacros(bodyTokens(method));
  const declaresItems = body.some((token) =>
    /^(fn|impl|struct|enum|type|use|const|static|trait)$/.test(token.text),
  );
  const isElided =
    isGeneric &&
    selfType.length === 1 &&
    owner.def?.fact.generics.params.some(({ kind }) => kind === "lifetime");
  return isElided ? [] : [...inOutput, ...(declaresItems ? [] : occurrences(body, selfType))];
}

function occurrences(tokens: readonly Token[], sequence: readonly string[]): Span[] {
  return tokens.flatMap(({ start }, at) => {
    const last = tokens[at + sequence.length - 1];
    const matches = sequence.every((text, offset) => tokens[at + offset]?.text === text);
    const isPartOfLonger =
      /^(::|\.)$/.test(tokens[at - 1]?.text ?? "") ||
      /^(<|:|!)$/.test(tokens[at + sequence.length]?.text ?? "");
    return last && matches && !isPartOfLonger ? [{ start, end: last.end }] : [];
  });
}

function outsideMacros(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const [token, next] = [tokens[at] as Token, tokens[at + 1]];
    kept.push(token);
    if (token.text === "!" && next && depthChange(next) > 0) {
      at = closingIndex(tokens, at + 1);
    }
  }
  return kept;
}
