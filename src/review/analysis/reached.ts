// The list of what to examine. For each type it says whether the rules about the type as a whole run, and on which of
// its methods the others do.

import type { Method } from "../../rust/types/impls.js";
import type { Owner } from "../../rust/types/owner.js";

export interface Subjects {
  owner: Owner;
  includesType: boolean;
  methods: readonly Method[];
}

export class Reached {
  private readonly entries = new Map<Owner, { includesType: boolean; names: Set<string> | "all" }>();

  /** The types with all their methods. */
  addWhole(owners: readonly Owner[]): void {
    owners.forEach((owner) => this.entries.set(owner, { includesType: true, names: "all" }));
  }

  /** The types without their methods. */
  addTypes(owners: readonly Owner[]): void {
    owners.forEach((owner) => this.entries.set(owner, { includesType: true, names: this.namesOf(owner) }));
  }

  addMethods(owner: Owner, added: readonly string[]): void {
    const names = this.namesOf(owner);
    if (names !== "all") {
      added.forEach((name) => names.add(name));
    }
    this.entries.set(owner, { includesType: this.entries.get(owner)?.includesType ?? false, names });
  }

  get subjects(): Subjects[] {
    return [...this.entries].map(([owner, { includesType, names }]) => ({
      owner,
      includesType,
      methods: owner.methods.filter(({ fact }) => names === "all" || names.has(fact.name)),
    }));
  }

  private namesOf(owner: Owner): Set<string> | "all" {
    return this.entries.get(owner)?.names ?? new Set();
  }
}
