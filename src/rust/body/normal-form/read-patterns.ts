// Reads patterns, and gives each name that they bind a number, so that what a local is called does not matter.

import type { SyntaxNode } from "../../syntax/node.js";
import { isCapitalised, tokenize, withoutRawPrefix } from "../../syntax/tokens.js";
import { arm } from "./control-flow.js";
import { field } from "./expressions.js";
import { readLiteral } from "./literals.js";
import { constructorOf, readValuePath } from "./read-paths.js";
import type { BodyReader } from "./reader.js";
import { keyOf, type Term, term, TRUE, WILDCARD } from "./term.js";

export function newLocal({ reading }: Pick<BodyReader, "reading">): Term {
  return term("local", String(reading.localCount++));
}

/** The pattern, and a reader for the code in which its names are bound. */
export function readPattern(
  node: SyntaxNode | undefined,
  reader: BodyReader,
): { pattern: Term; inner: BodyReader } {
  const bound = new Map<string, Term>();
  const bind = (identifier: SyntaxNode): Term => {
    const name = withoutRawPrefix(identifier.text);
    bound.set(name, bound.get(name) ?? newLocal(reader));
    return bound.get(name) as Term;
  };
  const visit = (part: SyntaxNode | undefined): Term => {
    if (!part) {
      return WILDCARD;
    }
    const children = subpatterns(part);
    switch (part.type) {
      case "_":
        return WILDCARD;
      case "identifier":
        return isCapitalised(part.text) ? readValuePath(part, reader) : bind(part);
      case "scoped_identifier":
        return readValuePath(part, reader);
      case "ref_pattern":
      case "mut_pattern":
      case "reference_pattern":
        return visit(children[0]);
      case "parameter":
        return visit(part.child("pattern"));
      case "field_pattern": {
        const name = part.child("name") ?? part;
        return term("other", name.text, [part.child("pattern") ? visit(part.child("pattern")) : bind(name)]);
      }
      case "tuple_struct_pattern":
      case "struct_pattern": {
        const path = part.child("type") ?? part;
        return term("build", constructorOf(path, reader)?.name ?? path.text, children.map(visit));
      }
      case "or_pattern": {
        const choices = children
          .map(visit)
          .flatMap((choice) => (choice.name === "|" ? choice.parts : choice));
        return term(
          "other",
          "|",
          choices.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)),
        );
      }
      default:
        return readLiteral(part) ?? term("other", ownTokens(part), children.map(visit));
    }
  };
  const pattern = visit(node);
  return { pattern, inner: { ...reader, names: new Map([...reader.names, ...bound]) } };
}

function subpatterns({ children }: SyntaxNode): SyntaxNode[] {
  return children.filter(({ type, field: role }) => type !== "mutable_specifier" && role !== "type");
}

/** The tokens of a node that are in none of its children, such as `..=` or `while`. */
export function ownTokens(node: SyntaxNode): string {
  const { text, start, end, children } = node;
  return [...children, { start: end }]
    .flatMap((next, index) =>
      tokenize(text.slice((children[index - 1]?.end ?? start) - start, next.start - start)),
    )
    .map((token) => token.text)
    .filter((token) => token !== ",")
    .join("");
}

/** `value` stands in for the arm's own. */
export function readArm(node: SyntaxNode, reader: BodyReader, value?: Term): Term {
  const head = node.child("pattern");
  const { pattern, inner } = readPattern(head?.children[0], reader);
  const guard = head?.child("condition");
  const result = value ?? inner.read(node.child("value"), inner);
  const plain = arm(pattern, result, guard ? inner.read(guard, inner) : TRUE);
  return node.childOfType("attribute_item") ? term("other", "attribute", [plain]) : plain;
}

/** Each name of a pattern that cannot fail, with its part of the value; `undefined` for any other pattern. */
export function destructure(node: SyntaxNode, value: Term): [string, Term][] | undefined {
  const children = subpatterns(node);
  const all = (parts: ([string, Term][] | undefined)[]): [string, Term][] | undefined =>
    parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  if (node.childOfType("mutable_specifier")) {
    return undefined;
  }
  switch (node.type) {
    case "_":
      return [];
    case "identifier":
    case "shorthand_field_identifier":
      return [[withoutRawPrefix(node.text), value]];
    case "ref_pattern":
    case "reference_pattern":
      return children[0] && destructure(children[0], value);
    case "tuple_pattern":
    case "tuple_struct_pattern":
      return all(children.map((child, index) => destructure(child, field(value, String(index)))));
    case "struct_pattern":
      return all(children.map((child) => (child.type === "field_pattern" ? destructure(child, value) : [])));
    case "field_pattern": {
      const name = node.child("name") ?? node;
      return destructure(node.child("pattern") ?? name, field(value, withoutRawPrefix(name.text)));
    }
    default:
      return undefined;
  }
}
