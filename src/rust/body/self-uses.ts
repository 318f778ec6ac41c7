// Walks a method's body and says what each use of `self` does: read, write, move, or something that we cannot tell.
// It assumes that the code compiles.

import { memoize } from "../../memo.js";
import type { Module } from "../load/module.js";
import type { Span } from "../syntax/facts.js";
import type { SyntaxNode } from "../syntax/node.js";
import { containsOffset } from "../syntax/spans.js";
import { type Token, tokenize, withoutRawPrefix } from "../syntax/tokens.js";
import { type Method, methodScope } from "../types/impls.js";
import { UNKNOWN } from "../types/types.js";
import { Access } from "./access.js";
import { bodyTokens, mentionsSelf } from "./body-tokens.js";
import { adapterClosures, finishedClosures, takesOwnership } from "./closures.js";
import type { ArgumentRole } from "./known-macros.js";
import { macroParts } from "./macro-parts.js";
import { isBareSelf, isPlace, macroCallOf, methodCall, parseBody } from "./parse.js";
import { bindingsOf } from "./patterns.js";
import { dereference, elementOf, fieldOf, type Place } from "./places.js";
import { type SelfUses, UseLog } from "./use-log.js";

export type { SelfUse, SelfUses } from "./use-log.js";

/** For a method that takes `self` or `&mut self`. `undefined` if its body cannot be read. */
export const selfUsesOf = memoize((method: Method): SelfUses | undefined => {
  const { body, damaged } = method.fact;
  const block = body && !damaged ? parseBody(method.module.file, body) : undefined;
  if (!block) {
    return undefined;
  }
  const walker = new Walker(method);
  walker.body(block, bodyTokens(method), 0);
  return walker.log;
});

const MOST_NESTED_MACROS = 6;
const COMPARISON = /^(==|!=|<|>|<=|>=)$/;
const NO_USES = /_item$|^(scoped_identifier|use_declaration)$/;

/** Only places rooted at `self` need types: what is borrowed from them can no longer move or change `self`. */
class Walker {
  readonly log = new UseLog();
  private readonly access: Access;
  private readonly module: Module;
  private readonly root: Place;
  private readonly ownsSelf: boolean;
  /** The statement that is being visited. */
  private statement?: SyntaxNode;
  /** Closures that the standard library's adapters run. */
  private readonly onThisThread = new Set<SyntaxNode>();
  /** Closures that are gone once their chain of adapters has given its result. */
  private readonly shortLived = new Set<SyntaxNode>();

  constructor(method: Method) {
    this.access = new Access(method);
    this.module = method.module;
    this.root = { type: methodScope(method).self, reach: "owned" };
    this.ownsSelf = method.fact.receiver?.kind === "value";
  }

  /** A `self` that the walk does not account for, whatever syntax it is in, is a doubt. */
  body(block: SyntaxNode, tokens: readonly Token[], offset: number): void {
    const explained = this.log.spansAddedBy(() => this.value(block));
    const isExplained = ({ text, start }: Token, at: number): boolean =>
      text !== "self" ||
      tokens[at + 1]?.text === "::" ||
      explained.some((span) => containsOffset(span, offset + start));
    if (!tokens.every(isExplained)) {
      this.log.add("unknown", block, this.root);
    }
  }

  /** Visits an expression whose value is taken. */
  private value(node: SyntaxNode | undefined): void {
    if (!node || NO_USES.test(node.type) || !node.text.includes("self")) {
      return;
    }
    if (isPlace(node)) {
      return this.take(node, this.place(node));
    }
    const [left, right] = [node.child("left"), node.child("right")];
    switch (node.type) {
      case "block":
        for (const child of node.children) {
          this.statement = child.type === "expression_statement" ? child.children[0] : child;
          this.value(child);
        }
        return;
      case "reference_expression":
        return this.reference(node);
      case "assignment_expression":
      case "compound_assignment_expr":
        this.assign(node, left);
        return this.value(right);
      case "binary_expression":
        if (!COMPARISON.test(node.child("operator")?.text ?? "")) {
          break;
        }
        this.compare(left);
        return this.compare(right);
      case "call_expression":
        return this.call(node);
      case "let_declaration":
      case "let_condition":
        this.match(
          node.child("value"),
          [node.child("pattern")],
          node.childOfType("mutable_specifier") !== undefined,
        );
        return this.value(node.child("alternative"));
      case "match_expression":
        return this.matchArms(node.child("value"), node.child("body")?.children ?? []);
      case "closure_expression":
      case "async_block":
      case "gen_block":
        this.log.mayBeSent ||= !this.onThisThread.has(node);
        if (this.ownsSelf && takesOwnership(node) && !this.shortLived.has(node)) {
          this.log.add("move", node, this.root, { isImplicit: true });
        }
        break;
      case "loop_expression":
      case "while_expression":
      case "for_expression":
        return this.log.inLoop(node, () => node.children.forEach((child) => this.value(child)));
      case "macro_invocation":
        return this.macro(node);
      case "macro_definition":
        return this.log.add("unknown", node, this.root);
    }
    for (const child of node.children) {
      this.value(child);
    }
  }

  /** Works out which part of `self` the node is, and visits the indexes in it. */
  private place(node: SyntaxNode): Place {
    const [inner, second] = node.children;
    if (!inner) {
      return this.root;
    }
    const base = this.place(inner);
    if (node.type === "field_expression") {
      return fieldOf(base, withoutRawPrefix(second?.text ?? ""), this.module);
    }
    if (node.type === "index_expression") {
      this.value(second);
      return elementOf(base, second?.type === "range_expression" ? "range" : "single", this.module);
    }
    if (node.type === "parenthesized_expression" || (!this.ownsSelf && isBareSelf(inner))) {
      return base;
    }
    this.derefIfBare(inner);
    return (
      dereference(base, this.module) ?? { type: UNKNOWN, reach: base.reach === "shared" ? "shared" : "deref" }
    );
  }

  /** Where `self` stands for the value, it must be `*self` once it is a reference. */
  private derefIfBare(node: SyntaxNode): void {
    if (isBareSelf(node)) {
      this.log.edit(node.start, node.start, "*");
    }
  }

  private take(node: SyntaxNode, place: Place): void {
    this.log.add(this.ownsSelf || !isBareSelf(node) ? this.access.taking(place) : "write", node, place);
  }

  /** Visits what a macro such as `format!` borrows. A reference would do as well as the value. */
  private borrow(node: SyntaxNode): void {
    if (!isPlace(node)) {
      return this.value(node);
    }
    this.log.add("read", node, this.place(node), { lent: true });
  }

  /** Visits one side of a comparison. It is borrowed, but its type must still fit the other side. */
  private compare(node: SyntaxNode | undefined): void {
    if (!isPlace(node)) {
      return this.value(node);
    }
    this.derefIfBare(node);
    const kind = !this.ownsSelf && isBareSelf(node) ? "unknown" : "read";
    this.log.add(kind, node, this.place(node), { lent: true });
  }

  private reference(node: SyntaxNode): void {
    const target = node.child("value");
    if (!isPlace(target)) {
      return this.value(target);
    }
    const isBare = isBareSelf(target);
    if (isBare) {
      this.log.edit(node.start, target.start, "");
    }
    // A raw pointer may be written through, and a reference to `&mut self` would change its type.
    const isDoubtful = /^&\s*raw\b/.test(node.text) || (isBare && !this.ownsSelf);
    const kind = node.childOfType("mutable_specifier") ? "write" : "read";
    this.log.add(isDoubtful ? "unknown" : kind, node, this.place(target), { lent: true });
  }

  private assign(node: SyntaxNode, target: SyntaxNode | undefined): void {
    const statement = this.statement === node ? node.span : undefined;
    if (isPlace(target)) {
      this.log.add("write", target, this.place(target), { statement });
    } else if (target?.text.includes("self") && /^(tuple|array|struct|call)_expression$/.test(target.type)) {
      this.log.add("unknown", target, this.root);
    } else {
      this.value(target);
    }
  }

  private call(node: SyntaxNode): void {
    const call = methodCall(node);
    const callee = node.child("function");
    const statement = this.statement === node ? node.span : undefined;
    adapterClosures(node).forEach((closure) => this.onThisThread.add(closure));
    finishedClosures(node).forEach((closure) => this.shortLived.add(closure));
    if (call && isPlace(call.receiver)) {
      this.callMethod(call.receiver, call.name, statement);
    } else if (call) {
      this.value(call.receiver);
    } else if (isPlace(callee)) {
      const place = this.place(callee);
      this.log.add(this.access.invoking(place), callee, place, { lent: true });
    } else {
      this.value(callee);
    }
    this.value(node.child("arguments"));
  }

  private callMethod(node: SyntaxNode, name: string, statement?: Span): void {
    for (const { kind, place, lent } of this.access.calling(this.place(node), name)) {
      this.log.add(kind, node, place, {
        lent,
        statement: statement && kind === "write" ? { ...statement, method: name } : undefined,
      });
    }
  }

  private matchArms(subject: SyntaxNode | undefined, arms: readonly SyntaxNode[]): void {
    const heads = arms.map((arm) => arm.child("pattern"));
    this.match(
      subject,
      heads.map((head) => head?.children.find((child) => child.field !== "condition")),
    );
    for (const head of heads) {
      this.value(head?.child("condition"));
    }
    for (const arm of arms) {
      this.value(arm.child("value"));
    }
  }

  private match(
    subject: SyntaxNode | undefined,
    patterns: readonly (SyntaxNode | undefined)[],
    isMutable = false,
  ): void {
    if (!isPlace(subject)) {
      return this.value(subject);
    }
    const place = this.place(subject);
    const bindings = patterns.flatMap((pattern) => (pattern ? bindingsOf(pattern, place, this.module) : []));
    if (isBareSelf(subject)) {
      // `let _ = self;` is how one says that `self` is meant to go unused.
      const isDiscarded = patterns.length === 1 && patterns[0]?.type === "_";
      if (
        isDiscarded ||
        isMutable ||
        (!this.ownsSelf && patterns.some((pattern) => pattern?.text.startsWith("&")))
      ) {
        return this.log.add("unknown", subject, place);
      }
      if (!this.ownsSelf && bindings.length) {
        return this.log.add("write", subject, place);
      }
      if (bindings.length || !patterns.length) {
        this.derefIfBare(subject);
      }
    }
    this.log.add("read", subject, place);
    for (const binding of bindings) {
      const kind = {
        move: this.access.taking(binding.place),
        ref: "read",
        "ref-mut": "write",
        unknown: "unknown",
      } as const;
      this.log.add(kind[binding.mode], subject, binding.place, {
        lent: binding.mode !== "move",
        isImplicit: isBareSelf(subject),
      });
    }
  }

  private macro(node: SyntaxNode): void {
    const call = macroCallOf(node);
    if (!mentionsSelf(call.input)) {
      return;
    }
    const outermost = this.log.expanding[0] ?? node;
    const parts =
      this.log.expanding.length < MOST_NESTED_MACROS
        ? macroParts(call, this.module, outermost.start)
        : undefined;
    switch (parts?.kind) {
      case "match":
        return this.matchArms(parts.value, [parts.arm]);
      case "arguments":
        return parts.parts.forEach(({ node: argument, role }) => this.macroArgument(argument, role));
      case "expansion":
        this.log.inExpansion(node, () => {
          parts.blocks.forEach((block) => this.body(block, tokenize(block.text), block.start));
        });
        // An expansion may drop its input, as a disabled log line does.
        return this.log.add("read", node, this.root);
      default:
        return this.log.add("unknown", node, this.root);
    }
  }

  private macroArgument(node: SyntaxNode, role: ArgumentRole): void {
    if (node.type.endsWith("string_literal")) {
      this.log.add(role === "borrowed" ? "read" : "unknown", node, this.root, { lent: true });
    } else if (role === "borrowed") {
      this.borrow(node);
    } else if (role === "operand") {
      this.compare(node);
    } else if (role === "sink" && isPlace(node)) {
      this.callMethod(node, "write_fmt");
    } else {
      this.value(node);
    }
  }
}
