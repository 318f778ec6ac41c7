// The list of what to examine: types, each with all of its methods or with some by name. Rules about a type as a whole
// run on every type in it.

import type { Owner } from "../../rust/model/owner.js";

export class Reached {
  private readonly whole = new Set<Owner>();
  private readonly names = new Map<Owner, Set<string>>();

  addWhole(owners: readonly Owner[]): void {
    for (const owner of owners) {
      this.whole.add(owner);
      this.addMethods(owner, []);
    }
  }

  addMethods(owner: Owner, names: readonly string[]): void {
    const known = this.names.get(owner) ?? new Set();
    names.forEach((name) => known.add(name));
    this.names.set(owner, known);
  }

  get owners(): Owner[] {
    return [...this.names.keys()];
  }

  has(owner: Owner, method: string): boolean {
    return this.whole.has(owner) || this.names.get(owner)?.has(method) === true;
  }
}
