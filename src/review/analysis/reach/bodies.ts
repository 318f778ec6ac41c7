// From a body or a value that means something else, to the bodies that are read with it: its callers, as far as
// rust/body/helpers.ts lets an answer follow calls.

import { memoize } from "../../../memo.js";
import { DEEPEST_HELPER, isReadFromOutside } from "../../../rust/body/helpers.js";
import { codeOf } from "../../../rust/body/tree/code.js";
import type { Module } from "../../../rust/load/module.js";
import { mentions, WordSearch } from "../../../rust/load/word-search.js";
import { isStd } from "../../../rust/names/defs.js";
import { resolveInCrate } from "../../../rust/names/names.js";
import { packageNamed } from "../../../rust/names/preludes.js";
import { closingIndex, depthChange, tokenize } from "../../../rust/syntax/tokens.js";
import { type Impl, implFor, implsOf, inherentMethodsNamed } from "../../../rust/types/impls.js";
import { ownerFor } from "../../../rust/types/owner.js";
import { codeSpanOf, isLedByParameter, type Part, partFor, subjectAt } from "../parts.js";
import { type ItemDef, itemsOf } from "./at-head.js";
import type { Reached } from "./reached.js";
import type { Users } from "./users.js";

/** How many calls a body is from the change. At this distance, no answer reads it for the sake of another body. */
export const FARTHEST = DEEPEST_HELPER;

export class Bodies {
  constructor(
    private readonly reached: Reached,
    private readonly users: Users,
  ) {}

  /** `isOpen`: each body on the way from the change may be read from outside its type. */
  add(part: Part, distance: number, isOpen = true): void {
    this.reached.once(part, `body ${distance} ${isOpen}`, () => {
      const defs = itemsOf(part, this.reached.change);
      this.addSubjects(part, defs, distance);
      if (distance >= FARTHEST) {
        return;
      }
      const siblings = defs
        .flatMap((def) => membersOf(def).filesMentioning(part.name))
        .filter((sibling) => mayUseMember(sibling, part));
      const staysOpen = isOpen && isReadByOthers(part);
      for (const caller of [...siblings, ...(staysOpen ? this.usersOf(part) : [])]) {
        if (caller !== part) {
          this.add(caller, distance + 1, staysOpen);
        }
      }
    });
  }

  /** The code that uses a function, a constant or a field of either side, whose declaration changed. */
  addUsers(part: Part): void {
    this.usersOf(part).forEach((user) => this.add(user, FARTHEST));
  }

  /** The functions of any type that have the name of a trait's, and so compete with it. */
  addNamesakes(name: string, module: Module): void {
    for (const user of this.users.of(name, { module, visibility: "pub" })) {
      if (user.kind === "function" && user.name === name && user.outer) {
        this.add(user, FARTHEST);
      }
    }
  }

  private addSubjects(part: Part, defs: readonly ItemDef[], distance: number): void {
    const { outer, name, module } = part;
    const subject = subjectAt(part) ?? (outer && subjectAt(outer));
    if (subject) {
      this.reached.subjects.add(subject);
    }

    if (distance === 0) {
      defs.forEach((def) => this.reached.subjects.add(ownerFor(def)));
    }
    if (outer?.kind === "impl" && outer.fact.trait) {
      const isCalledUnseen = runsUnnamed(implFor(outer), name);
      for (const def of defs) {
        const rivals = isCalledUnseen ? ownerFor(def).methods : inherentMethodsNamed(def, name);
        rivals.forEach((rival) => this.reached.subjects.add(rival));
      }
    }
    if (outer?.kind === "trait" || (outer?.kind === "impl" && isLedByParameter(outer.fact))) {
      this.addNamesakes(name, module);
    }
  }

  private usersOf(part: Part): Part[] {
    const { name, outer, module } = part;
    const hasOwnVisibility =
      !outer || outer.kind === "type" ? part.kind !== "variant" : outer.kind === "impl" && !outer.fact.trait;
    const visibility = hasOwnVisibility ? part.visibility : "pub";
    const defs = itemsOf(part, this.reached.change);
    if (defs.length) {
      return defs
        .flatMap((def) => this.users.ofMember(name, def, visibility, isUsedByPath(part) ? "path" : "value"))
        .filter((user) => mayUseMember(user, part));
    }
    if (outer?.kind === "impl" && !outer.fact.trait) {
      // No call is resolved to an impl whose type we cannot find.
      return [];
    }
    return outer
      ? this.users
          .of(name, { module, visibility })
          .filter((user) => codeSpanOf(user) && mayUseMember(user, part))
      : this.users.ofValue(part);
  }
}

/** The functions and constants in a type's impls, or in a trait. */
const membersOf = memoize((def: ItemDef) => {
  const containers = [...implsOf(def), ...(def.kind === "trait" ? [def] : [])];
  return new WordSearch(
    containers.flatMap(({ fact, module }) =>
      [...fact.functions, ...fact.constants].flatMap((member) => partFor({ fact: member, module }) ?? []),
    ),
  );
});

/** By an operator, or by a provided function of its trait, as `fmt` runs in `to_string`. */
function runsUnnamed({ fact, module }: Impl, name: string): boolean {
  return resolveInCrate(module, fact.trait?.segments ?? []).some((trait) => {
    if (trait.kind === "trait") {
      return membersOf(trait)
        .filesMentioning(name)
        .some((member) => member.name !== name);
    }
    return isStd(trait)
      ? !/^(ops::Drop|future::Future|fmt::Debug)$/.test(trait.path)
      : !!packageNamed(module.crate, trait.kind === "external" ? trait.crate : "");
  });
}

/** A trait's function may be called for a type that only inference tells, as in `Default::default()`. */
function isUsedByPath({ kind, fact, outer }: Part): boolean {
  const isInherent = outer?.kind === "impl" && !outer.fact.trait;
  return isInherent && (kind === "constant" || (kind === "function" && !fact.receiver));
}

/** False if the word is only that of a variable, or of a field where a function is meant. */
function mayUseMember(user: Part, { kind, name }: Part): boolean {
  return kind === "field" || kind === "variant" || !mentions(user, name) || calledNamesIn(user).has(name);
}

/** Those after `.` or `::` that are no field, and all words in the input of a macro, which may make a call of them. */
const calledNamesIn = memoize((part: Part): Set<string> => {
  const tokens = tokenize(part.text);
  let macroEnd = 0;
  const called = tokens.filter((token, at) => {
    const [before, after] = [tokens[at - 1]?.text, tokens[at + 1]?.text];
    macroEnd =
      at > macroEnd && before === "!" && depthChange(token) > 0 ? closingIndex(tokens, at) : macroEnd;
    return before === "." ? after === "(" || after === "::" : before === "::" || at < macroEnd;
  });
  return new Set(called.map(({ text }) => text));
});

export function isReadByOthers(part: Part): boolean {
  const code = part.kind === "function" || part.kind === "constant" ? codeOf(part) : undefined;
  return !!code && isReadFromOutside(code);
}
