// Lowers patterns and parameters, and brings the names that they bind into scope. A capitalised name is taken for a
// constant or a variant, as rustc warns of any other use of one.

import type { Span, TypeRef } from "../../syntax/facts.js";
import { SyntaxNode } from "../../syntax/node.js";
import { isCapitalised, withoutRawPrefix } from "../../syntax/tokens.js";
import { pathRef } from "../../syntax/type-refs.js";
import { lowerExpression, lowerRange } from "./lower-expressions.js";
import { lowerOpaque } from "./lower-macros.js";
import { leadingTokens, lowerPath, tokensBetween } from "./lower-paths.js";
import type { Lowering } from "./lowering.js";
import type { Expression, Local, NodeOf, Parameter, Path, Pattern } from "./nodes.js";

/** That of a `let`, a `for` or a parameter. */
export function lowerPatternOf(owner: SyntaxNode, cx: Lowering): Pattern {
  return lowerPattern(owner.child("pattern") ?? owner, cx, !!owner.childOfType("mutable_specifier"));
}

/** `isMutable`: the grammar has put a `mut` before the pattern, outside its node. */
export function lowerPattern(root: SyntaxNode, cx: Lowering, isMutable = false): Pattern {
  const bound = new Map<string, Local>();
  const bind = (
    at: Span,
    name: string,
    mode: { isRef: boolean; isMutable: boolean },
    inner?: Pattern,
  ): Pattern => {
    const local = bound.get(name) ?? ({ name, uses: [] } as unknown as Local);
    const binding = cx.make("binding", at, { local, ...mode, inner });
    if (!bound.has(name)) {
      bound.set(name, Object.assign(local, { binding }));
      cx.declare(local, at.start);
    }
    return binding;
  };
  const lower = (node: SyntaxNode, mode = BY_VALUE): Pattern => {
    const parts = node.children.filter(({ type, field }) => type !== "mutable_specifier" && field !== "type");
    const [first = node, second] = parts;
    const elements = (): Pattern[] => parts.map((part) => lower(part));
    const path = (): Path => lowerPath(node.child("type") ?? node, cx);
    switch (node.type) {
      case "_":
        return cx.make("wildcard", node, {});
      case "remaining_field_pattern":
        return cx.make("rest", node, {});
      case "self":
      case "identifier":
      case "shorthand_field_identifier":
        if (isCapitalised(node.text) && mode === BY_VALUE) {
          break;
        }
        return bind(node, withoutRawPrefix(node.text), mode);
      case "mut_pattern":
        return lower(first, { ...mode, isMutable: true });
      case "ref_pattern":
        return lower(first, { ...mode, isRef: true });
      case "captured_pattern":
        return bind(first, withoutRawPrefix(first.text), mode, second && lower(second));
      case "reference_pattern":
        return cx.make("ref-pattern", node, { inner: lower(first) });
      case "or_pattern": {
        // The grammar reads `ref a | b` with the mode outside.
        const choices = parts.map((part) => lower(part, part === first ? mode : BY_VALUE));
        const flat = choices.flatMap((choice) => (choice.kind === "or-pattern" ? choice.elements : choice));
        return cx.make("or-pattern", node, { elements: flat });
      }
      case "tuple_pattern":
        return parts.length === 1 &&
          tokensBetween(node, first.end, node.end).length === 1 &&
          first.text !== ".."
          ? lower(first)
          : cx.make("tuple-pattern", node, { elements: elements() });
      case "slice_pattern":
        return cx.make("slice-pattern", node, { elements: elements() });
      case "tuple_struct_pattern":
        return cx.make("tuple-struct-pattern", node, { path: path(), elements: elements() });
      case "struct_pattern": {
        const fields = parts.filter(({ type }) => type === "field_pattern").map(lowerField);
        return cx.make("struct-pattern", node, {
          path: path(),
          fields,
          hasRest: fields.length < parts.length,
        });
      }
      case "macro_invocation":
      case "closure_expression": {
        const source = lowerOpaque("", node, node, cx);
        const names = [...source.words].filter((word) => !isCapitalised(word) && word !== "self");
        return cx.make("opaque-pattern", node, {
          source,
          elements: names.map((name) => bind(node, name, mode)),
        });
      }
    }
    return cx.make("value-pattern", node, { value: lowerValue(node, cx) });
  };
  const lowerField = (field: SyntaxNode): NodeOf<"field-pattern"> => {
    const name = field.child("name") ?? field;
    const written = field.child("pattern");
    const mode = {
      isRef: leadingTokens(field).includes("ref"),
      isMutable: !!field.childOfType("mutable_specifier"),
    };
    return cx.make("field-pattern", field, {
      ...cx.named(name),
      pattern: written ? lower(written) : lower(name, mode),
    });
  };
  return lower(root, isMutable ? { isRef: false, isMutable } : BY_VALUE);
}

const BY_VALUE = { isRef: false, isMutable: false };

function lowerValue(node: SyntaxNode, cx: Lowering): Expression {
  switch (node.type) {
    case "range_pattern":
      return lowerRange(node, (end) => lowerValue(end, cx), cx);
    case "negative_literal":
      return cx.make("unary", node, {
        operator: "-",
        operand: lowerValue(node.children[0] as SyntaxNode, cx),
      });
    case "identifier":
    case "generic_pattern":
      return cx.make("path", node, { path: lowerPath(node, cx) });
    default:
      return lowerExpression(node, cx);
  }
}

/** Of a function or a closure. */
export function lowerParameters(owner: SyntaxNode, cx: Lowering): Parameter[] {
  return cx.each(owner.child("parameters")?.children ?? [], (node) => {
    if (node.type === "self_parameter") {
      const keywords = leadingTokens(node);
      const offset = node.end - "self".length;
      const self = new SyntaxNode("self", offset, node.end, { text: "self", offset });
      const own: TypeRef = pathRef("Self");
      const isReference = keywords[0] === "&";
      return cx.make("parameter", node, {
        pattern: lowerPattern(self, cx, keywords[0] === "mut"),
        type: isReference ? { kind: "ref", mutable: keywords.includes("mut"), inner: own } : own,
      });
    }
    if (node.type === "parameter") {
      return cx.make("parameter", node, {
        pattern: lowerPatternOf(node, cx),
        type: cx.type(node.child("type")),
      });
    }
    // Before edition 2018, a trait's function may give a parameter's type alone.
    const pattern =
      owner.type === "closure_expression" ? lowerPattern(node, cx) : cx.make("wildcard", node, {});
    return cx.make("parameter", node, { pattern });
  });
}
