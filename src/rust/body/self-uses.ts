// Says what each use of `self` in a method does: read, write, move, or something that we cannot tell.
// It assumes that the code compiles.

import { memoize } from "../../memo.js";
import type { Span, TypeRef } from "../syntax/facts.js";
import { type Method, methodScope } from "../types/impls.js";
import { Access, type Effect } from "./access.js";
import { closuresAround, endsWithItsChain, runsOnThisThread } from "./closures.js";
import { bindingsOf } from "./tree/bindings.js";
import { ancestorsOf, bodyOf } from "./tree/body.js";
import { targetsOf, trustedCandidates } from "./tree/calls.js";
import { isGuessed } from "./tree/names.js";
import type { Body, Expression, Local, Node, NodeOf, Pattern } from "./tree/nodes.js";
import type { Place } from "./tree/places.js";
import { stepFrom } from "./tree/typing.js";

/** One in an expansion has the span of the macro call. */
export interface SelfUse extends Span, Effect {
  /** For a write that is a whole statement: that statement, and the method that it calls, if any. */
  statement?: Span & { method?: string };
  /** Where the outermost loop or closure around it starts. */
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
  const body = bodyOf(method);
  return body?.self && new SelfUseReader(method, body, body.self);
});

/** The same if every use passes the test. Nothing is typed after the first that fails. */
export function selfUsesIfAll(method: Method, test: (use: SelfUse) => boolean): SelfUses | undefined {
  const body = bodyOf(method);
  const found = body?.self && new SelfUseReader(method, body, body.self, test);
  return found?.uses.every(test) ? found : undefined;
}

type Details = Partial<Pick<SelfUse, "lent" | "statement" | "isImplicit">>;

const COMPARISON = /^(==|!=|<|>|<=|>=)$/;

/** Only places rooted at `self` matter: what is borrowed from them can no longer move or change `self`. */
class SelfUseReader implements SelfUses {
  readonly uses: SelfUse[] = [];
  editsToBorrow: SelfUses["editsToBorrow"] = [];
  mayBeSent = false;
  private readonly access: Access;
  /** The value itself, also behind `&mut self`. */
  private readonly root: Place;
  private readonly ownsSelf: boolean;

  constructor(method: Method, body: Body, self: Local, test?: (use: SelfUse) => boolean) {
    this.access = new Access(method);
    this.root = { type: methodScope(method).self, reach: "owned" };
    this.ownsSelf = this.access.ownsSelf;
    for (const node of body.nodes) {
      const { length } = this.uses;
      if (node.kind === "local" && node.local === self && !isGuessed(node)) {
        this.captures(node);
        this.use(node, this.root);
      } else if ("locals" in node && node.locals.includes(self)) {
        // An expansion may drop its input, as a disabled log line does.
        this.add(node.kind === "opaque" ? "unknown" : "read", node, this.root);
      }
      if (test && this.uses.length > length && !this.uses.slice(length).every(test)) {
        break;
      }
    }
  }

  private captures(self: Node): void {
    for (const closure of closuresAround(self)) {
      this.mayBeSent ||= !runsOnThisThread(closure);
      if (this.ownsSelf && closure.isMove && !endsWithItsChain(closure)) {
        this.add("move", closure, this.root, { isImplicit: true });
      }
    }
  }

  /** `node` is `self` or a part of it, and what stands around it decides. */
  private use(node: Expression, place: Place): void {
    const { parent } = node;
    const isBare = node.kind === "local";
    const isFirst = parent?.children[0] === node;
    if (isFirst && (parent.kind === "field" || parent.kind === "index" || parent.kind === "deref")) {
      const isRoot = parent.kind === "deref" && isBare && !this.ownsSelf;
      if (parent.kind === "deref" && !isRoot) {
        this.derefIfBare(node);
      }
      return this.use(parent, isRoot ? place : stepFrom(place, parent));
    }
    const role = parent?.kind === "argument" ? parent.role : undefined;
    if (parent?.kind === "borrow") {
      this.borrow(parent, place);
    } else if (role === "borrowed") {
      // A reference would do as well as the value.
      this.add("read", node, place, { lent: true });
    } else if (role === "operand" || (parent?.kind === "binary" && COMPARISON.test(parent.operator))) {
      // It is borrowed, but its type must still fit the other side.
      this.derefIfBare(node);
      this.add(isBare && !this.ownsSelf ? "unknown" : "read", node, place, { lent: true });
    } else if (role === "sink") {
      this.call(node, place, "write_fmt");
    } else if (isFirst && parent.kind === "method-call") {
      this.call(node, place, parent.name, asStatement(parent));
    } else if (isFirst && parent.kind === "call") {
      this.add(this.access.invoking(place), node, place, { lent: true });
    } else if (isFirst && parent.kind === "assign") {
      this.add("write", node, place, { statement: asStatement(parent) });
    } else if (parent?.kind === "let" || parent?.kind === "let-test") {
      this.match(node, place, [parent.pattern]);
    } else if (parent?.kind === "match") {
      this.match(
        node,
        place,
        parent.arms.map(({ pattern }) => pattern),
      );
    } else if (isAssignedByPattern(node)) {
      this.add("unknown", node, this.root);
    } else if (!this.ownsSelf && (isBare || place.type.kind === "ref") && isWantedShared(node)) {
      this.add("read", node, place, { lent: true });
    } else {
      this.add(isBare && !this.ownsSelf ? "write" : this.access.taking(place), node, place);
    }
  }

  private borrow(node: NodeOf<"borrow">, place: Place): void {
    const isBare = node.operand.kind === "local";
    if (isBare) {
      this.edit(node, { start: node.operatorStart, end: node.operand.start, text: "" });
    }
    // A raw pointer may be written through, and a reference to `&mut self` would change its type.
    const isDoubtful = node.isRaw || (isBare && !this.ownsSelf);
    const kind = node.isMutable ? "write" : "read";
    this.add(isDoubtful ? "unknown" : kind, node, place, { lent: true });
  }

  private call(node: Expression, receiver: Place, method: string, statement?: Span): void {
    for (const { kind, place, lent } of this.access.calling(receiver, method, node)) {
      this.add(kind, node, place, {
        lent,
        statement: statement && kind === "write" ? { ...statement, method } : undefined,
      });
    }
  }

  private match(subject: Expression, place: Place, patterns: readonly Pattern[]): void {
    const bindings = patterns.flatMap((pattern) => bindingsOf(pattern, place));
    const isBare = subject.kind === "local";
    if (isBare) {
      const [only] = patterns.length === 1 ? patterns : [];
      // `let _ = self;` is how one says that `self` is meant to go unused.
      const isMeant = only?.kind === "wildcard" || (only?.kind === "binding" && only.isMutable);
      const choices = patterns.flatMap((each) => (each.kind === "or-pattern" ? each.elements : each));
      if (isMeant || (!this.ownsSelf && choices.some(({ kind }) => kind === "ref-pattern"))) {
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
    for (const { mode, place: part } of bindings) {
      const kind = mode === "move" ? this.access.taking(part) : BORROWS[mode];
      this.add(kind, subject, part, { lent: mode !== "move", isImplicit: isBare });
    }
  }

  /** Where `self` stands for the value, it must be `*self` once it is a reference. */
  private derefIfBare(node: Node): void {
    if (node.kind === "local") {
      this.edit(node, { start: node.start, end: node.start, text: "*" });
    }
  }

  private edit(node: Node, edit: Span & { text: string }): void {
    if (ancestorsOf(node).some(({ kind }) => kind === "expansion")) {
      this.editsToBorrow = undefined;
    }
    this.editsToBorrow?.push(edit);
  }

  private add(kind: SelfUse["kind"], node: Node, place: Place, details: Details = {}): void {
    const around = ancestorsOf(node);
    const call = around.findLast((outer) => outer.kind === "expansion");
    const loop = around.findLast((outer) => /^(loop|for|closure)$/.test(outer.kind));
    const { start, end } = call ?? node;
    const statement = call ? undefined : details.statement;
    this.uses.push({ kind, place, lent: false, ...details, statement, repeatsFrom: loop?.start, start, end });
  }
}

const BORROWS = { ref: "read", "ref-mut": "write", unknown: "unknown" } as const;

function asStatement({ parent, start, end }: Node): Span | undefined {
  return parent?.kind === "statement" || parent?.kind === "block" ? { start, end } : undefined;
}

/** It is the function's result or an argument, where the signature asks for `&T`. A `&mut T` is only reborrowed there. */
function isWantedShared(node: Expression): boolean {
  const { parent } = node;
  const isShared = (type: TypeRef | undefined): boolean => type?.kind === "ref" && !type.mutable;
  if (parent?.kind === "block" && !parent.parent) {
    return isShared(node.region.code.fn?.output);
  }
  if (parent?.kind !== "call" && parent?.kind !== "method-call") {
    return false;
  }
  const candidates = trustedCandidates(targetsOf(parent));
  return (
    candidates.length > 0 &&
    candidates.every(({ fact: { receiver, params } }) => {
      const inputs = receiver && parent.kind === "call" ? [receiver, ...params] : params;
      return isShared(inputs[parent.args.indexOf(node)]?.type);
    })
  );
}

/** `(self.a, self.b) = pair`. */
function isAssignedByPattern(node: Node): boolean {
  const { parent } = node;
  if (parent?.kind === "assign") {
    return parent.target === node;
  }
  return (
    !!parent && /^(tuple|array|struct|field-value|call)$/.test(parent.kind) && isAssignedByPattern(parent)
  );
}
