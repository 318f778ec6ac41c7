import type { Span } from "../facts.js";
import { memoize } from "../memo.js";
import { isCopy } from "../model/copy.js";
import { methodScope, type Method } from "../model/impls.js";
import type { Module } from "../model/module.js";
import { isStd, UNKNOWN, withSupertraits, type Scope, type Type } from "../model/types.js";
import type { SyntaxNode } from "../syntax/tree.js";
import { withoutRawPrefix, type Token } from "../tokens.js";
import { readsByConvention } from "./conventions.js";
import { classifyArguments } from "./macros.js";
import { bodyTokens, mentionsSelf } from "./mentions.js";
import { matchesArguments, methodCall, parseBody, readMacroCall } from "./parse.js";
import { bindingsOf } from "./patterns.js";
import { dereference, elementOf, fieldOf, findMethod, innermost, type Place } from "./places.js";

export interface SelfUse extends Span {
  /** `unknown` is anything that we cannot classify. */
  kind: "read" | "write" | "move" | "unknown";
  place: Place;
  /** It is lent to other code, rather than copied or matched. */
  lent: boolean;
  /** For a write that is a whole statement: that statement, and the method that it calls, if any. */
  statement?: Span & { method?: string };
}

export interface SelfUses {
  uses: SelfUse[];
  /** What the body needs if `self` turns from a value into a reference. */
  editsToBorrow: (Span & { text: string })[];
  /** `self` is used in a closure or an async block. */
  captured: boolean;
}

/** For a method that takes `self` or `&mut self`. `undefined` if its body cannot be read. */
export const selfUsesOf = memoize((method: Method): SelfUses | undefined => {
  const { body, damaged } = method.fact;
  const block = body && !damaged ? parseBody(method.module.file, body) : undefined;
  if (!block) return undefined;
  const walker = new Walker(method);
  walker.value(block);
  // A `self` that the walk did not account for, whatever syntax it is in, is a doubt.
  const isCovered = ({ text, start }: Token, at: number, tokens: Token[]): boolean =>
    text !== "self" ||
    tokens[at + 1]?.text === "::" ||
    walker.uses.some((use) => use.start <= start && start < use.end);
  return bodyTokens(method).every(isCovered) ? walker : undefined;
});

const COMPARISON = /^(==|!=|<|>|<=|>=)$/;
const NO_USES = /_item$|^(scoped_identifier|use_declaration)$/;

/** Only places rooted at `self` need types: what is borrowed from them can no longer move or change `self`. */
class Walker implements SelfUses {
  readonly uses: SelfUse[] = [];
  readonly editsToBorrow: SelfUses["editsToBorrow"] = [];
  captured = false;
  private readonly scope: Scope;
  private readonly module: Module;
  private readonly root: Place;
  private readonly ownsSelf: boolean;
  private readonly selfIsMutable: boolean;
  private statement?: SyntaxNode;

  constructor(method: Method) {
    const scope = methodScope(method);
    this.scope = scope;
    this.module = method.module;
    this.root = { type: scope.self, reach: "owned" };
    this.ownsSelf = method.fact.receiver?.kind === "value";
    this.selfIsMutable = !this.ownsSelf || method.fact.receiver?.mutableBinding === true;
  }

  /** Visits an expression whose value is taken. */
  value(node: SyntaxNode | undefined): void {
    if (!node || NO_USES.test(node.type) || !node.text.includes("self")) return;
    if (isPlace(node)) return this.take(node, this.place(node));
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
        if (!COMPARISON.test(node.child("operator")?.text ?? "")) break;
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
        this.captured = true;
        if (this.ownsSelf && /^((static|async|gen)\s+)*move\b/.test(node.text))
          this.add("move", node, this.root);
        break;
      case "macro_invocation":
        return this.macro(node);
      case "macro_definition":
        return this.add("unknown", node, this.root);
    }
    for (const child of node.children) this.value(child);
  }

  private add(
    kind: SelfUse["kind"],
    node: SyntaxNode,
    place: Place,
    lent = false,
    statement?: SelfUse["statement"],
  ): void {
    this.uses.push({ kind, place, lent, statement, ...node.span });
  }

  /** Also visits the indexes in it. */
  private place(node: SyntaxNode): Place {
    const [inner, second] = node.children;
    if (!inner) return this.root;
    const base = this.place(inner);
    if (node.type === "field_expression")
      return fieldOf(base, withoutRawPrefix(second?.text ?? ""), this.module);
    if (node.type === "index_expression") {
      this.value(second);
      return elementOf(base, second?.type === "range_expression" ? "range" : "single", this.module);
    }
    if (node.type === "parenthesized_expression" || (!this.ownsSelf && isBareSelf(inner))) return base;
    this.derefIfBare(inner);
    return (
      dereference(base, this.module) ?? { type: UNKNOWN, reach: base.reach === "shared" ? "shared" : "deref" }
    );
  }

  private derefIfBare(node: SyntaxNode): void {
    if (isBareSelf(node)) this.editsToBorrow.push({ start: node.start, end: node.start, text: "*" });
  }

  private canChange({ reach, type }: Place): boolean {
    return (
      reach !== "shared" &&
      (this.selfIsMutable || reach === "exclusive" || (type.kind === "ref" && type.mutable))
    );
  }

  private take(node: SyntaxNode, place: Place): void {
    this.add(this.ownsSelf || !isBareSelf(node) ? this.kindOfTaking(place) : "write", node, place);
  }

  /** The code compiles, so what cannot be moved from where it is must be `Copy`, or a reborrowed `&mut`. */
  private kindOfTaking(place: Place): SelfUse["kind"] {
    const { type, reach } = place;
    if (reach === "shared" || isCopy(type, this.scope.cfg) === "yes") return "read";
    if (this.ownsSelf && reach === "owned") return "move";
    if (type.kind === "ref") return "write";
    return type.kind === "unknown" && this.canChange(place) ? "unknown" : "read";
  }

  private borrow(node: SyntaxNode | undefined, autoDerefs = false): void {
    if (!isPlace(node)) return this.value(node);
    if (!autoDerefs) this.derefIfBare(node);
    this.add(
      !autoDerefs && !this.ownsSelf && isBareSelf(node) ? "unknown" : "read",
      node,
      this.place(node),
      true,
    );
  }

  private reference(node: SyntaxNode): void {
    const target = node.child("value");
    if (!isPlace(target)) return this.value(target);
    const isBare = isBareSelf(target);
    if (isBare) this.editsToBorrow.push({ start: node.start, end: target.start, text: "" });
    const isOdd = /^&\s*raw\b/.test(node.text) || (isBare && !this.ownsSelf);
    this.add(
      isOdd ? "unknown" : node.childOfType("mutable_specifier") ? "write" : "read",
      node,
      this.place(target),
      true,
    );
  }

  private assign(node: SyntaxNode, target: SyntaxNode | undefined): void {
    const statement = this.statement === node ? node.span : undefined;
    if (isPlace(target)) this.add("write", target, this.place(target), false, statement);
    else if (target?.text.includes("self") && /^(tuple|array|struct|call)_expression$/.test(target.type))
      this.add("unknown", target, this.root);
    else this.value(target);
  }

  private call(node: SyntaxNode): void {
    const call = methodCall(node);
    const callee = node.child("function");
    const statement = this.statement === node ? node.span : undefined;
    if (call && isPlace(call.receiver)) this.callMethod(call.receiver, call.name, statement);
    else if (call) this.value(call.receiver);
    else if (isPlace(callee)) {
      const place = this.place(callee);
      const target = innermost(place, this.module);
      this.add(target.reach === "shared" ? "read" : kindOfCalling(target.type), callee, place, true);
    } else this.value(callee);
    this.value(node.child("arguments"));
  }

  private callMethod(node: SyntaxNode, name: string, statement?: Span, place = this.place(node)): void {
    if (place.type.kind === "unknown" && place.type.alternatives) {
      return place.type.alternatives.forEach((type) =>
        this.callMethod(node, name, statement, { ...place, type }),
      );
    }
    if (!this.canChange(place) && this.kindOfTaking(place) === "read")
      return this.add("read", node, place, true);
    const found = findMethod(place, name, this.module);
    if (!found)
      return this.add(
        readsByConvention(name, this.canChange(innermost(place, this.module)) || this.canChange(place))
          ? "read"
          : "unknown",
        node,
        place,
        true,
      );
    const { receiver, on } = found;
    if (receiver === "ref") this.add("read", node, on, true);
    else if (receiver === "mut")
      this.add("write", node, on, true, statement && { ...statement, method: name });
    else if (receiver === "pointer") this.add("unknown", node, on, true);
    // A by-value trait method, such as `Iterator::map`, may also be found on the pointer to the value.
    else if (isCopy(on.type, this.scope.cfg) === "yes") this.add("read", node, on);
    else this.add(this.ownsSelf && place.reach === "owned" ? "move" : "unknown", node, on);
  }

  private matchArms(subject: SyntaxNode | undefined, arms: readonly SyntaxNode[]): void {
    const heads = arms.map((arm) => arm.child("pattern"));
    this.match(
      subject,
      heads.map((head) => head?.children.find((child) => child.field !== "condition")),
    );
    for (const head of heads) this.value(head?.child("condition"));
    for (const arm of arms) this.value(arm.child("value"));
  }

  private match(
    subject: SyntaxNode | undefined,
    patterns: readonly (SyntaxNode | undefined)[],
    isMutable = false,
  ): void {
    if (!isPlace(subject)) return this.value(subject);
    const place = this.place(subject);
    const bindings = patterns.flatMap((pattern) => (pattern ? bindingsOf(pattern, place, this.module) : []));
    if (isBareSelf(subject)) {
      // `let _ = self;` is how one says that `self` is meant to go unused.
      const isDiscarded = patterns.length === 1 && patterns[0]?.type === "_";
      if (
        isDiscarded ||
        isMutable ||
        (!this.ownsSelf && patterns.some((pattern) => pattern?.text.startsWith("&")))
      )
        return this.add("unknown", subject, place);
      if (!this.ownsSelf && bindings.length) return this.add("write", subject, place);
      if (bindings.length || !patterns.length) this.derefIfBare(subject);
    }
    this.add("read", subject, place);
    for (const binding of bindings) {
      const kind = {
        move: this.kindOfTaking(binding.place),
        ref: "read",
        "ref-mut": "write",
        unknown: "unknown",
      } as const;
      this.add(kind[binding.mode], subject, binding.place, binding.mode !== "move");
    }
  }

  private macro(node: SyntaxNode): void {
    const call = readMacroCall(node);
    if (!mentionsSelf(call.input)) return;
    if (call.name === "matches") {
      const parts = matchesArguments(call);
      return parts ? this.matchArms(parts.value, [parts.arm]) : this.add("unknown", node, this.root);
    }
    const args = classifyArguments(call, this.module.crate);
    if (!args) return this.add("unknown", node, this.root);
    const comparesOperands = /assert_(eq|ne)$/.test(call.name);
    args.forEach(([arg, role], index) => {
      if (arg.type.endsWith("string_literal")) {
        if (mentionsSelf(arg.text)) this.add(role === "borrowed" ? "read" : "unknown", arg, this.root, true);
      } else if (role === "borrowed") this.borrow(arg, !(comparesOperands && index < 2));
      else if (role === "value" || !isPlace(arg)) this.value(arg);
      else if (role === "sink") this.callMethod(arg, "write_fmt");
      else {
        const place = this.place(arg);
        this.add(
          this.canChange(place) || isBareSelf(arg) ? "unknown" : this.kindOfTaking(place),
          arg,
          place,
          true,
        );
      }
    });
  }
}

function isBareSelf(node: SyntaxNode): boolean {
  return (
    node.type === "self" || (node.type === "parenthesized_expression" && node.children.every(isBareSelf))
  );
}

function kindOfCalling(type: Type): SelfUse["kind"] {
  const traits = type.kind === "param" || type.kind === "dyn" ? withSupertraits(type.traits) : [];
  if (isStd(type, "fn") || traits.some((trait) => isStd(trait, "ops::Fn"))) return "read";
  return traits.some((trait) => isStd(trait, "ops::FnMut")) ? "write" : "unknown";
}

/** The marker keeps TypeScript from concluding that a node which is no place is no node. */
type PlaceNode = SyntaxNode & { readonly isPlace: true };

function isPlace(node: SyntaxNode | undefined): node is PlaceNode {
  if (node?.type === "self") return true;
  const isStep =
    /^(field|index|parenthesized)_expression$/.test(node?.type ?? "") ||
    (node?.type === "unary_expression" && node.text.startsWith("*"));
  return isStep && isPlace(node?.children[0]);
}
