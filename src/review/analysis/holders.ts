// Finds the untouched methods that use a changed type through a field, as in `self.field.method()`. From the types that
// hold it, the search goes on to their holders only if some code reaches that far.

import { closure, MultiMap } from "../../rust/collections.js";
import { memoize } from "../../rust/memo.js";
import { implsOf } from "../../rust/model/impls.js";
import type { Owner } from "../../rust/model/owner.js";
import { hasWord } from "../../rust/word-search.js";
import { ownersNamed, isDeref, type Lookup, type Named } from "./lookup.js";
import type { Part } from "./parts.js";
import type { Reached } from "./reached.js";
import { mayHaveCalled, mayHoldType, membersUsedIn, searchesFrom } from "./search-space.js";

export class Holders {
  constructor(
    private readonly lookup: Lookup,
    private readonly reached: Reached,
  ) {}

  /** The types that hold one whose declaration changed, with all their methods. */
  ofType(type: Named): void {
    this.throughHolders(type, undefined, (holder) => this.reached.addWhole([holder]));
  }

  /** The methods that may call a method of the type through a field. Without `member`, any method of it. */
  ofMember({ def }: Owner, member: string | undefined): void {
    if (def) {
      this.throughHolders({ ...def.fact, module: def.module }, member);
    }
  }

  /** `member` is what a method must name besides the field; `undefined` for anything. */
  private throughHolders(type: Named, member: string | undefined, onHolder?: (holder: Owner) => void): void {
    const { name, module } = type;
    this.lookup.once(`holders ${name} ${module.file.path} ${member} ${!!onHolder}`, () => {
      const isCalled =
        member === undefined ||
        searchesFrom(module, type.visibility === "pub" ? "users" : "crate", this.lookup.change).some(
          (search) => mayHaveCalled(search, member, this.lookup.change),
        );
      const files = isCalled ? this.lookup.filesMeaning(type).filter((file) => mayHoldType(file, name)) : [];
      for (const part of files.flatMap(({ path }) => this.lookup.partsNaming(name, path))) {
        const isAlias = (part.kind === "alias" || part.kind === "import") && ![name, "*"].includes(part.name);
        if (part.kind === "field" && hasWord(part.text, name)) {
          ownersNamed(part.module, part.type.name).forEach((holder) => onHolder?.(holder));
          this.ofField(part, member);
        } else if (isAlias && hasWord(part.signature, name)) {
          this.throughHolders(part, member, onHolder);
        } else if (part.kind === "impl" && isDeref(part.fact) && hasWord(part.signature, name)) {
          for (const owner of this.lookup.ownersOfImpl(part)) {
            this.addMethodsNaming(owner, [member]);
            this.ofMember(owner, member);
          }
        }
      }
    });
  }

  ofField(field: Part & { kind: "field" }, member: string | undefined): void {
    const { name, module, type } = field;
    for (const owner of ownersNamed(module, type.name)) {
      this.addMethodsNaming(owner, [member, /^\d/.test(name) ? undefined : name]);
    }
    // Whoever holds the holder can use the field too, as in `self.outer.field`.
    const holder = { ...type, module };
    const files = this.lookup.filesSeeing({ ...field, name: member ?? name });
    if (files.some((file) => membersUsedIn(file).further.has(name))) {
      this.throughHolders(holder, member ?? name);
    }
  }

  private addMethodsNaming(owner: Owner, words: readonly (string | undefined)[]): void {
    const naming = owner.methods.filter(({ fact, module }) =>
      words.every((word) => word === undefined || hasWord(module.file.slice(fact), word)),
    );
    this.reached.addMethods(
      owner,
      naming.map(({ fact }) => fact.name),
    );
  }
}

/** For each function of a type, those of its functions that have the name in their body. */
const callersByName = memoize(({ def, impls }: Owner): MultiMap<string, string> => {
  const functions = (def ? implsOf(def) : impls).flatMap(({ fact, module }) =>
    fact.functions.map(({ name, body }) => ({ name, body: body ? module.file.slice(body) : "" })),
  );
  const callers = new MultiMap<string, string>();
  for (const { name, body } of functions) {
    for (const [, callee = ""] of body.matchAll(/(?:\bself\W*\.|::)\W*(\w+)/g)) {
      callers.add(callee, name);
    }
  }
  return callers;
});

/** The name, and those of the type's functions that call such a function, directly or not. */
export function withCallers(owner: Owner, name: string): string[] {
  return closure([name], (callee) => callersByName(owner).get(callee));
}
