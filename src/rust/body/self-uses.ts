// Walks a method's body and says what each use of `self` does: read, write, move, or something that we cannot tell.
// It assumes that the code compiles.

import type { Span } from "../facts.js";
import { memoize } from "../memo.js";
import { methodScope, type Method } from "../model/impls.js";
import type { Module } from "../model/module.js";
import { UNKNOWN } from "../model/types.js";
import type { SyntaxNode } from "../syntax/tree.js";
import { containsOffset } from "../spans.js";
import { tokenize, withoutRawPrefix, type Token } from "../tokens.js";
import { Access, type Effect } from "./access.js";
import { adapterClosures, finishedClosures, takesOwnership } from "./closures.js";
import type { ArgumentRole } from "./known-macros.js";
import { macroParts } from "./macro-parts.js";
import { bodyTokens, mentionsSelf } from "./body-tokens.js";
import { isBareSelf, isPlace, methodCall, parseBody, readMacroCall } from "./parse.js";
import { bindingsOf } from "./patterns.js";
import { dereference, elementOf, fieldOf, type Place } from "./places.js";

export interface SelfUse extends Span, Effect {
  /** For a write that is a whole statement: that statement, and the method that it calls, if any. */
  statement?: Span & { method?: string };
  /** Where the outermost loop around it starts. */
  repeatsFrom?: number;
  /** A move by a pattern or a `move` closure, where the same text borrows if `self` is a reference. */
  isImplicit?: boolean;
}

export interface SelfUses {
  uses: SelfUse[];
  /** What the body needs if `self` turns from a value into a reference. Absent if a macro's expansion needs one. */
  editsToBorrow?: (Span & { text: string })[];
  /** `self` is used in a closure or an async block that may have to be `Send`. */
  mayBeSent: boolean;
}

/** For a method that takes `self` or `&mut self`. `undefined` if its body cannot be read. */
export const selfUsesOf = memoize((method: Method): SelfUses | undefined => {
  const { body, damaged } = method.fact;
  const block = body && !damaged ? parseBody(method.module.file, body) : undefined;
  if (!block) {
    return undefined;
  }
  const walker = new Walker(method);
  walker.body(block, bodyTokens(method), 0);
  return walker;
});

const MOST_NESTED_MACROS = 6;
const COMPARISON = /^(==|!=|<|>|<=|>=)$/;
const NO_USES = /_item$|^(scoped_identifier|use_declaration)$/;

/** Only places rooted at `self` need types: what is borrowed from them can no longer move or change `self`. */
class Walker implements SelfUses {
  readonly uses: SelfUse[] = [];
  editsToBorrow: SelfUses["editsToBorrow"] = [];
  mayBeSent = false;
  private readonly access: Access;
  private readonly module: Module;
  private readonly root: Place;
  private readonly ownsSelf: boolean;
  private statement?: SyntaxNode;
  private repeatsFrom?: number;
  /** The macro calls whose expansions are being walked, outermost first. */
  private readonly expanding: SyntaxNode[] = [];
  private explained: Span[] = [];
  private readonly onThisThread = new Set<SyntaxNode>();
  private readonly shortLived = new Set<SyntaxNode>();

  constructor(method: Method) {
    this.access = new Access(method);
    this.module = method.module;
    this.root = { type: methodScope(method).self, reach: "owned" };
    this.ownsSelf = method.fact.receiver?.kind === "value";
  }

  /** A `self` that the walk does not account for, whatever syntax it is in, is a doubt. */
  body(block: SyntaxNode, tokens: readonly Token[], offset: number): void {
    const outer = this.explained;
    this.explained = [];
    this.value(block);
    const isExplained = ({ text, start }: Token, at: number): boolean =>
      text !== "self" ||
      tokens[at + 1]?.text === "::" ||
      this.explained.some((span) => containsOffset(span, offset + start));
    if (!tokens.every(isExplained)) {
      this.add("unknown", block, this.root);
    }
    this.explained = outer;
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
        this.borrow(left);
        return this.borrow(right);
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
        this.mayBeSent ||= !this.onThisThread.has(node);
        if (this.ownsSelf && takesOwnership(node) && !this.shortLived.has(node)) {
          this.add("move", node, this.root, false, { isImplicit: true });
        }
        break;
      case "loop_expression":
      case "while_expression":
      case "for_expression":
        return this.loop(node);
      case "macro_invocation":
        return this.macro(node);
      case "macro_definition":
        return this.add("unknown", node, this.root);
    }
    for (const child of node.children) {
      this.value(child);
    }
  }

  private add(
    kind: SelfUse["kind"],
    node: SyntaxNode,
    place: Place,
    lent = false,
    details: Pick<SelfUse, "statement" | "isImplicit"> = {},
  ): void {
    const [call] = this.expanding;
    const statement = call ? undefined : details.statement;
    this.explained.push(node);
    this.uses.push({
      kind,
      place,
      lent,
      ...details,
      statement,
      repeatsFrom: this.repeatsFrom,
      ...(call ?? node).span,
    });
  }

  private edit(start: number, end: number, text: string): void {
    this.editsToBorrow = this.expanding.length ? undefined : this.editsToBorrow?.concat({ start, end, text });
  }

  private loop(node: SyntaxNode): void {
    const outer = this.repeatsFrom;
    this.repeatsFrom ??= (this.expanding[0] ?? node).start;
    node.children.forEach((child) => this.value(child));
    this.repeatsFrom = outer;
  }

  /** Also visits the indexes in it. */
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

  private derefIfBare(node: SyntaxNode): void {
    if (isBareSelf(node)) {
      this.edit(node.start, node.start, "*");
    }
  }

  private take(node: SyntaxNode, place: Place): void {
    this.add(this.ownsSelf || !isBareSelf(node) ? this.access.taking(place) : "write", node, place);
  }

  private borrow(node: SyntaxNode | undefined, autoDerefs = false): void {
    if (!isPlace(node)) {
      return this.value(node);
    }
    if (!autoDerefs) {
      this.derefIfBare(node);
    }
    this.add(
      !autoDerefs && !this.ownsSelf && isBareSelf(node) ? "unknown" : "read",
      node,
      this.place(node),
      true,
    );
  }

  private reference(node: SyntaxNode): void {
    const target = node.child("value");
    if (!isPlace(target)) {
      return this.value(target);
    }
    const isBare = isBareSelf(target);
    if (isBare) {
      this.edit(node.start, target.start, "");
    }
    const isOdd = /^&\s*raw\b/.test(node.text) || (isBare && !this.ownsSelf);
    const kind = node.childOfType("mutable_specifier") ? "write" : "read";
    this.add(isOdd ? "unknown" : kind, node, this.place(target), true);
  }

  private assign(node: SyntaxNode, target: SyntaxNode | undefined): void {
    const statement = this.statement === node ? node.span : undefined;
    if (isPlace(target)) {
      this.add("write", target, this.place(target), false, { statement });
    } else if (target?.text.includes("self") && /^(tuple|array|struct|call)_expression$/.test(target.type)) {
      this.add("unknown", target, this.root);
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
      this.add(this.access.invoking(place), callee, place, true);
    } else {
      this.value(callee);
    }
    this.value(node.child("arguments"));
  }

  private callMethod(node: SyntaxNode, name: string, statement?: Span): void {
    for (const { kind, place, lent } of this.access.calling(this.place(node), name)) {
      this.add(kind, node, place, lent, {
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
        return this.add("unknown", subject, place);
      }
      if (!this.ownsSelf && bindings.length) {
        return this.add("write", subject, place);
      }
      if (bindings.length || !patterns.length) {
        this.derefIfBare(subject);
      }
    }
    this.add("read", subject, place);
    for (const binding of bindings) {
      const kind = {
        move: this.access.taking(binding.place),
        ref: "read",
        "ref-mut": "write",
        unknown: "unknown",
      } as const;
      this.add(kind[binding.mode], subject, binding.place, binding.mode !== "move", {
        isImplicit: isBareSelf(subject),
      });
    }
  }

  private macro(node: SyntaxNode): void {
    const call = readMacroCall(node);
    if (!mentionsSelf(call.input)) {
      return;
    }
    const outermost = this.expanding[0] ?? node;
    const parts =
      this.expanding.length < MOST_NESTED_MACROS ? macroParts(call, this.module, outermost.start) : undefined;
    switch (parts?.kind) {
      case "match":
        return this.matchArms(parts.value, [parts.arm]);
      case "arguments":
        return parts.parts.forEach(({ node: argument, role }) => this.macroArgument(argument, role));
      case "expansion":
        this.expanding.push(node);
        parts.blocks.forEach((block) => this.body(block, tokenize(block.text), block.start));
        this.expanding.pop();
        // An expansion may drop its input, as a disabled log line does.
        return this.add("read", node, this.root);
      default:
        return this.add("unknown", node, this.root);
    }
  }

  private macroArgument(node: SyntaxNode, role: ArgumentRole): void {
    if (node.type.endsWith("string_literal")) {
      this.add(role === "borrowed" ? "read" : "unknown", node, this.root, true);
    } else if (role === "borrowed" || role === "operand") {
      this.borrow(node, role === "borrowed");
    } else if (role === "sink" && isPlace(node)) {
      this.callMethod(node, "write_fmt");
    } else {
      this.value(node);
    }
  }
}
