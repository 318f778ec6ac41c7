// Finds the untouched methods that use a changed type through a field, as in `self.field.method()`. The search starts at
// the types that hold it, or at the code that names the method, whichever has fewer files.

import { closure, MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { TraitDef, TypeDef } from "../../rust/load/module.js";
import { hasWord } from "../../rust/load/word-search.js";
import type { SourceFile } from "../../rust/syntax/source-file.js";
import { implsOf } from "../../rust/types/impls.js";
import type { Owner } from "../../rust/types/owner.js";
import { isDeref, type Lookup, type Named, ownersNamed } from "./lookup.js";
import { bodyOf, type Part } from "./parts.js";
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
    if (!def) {
      return;
    }
    const { change } = this.lookup;
    const type = asNamed(def);
    if (member === undefined) {
      return this.throughHolders(type, member);
    }
    const searches = searchesFrom(def.module, type.visibility === "pub" ? "users" : "crate", change);
    if (!searches.some((search) => mayHaveCalled(search, member, change))) {
      return;
    }
    const files = searches.flatMap((search) => search.filesWith(member));
    if (files.length <= this.filesHolding(type).length) {
      this.addMethodsIn(files, member, undefined);
    } else {
      this.throughHolders(type, member);
    }
  }

  /** `member` is what a method must name besides the field; `undefined` for anything. */
  private throughHolders(type: Named, member: string | undefined, onHolder?: (holder: Owner) => void): void {
    const { name, module } = type;
    this.lookup.once(`holders ${name} ${module.file.path} ${member} ${!!onHolder}`, () => {
      for (const part of this.filesHolding(type).flatMap(({ path }) => this.lookup.partsNaming(name, path))) {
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
    const word = member ?? name;
    const files = this.lookup.filesSeeing({ ...field, name: word }).filter((file) => usesFurther(file, name));
    this.addMethodsIn(files, word, name);
  }

  private readonly filesHolding = memoize((type: Named): SourceFile[] =>
    this.lookup.filesMeaning(type).filter((file) => mayHoldType(file, type.name)),
  );

  /** The inherent methods with the word in their body, and with `field` as in `self.outer.field`. */
  private addMethodsIn(files: readonly SourceFile[], word: string, field: string | undefined): void {
    const add = (part: Part): void => {
      const isMethod = part.kind === "function" && part.impl && !part.impl.trait && part.fact.receiver;
      if (isMethod && hasWord(bodyOf(part), word) && (field === undefined || usesFurther(part, field))) {
        this.lookup.ownersOf(part).forEach((owner) => this.reached.addMethods(owner, [part.name]));
      }
    };
    for (const { path } of files) {
      this.lookup.once(`methods ${word} ${field} ${path}`, () =>
        this.lookup.partsNaming(word, path).forEach(add),
      );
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

/** One object for each type, so that its holders are looked for once however many of its methods changed. */
const asNamed = memoize(({ fact, module }: TypeDef | TraitDef): Named => ({ ...fact, module }));

function usesFurther(source: SourceFile | Part, field: string): boolean {
  return membersUsedIn(source).further.has(field);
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
