// Collects the uses of `self` that the walk of a body finds, with the loop and the macro call that each is in. A use in
// an expansion is put at the call, since offsets in an expansion are not those of the file.

import type { Span } from "../syntax/facts.js";
import type { SyntaxNode } from "../syntax/node.js";
import type { Effect } from "./access.js";
import type { Place } from "./places.js";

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

export class UseLog implements SelfUses {
  readonly uses: SelfUse[] = [];
  editsToBorrow: SelfUses["editsToBorrow"] = [];
  mayBeSent = false;
  /** The macro calls whose expansions are being walked, outermost first. */
  readonly expanding: SyntaxNode[] = [];
  private repeatsFrom?: number;
  private added: Span[] = [];

  add(
    kind: SelfUse["kind"],
    node: SyntaxNode,
    place: Place,
    details: Partial<Pick<SelfUse, "lent" | "statement" | "isImplicit">> = {},
  ): void {
    const [call] = this.expanding;
    const statement = call ? undefined : details.statement;
    this.added.push(node);
    this.uses.push({
      kind,
      place,
      lent: false,
      ...details,
      statement,
      repeatsFrom: this.repeatsFrom,
      ...(call ?? node).span,
    });
  }

  edit(start: number, end: number, text: string): void {
    this.editsToBorrow = this.expanding.length ? undefined : this.editsToBorrow?.concat({ start, end, text });
  }

  inLoop(loop: SyntaxNode, walk: () => void): void {
    const outer = this.repeatsFrom;
    this.repeatsFrom ??= (this.expanding[0] ?? loop).start;
    walk();
    this.repeatsFrom = outer;
  }

  inExpansion(call: SyntaxNode, walk: () => void): void {
    this.expanding.push(call);
    walk();
    this.expanding.pop();
  }

  /** The nodes that `walk` adds, at their own offsets, without those of the expansions inside it. */
  spansAddedBy(walk: () => void): Span[] {
    const outer = this.added;
    const own: Span[] = [];
    this.added = own;
    walk();
    this.added = outer;
    return own;
  }
}
