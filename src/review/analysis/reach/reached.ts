// The subjects that are reached so far, and the steps that are still to take.

import { groupBy } from "../../../collections.js";
import { getOrMake, memoize } from "../../../memo.js";
import type { Module } from "../../../rust/load/module.js";
import type { Package } from "../../../rust/load/package.js";
import { implFor } from "../../../rust/types/impls.js";
import { ownerFor, ownerOf, ownersIn } from "../../../rust/types/owner.js";
import { type Subject, subjectsIn, subjectsOfType } from "../../../rust/types/subjects.js";
import { type Change, modulesAt } from "../change.js";
import { outermostOf, type Part, partsOf, subjectAt } from "../parts.js";
import { atHead, type ItemDef, itemsOf } from "./at-head.js";

export class Reached {
  readonly subjects = new Set<Subject>();
  private readonly done = new Map<unknown, Set<string>>();
  private readonly pending: (() => void)[] = [];

  constructor(readonly change: Change) {}

  /** A type or trait with all that belongs to it. */
  addItem(def: ItemDef): void {
    this.once(def, "all", () => {
      [...(def.kind === "trait" ? [def] : []), ...subjectsOfType(ownerFor(def))].forEach((one) =>
        this.subjects.add(one),
      );
    });
  }

  /** A part of either side, with all of the type that it belongs to. */
  addWithType(part: Part): void {
    itemsOf(part, this.change).forEach((def) => this.addItem(def));
    // A free function and an impl for another crate's type belong to none.
    const outermost = outermostOf(part);
    for (const current of atHead(part.module, this.change).flatMap((module) =>
      partsSignedAs(outermost, module),
    )) {
      const subject = subjectAt(current) ?? (current.kind === "impl" ? ownerOf(implFor(current)) : undefined);
      if (subject) {
        this.subjects.add(subject);
      }
    }
  }

  addPackage(pkg: Package): void {
    this.once(pkg, "all", () => {
      const modules = pkg.paths.flatMap((path) => modulesAt(this.change.head, path));
      modules
        .flatMap((module) => [...subjectsIn(module), ...ownersIn(module)])
        .forEach((one) => this.subjects.add(one));
    });
  }

  /** Takes each step once. One that another starts waits its turn, so that a long chain needs no deep stack. */
  once(what: unknown, step: string, take: () => void): void {
    const taken = getOrMake(this.done, what, () => new Set<string>());
    if (taken.has(step)) {
      return;
    }
    taken.add(step);
    if (this.pending.push(take) === 1) {
      for (const next of this.pending) {
        next();
      }
      this.pending.length = 0;
    }
  }
}

const partsBySignature = memoize((module: Module) => groupBy(partsOf(module), ({ signature }) => signature));

function partsSignedAs({ signature }: Part, module: Module): readonly Part[] {
  return partsBySignature(module).get(signature);
}
