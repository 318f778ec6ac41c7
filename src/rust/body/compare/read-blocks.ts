// Reads blocks and patterns. A `let` that only names a value is replaced by that value, unless the value may have
// changed by the time the name is used. Other names get a number, so that what a local is called does not matter.

import { ancestorsOf } from "../tree/body.js";
import { isUseOf } from "../tree/names.js";
import type { Block, Expression, Local, Node, NodeOf, Pattern } from "../tree/nodes.js";
import { sequence } from "./control-flow.js";
import { field } from "./expressions.js";
import { type BodyReader, mayMutate } from "./normal-form.js";
import { builtName } from "./read-calls.js";
import { readNode, underCfg } from "./read-expressions.js";
import { contains, keyOf, type Term, term, UNIT_VALUE, WILDCARD } from "./term.js";

/** They do not change what a caller gets. */
const DIAGNOSTIC = /^(debug_assert(_eq|_ne)?|trace|debug|info|warn|error)$/;

export function isDiagnostic(node: Node): boolean {
  const value = node.kind === "statement" ? node.value : node;
  return (
    (value.kind === "macro" || value.kind === "opaque" || value.kind === "expansion") &&
    DIAGNOSTIC.test(value.name)
  );
}

export function readStatements(block: Block, reader: BodyReader): Term {
  const entries = block.children.filter((node) => node.kind !== "item" && !isDiagnostic(node));
  const parts: Term[] = [];
  let next = -1;
  for (const [index, node] of entries.entries()) {
    while (next <= index || entries[next]?.kind === "let") {
      next++;
    }
    if (node.kind === "let") {
      parts.push(underCfg(node, readLet(node, entries[next], reader)));
    } else {
      const value = node.kind === "statement" ? underCfg(node, readNode(node.value, reader)) : undefined;
      parts.push(value ?? readNode(node as Expression, reader));
    }
  }
  return sequence(parts);
}

/** `next` is the first statement after it that is no `let`. */
function readLet(node: NodeOf<"let">, next: Node | undefined, reader: BodyReader): Term {
  const value = node.value ? readNode(node.value, reader) : term("other", "unset");
  if (node.pattern.kind === "wildcard") {
    return value;
  }
  const bindings = node.value && !node.otherwise && !node.cfg ? destructure(node.pattern, value) : undefined;
  const uses = bindings?.flatMap(([local]) => local.uses) ?? [];
  if (bindings && canReplace(node, uses, value, next, reader)) {
    bindings.forEach(([local, part]) => reader.values.set(local, part));
    return UNIT_VALUE;
  }
  const parts = [readPattern(node.pattern, reader), value];
  return node.otherwise
    ? term("other", "let else", [...parts, readNode(node.otherwise, reader)])
    : term("let", "", parts);
}

function canReplace(
  node: NodeOf<"let">,
  all: readonly Node[],
  value: Term,
  next: Node | undefined,
  reader: BodyReader,
): boolean {
  const uses = all.filter((use) => !ancestorsOf(use).some(isDiagnostic));
  const hasCalls = (): boolean =>
    contains(value, ({ kind }) => !/^(input|field|operator|number|text|boolean|path)$/.test(kind));
  const isBorrow = node.value?.kind === "borrow" || isUseOf(node.value, reader.body.self);
  if (!uses.length || !mayMutate(reader.body) || (isBorrow && !hasCalls())) {
    return uses.length > 0;
  }
  // Nothing but other `let`s may run between the declaration and a use.
  const followsAtOnce = (use: Node): boolean => {
    const path = [use, ...ancestorsOf(use)];
    const inside = path.slice(0, Math.max(0, path.indexOf(node.parent as Node)));
    const runsFirst = ({ parent }: Node, at: number): boolean =>
      parent?.kind === "block"
        ? parent.children[0] === inside[at]
        : !parent || !("body" in parent) || parent.body !== inside[at];
    const statement = inside.at(-1);
    return !!statement && (!next || statement.start < next.end) && inside.slice(0, -1).every(runsFirst);
  };
  return uses.every(followsAtOnce) && (uses.length === 1 || !hasCalls());
}

/** Each name of a pattern that cannot fail, with its part of the value; `undefined` for any other pattern. */
export function destructure(pattern: Pattern, value: Term): [Local, Term][] | undefined {
  const all = (parts: readonly [string, Pattern][]): [Local, Term][] | undefined => {
    const bindings = parts.map(([name, part]) => destructure(part, field(value, name)));
    return bindings.every((part) => part !== undefined) ? bindings.flat() : undefined;
  };
  switch (pattern.kind) {
    case "wildcard":
      return [];
    case "binding":
      return pattern.isMutable || pattern.inner ? undefined : [[pattern.local, value]];
    case "ref-pattern":
      return destructure(pattern.inner, value);
    case "tuple-pattern":
    case "tuple-struct-pattern":
      return all(pattern.elements.map((part, index) => [String(index), part]));
    case "struct-pattern":
      return all(pattern.fields.map((part) => [part.name, part.pattern]));
    default:
      return undefined;
  }
}

export function readPattern(pattern: Pattern, reader: BodyReader): Term {
  const all = (parts: readonly Pattern[]): Term[] => parts.map((part) => readPattern(part, reader));
  switch (pattern.kind) {
    case "wildcard":
      return WILDCARD;
    case "binding": {
      const local = reader.values.get(pattern.local) ?? term("local", String(reader.reading.localCount++));
      reader.values.set(pattern.local, local);
      return pattern.inner ? term("other", "@", [local, ...all([pattern.inner])]) : local;
    }
    case "value-pattern":
      return readNode(pattern.value, reader);
    case "ref-pattern":
      return readPattern(pattern.inner, reader);
    case "tuple-struct-pattern":
      return term("build", builtName(pattern) ?? pattern.path.name, all(pattern.elements));
    case "struct-pattern": {
      const fields = pattern.fields.map((part) => term("other", part.name, all([part.pattern])));
      return term("build", builtName(pattern) ?? pattern.path.name, fields);
    }
    case "or-pattern":
      return term(
        "other",
        "|",
        all(pattern.elements).sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)),
      );
    case "opaque-pattern":
      return term("other", pattern.kind, [...all(pattern.elements), readNode(pattern.source, reader)]);
    default:
      return term("other", pattern.kind, "elements" in pattern ? all(pattern.elements) : []);
  }
}
