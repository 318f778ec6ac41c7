// Reads one expression of the tree into its normal form. One that has none keeps its shape, and so equals only itself.

import { constructorOf } from "../tree/calls.js";
import type { Expression, Node, NodeOf, Pattern } from "../tree/nodes.js";
import { typeOf } from "../tree/typing.js";
import { arm, asResult, branch, match } from "./control-flow.js";
import { call, converted, DEFAULT, field, OPERATOR_METHODS, struct, template } from "./expressions.js";
import type { BodyReader } from "./normal-form.js";
import { isDiagnostic, readPattern, readStatements } from "./read-blocks.js";
import { builtName, dereferenced, readCall, readOperation, readPathValue } from "./read-calls.js";
import { partOf, type Term, term, UNIT_VALUE, WILDCARD } from "./term.js";

/** The body, with its helpers, is too large to compare. */
export class BodyTooLargeError extends Error {}

const LARGEST_TERM = 20_000;

export function readNode(node: Expression | undefined, reader: BodyReader): Term {
  const result = node ? underCfg(node, readValue(node, reader)) : UNIT_VALUE;
  if (--reader.reading.budget < 0 || result.size > LARGEST_TERM) {
    throw new BodyTooLargeError();
  }
  return result;
}

export function underCfg({ cfg }: Node, value: Term): Term {
  return cfg?.length ? term("other", JSON.stringify(cfg), [value]) : value;
}

const LITERAL_KINDS = {
  integer: "number",
  float: "number",
  bool: "boolean",
  char: "character",
  string: "text",
} as const;

function readValue(node: Expression, reader: BodyReader): Term {
  const read = (part: Expression | undefined): Term => readNode(part, reader);
  const bind = ({ pattern }: { pattern: Pattern }): Term => readPattern(pattern, reader);
  switch (node.kind) {
    case "literal": {
      const kind = LITERAL_KINDS[node.type];
      return term(kind, kind === "number" ? String(Number(node.value)) : node.value);
    }
    case "local":
      return reader.values.get(node.local) ?? term("other", node.local.name);
    case "path":
      return readPathValue(node, reader);
    case "field":
      return field(read(node.base), node.name, typeOf(node));
    case "call":
    case "method-call":
      return readCall(node, reader);
    case "await":
    case "borrow":
      return read(node.operand);
    case "deref": {
      const value = read(node.operand);
      return typeOf(node.operand).kind === "adt" ? (dereferenced(value, reader) ?? converted(value)) : value;
    }
    case "cast":
      reader.reading.hasCast ||= node.type.kind !== "ref";
      return node.type.kind === "ref" ? read(node.operand) : converted(read(node.operand));
    case "unary":
      return readOperation(node.operator === "!" ? "not" : "neg", [node.operand], reader);
    case "binary":
      return readOperation(
        OPERATOR_METHODS.get(node.operator) ?? node.operator,
        [node.left, node.right],
        reader,
      );
    case "index":
      return readOperation("index", [node.base, node.index], reader);
    case "assign":
      return node.operator
        ? readOperation(`${OPERATOR_METHODS.get(node.operator)}_assign`, [node.target, node.value], reader)
        : term("assign", "", [read(node.target), read(node.value)]);
    case "tuple":
    case "array":
      return term("build", node.kind, node.elements.map(read));
    case "struct": {
      const fields = new Map(node.fields.map((part) => [part.name, underCfg(part, read(part.value))]));
      return struct(
        builtName(node) ?? node.path.name,
        constructorOf(node)?.type,
        fields,
        node.base && read(node.base),
      );
    }
    case "range":
      return term(
        "other",
        `${node.from ? "from" : ""}..${node.isInclusive ? "=" : ""}`,
        (node.children as Expression[]).map(read),
      );
    case "repeat":
      return term("other", node.kind, [read(node.value), read(node.length)]);
    case "try":
      return term("try", "", [read(node.operand)]);
    case "macro":
    case "expansion":
    case "opaque":
      return isDiagnostic(node) ? UNIT_VALUE : readMacro(node, reader);

    case "block":
      return readStatements(node, reader);
    case "closure":
      return term("closure", "", [...node.params.map(bind), asResult(read(node.body))]);
    case "if": {
      const condition = read(node.condition);
      const [consequence, alternative] = [read(node.consequence), read(node.alternative)];
      return node.condition.kind === "let-test"
        ? match(partOf(condition, 1), [arm(partOf(condition, 0), consequence), arm(WILDCARD, alternative)])
        : branch(condition, consequence, alternative);
    }
    case "let-test":
      return term("other", "let", [bind(node), read(node.value)]);
    case "match":
      return match(
        read(node.value),
        node.arms.map((part) => {
          const pattern = underCfg(part, bind(part));
          const guard = part.guard && read(part.guard);
          return arm(pattern, read(part.value), guard);
        }),
      );
    case "loop":
      return term("other", "loop", [read(node.condition), read(node.body)]);
    case "for":
      return term("other", "for", [read(node.value), bind(node), read(node.body)]);
    case "return":
      return term("return", "", [read(node.value)]);
    default:
      return term("other", node.kind + (node.label ?? ""), [read(node.value)]);
  }
}

/** By what it does, so that `format!("{x}")`, `format!("{}", x)` and `x.to_string()` give one term. */
function readMacro(node: NodeOf<"macro" | "expansion" | "opaque">, reader: BodyReader): Term {
  const { name } = node;
  const read = (part: Expression | undefined): Term => readNode(part, reader);
  if (node.kind === "expansion") {
    return node.blocks.length === 1 ? read(node.blocks[0]) : term("other", `${name}!`, node.blocks.map(read));
  }
  if (/^(panic|unreachable|todo|unimplemented)$/.test(name)) {
    return term("other", "panic");
  }
  if (node.kind === "opaque") {
    const tokens = node.input.map((token) =>
      typeof token === "string" ? term("other", token) : (reader.values.get(token) ?? WILDCARD),
    );
    return term("other", `${name}!`, node.guesses.length ? node.guesses.map(read) : tokens);
  }
  const [first, second] = node.args.map(({ value }) => value);
  const format = node.args.length > Number(name.startsWith("write")) ? node.format : [];
  if (format && /^(format(_args)?|(e?print|write)(ln)?)$/.test(name)) {
    const pieces = format.map((piece) => {
      if (typeof piece === "string") {
        return term("text", piece);
      }
      return piece.style ? term("call", `{:${piece.style}}`, [read(piece.value)]) : read(piece.value);
    });
    const text = template([...pieces, term("text", name.endsWith("ln") ? "\n" : "")]);
    if (name.startsWith("write")) {
      return call("write_str", [read(first), text]);
    }
    return name.startsWith("format") ? text : term("call", `${name.replace(/ln$/, "")}!`, [text]);
  }
  if (name.startsWith("assert")) {
    return term("call", "assert!", [
      name === "assert" ? read(first) : call(name.slice(-2), [read(first), read(second)]),
    ]);
  }
  if (name === "vec") {
    return first?.children.length ? read(first) : DEFAULT;
  }
  return term(
    "other",
    `${name}!`,
    node.args.map(({ value }) => read(value)),
  );
}
