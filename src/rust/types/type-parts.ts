// Questions about all that a value holds, through its fields and their type arguments: whether dropping it does
// anything, whether a shared borrow can change it, and whether it may cross threads.

import { memoize } from "../../memo.js";
import type { Crate } from "../load/crate.js";
import type { TypeDef } from "../load/declared.js";
import { containsWord } from "../load/word-search.js";
import { isStd, stdDef } from "../names/defs.js";
import { derivesOf, hasAttributeMacro } from "../names/item-attributes.js";
import { summaryOf } from "../summaries/summary.js";
import { THREAD_TRAITS } from "./auto-traits.js";
import { withSupertraits } from "./bounds.js";
import { isCopy } from "./copy.js";
import { fieldTypes } from "./declarations.js";
import { hiddenCodeAbout } from "./hidden-code.js";
import { implFor, subjectOf } from "./impls.js";
import { implementsTrait } from "./solve.js";
import { type Type, typeArguments, typeName, typesIn, UNIT, withArguments } from "./types.js";

/** The first part of a value that `matches`, looking through fields and through the type arguments of what `enters`. */
export function findPart(
  type: Type,
  matches: (part: Type) => boolean,
  enters: (part: Type) => boolean,
): Type | undefined {
  const visited = new Set<TypeDef>();
  const pending = [type];
  for (const part of pending) {
    if (matches(part)) {
      return part;
    }
    if (!enters(part)) {
      continue;
    }
    if (part.kind === "adt" && !visited.has(part.def)) {
      visited.add(part.def);
      pending.push(...fieldTypes(part));
    } else {
      pending.push(...typeArguments(part));
    }
  }
  return undefined;
}

type PartSearch = (type: Type) => Type | undefined;

const searches: PartSearch[] = [];

/** All that is asked of a type for the sake of those that hold it. Where these stay the same, so do the holders' answers. */
export const partSearches: readonly PartSearch[] = searches;

function partSearch(matches: (part: Type) => boolean, enters: (part: Type) => boolean): PartSearch {
  // Types that hold each other would otherwise each be searched through all the others.
  const without = new WeakSet<TypeDef>();
  const search: PartSearch = (type) => {
    const entered: TypeDef[] = [];
    const entersOnce = (part: Type): boolean => {
      const def = part.kind === "adt" && !part.def.fact.generics.params.length ? part.def : undefined;
      return enters(part) && (!def || (!without.has(def) && entered.push(def) > 0));
    };
    const found = findPart(type, matches, entersOnce);
    (found ? [] : entered).forEach((def) => without.add(def));
    return found;
  };
  searches.push(search);
  return search;
}

const STD_HANDLE =
  /Guard$|Drain$|^cell::Ref(Mut)?$|^fs::(File|ReadDir)$|^sync::mpsc::(Sync)?(Sender|Receiver)$|JoinHandle$|(Tcp|Unix)(Stream|Listener)$|Socket$|Datagram$|^process::Child|Owned(Fd|Handle)$|^io::(Std\w+Lock|Pipe\w+|(Buf|Line)Writer)$/;
const FOREIGN_HANDLE =
  /(Guard|Sender|Receiver|Handle|Permit|File|TempDir|TempPath|Stream|Listener|Socket|Child|Transaction|Connection|Entered(Span)?)$/;
/** Dropping one of these does not drop, or only may drop, what it points to. */
const DOES_NOT_DROP =
  /^(pointer|fn|marker::PhantomData|mem::ManuallyDrop|ptr::NonNull|(rc|sync)::(Weak|Rc|Arc))$/;

/** Found from the trait's side, as a search through a value meets many types, and few files have the word. */
const dropsIn = memoize((crate: Crate) => {
  const impls = crate.implsOfTraitNamed("Drop").map(implFor);
  return {
    written: new Set(impls.filter(({ trait }) => isStd(trait, "ops::Drop")).map(subjectOf)),
    mayBeHidden: ["Drop", "PinnedDrop"].some((word) => crate.opaqueMentioning(word).length > 0),
  };
});

function hasDrop(def: TypeDef): boolean {
  const { written, mayBeHidden } = dropsIn(def.module.crate);
  return (
    written.has(def) ||
    derivesOf(def.fact).some(({ name }) => name.includes("Drop")) ||
    def.fact.attributes.some(({ input, name }) => name !== "doc" && /PinnedDrop|\bdrop\b/.test(input)) ||
    (mayBeHidden &&
      hiddenCodeAbout(def).texts.some(
        (text) => containsWord(text, "Drop") || containsWord(text, "PinnedDrop"),
      ))
  );
}

const findDropSensitive = partSearch(
  (part) => {
    if (part.kind === "adt") {
      return hasDrop(part.def);
    }
    if (isStd(part)) {
      return STD_HANDLE.test(part.path);
    }
    // Many types have a `Drop` that only frees memory, so the name must still say that it is a handle.
    return !summaryOf(part)?.text.dropsUnnoticed && FOREIGN_HANDLE.test(typeName(part));
  },
  (part) => (isStd(part) ? !DOES_NOT_DROP.test(part.path) : !["ref", "dyn", "param"].includes(part.kind)),
);

/** The name of a type, this one or one that it owns, for which the moment of the drop matters. */
export function dropSensitivePart(type: Type): string | undefined {
  const part = findDropSensitive(type);
  return part && typeName(part);
}

const SHARED_MUTATION =
  /Cell$|Mutex$|RwLock$|^Atomic|^Once|^Lazy|^Condvar$|Sender$|Receiver$|^File$|Stream$|Socket$|^Std(out|err|in)$/;

const findSharedMutation = partSearch(
  (part) =>
    summaryOf(part)?.text.hasInteriorMutability ??
    (part.kind !== "adt" && SHARED_MUTATION.test(typeName(part))),
  () => true,
);

/** Whether a shared borrow of the value may still change something. */
export function hasInteriorMutability(type: Type): boolean {
  return findSharedMutation(type) !== undefined;
}

const GUARD = /^(Ref|Once|Lazy)?Cell$|Mutex$|RwLock$|^Atomic|^Once|Sender$|Receiver$/;

const findGuard = partSearch(
  (part) =>
    summaryOf(part)?.text.hasInteriorMutability ?? (part.kind !== "adt" && GUARD.test(typeName(part))),
  () => true,
);

/** Whether it has a lock, a checked cell, a channel or an atomic, which keeps changes through shared borrows apart. */
export function holdsGuard(type: Type): boolean {
  return findGuard(type) !== undefined;
}

const OWNS_ONLY_MEMORY =
  /^(tuple|array|slice|str|fn|string::String|vec::Vec|boxed::Box|borrow::Cow|collections::(\w+(Map|Set)|VecDeque|BinaryHeap|LinkedList)|path::Path(Buf)?|ffi::(Os|C)Str(ing)?|ops::Range\w*|cell::\w*Cell|sync::(Mutex|RwLock|OnceLock|atomic::Atomic\w+))$/;

/** Another crate's type whose drop does nothing but free memory and drop its arguments. */
function ownsOnlyMemory(part: Type): boolean {
  const summary = summaryOf(part);
  return (
    summary?.text.dropsUnnoticed ??
    (isStd(part, OWNS_ONLY_MEMORY) || !!summary?.implsOf(stdDef("marker::Copy")).impls.length)
  );
}

/** Surely, dropping it frees memory and does nothing else. No code can tell when that happens. */
export function dropsUnnoticed(type: Type): boolean {
  const hasNoDrop = (part: Type): boolean => part.kind !== "adt" && isCopy(part, []) === "yes";
  const isSilent = (part: Type): boolean => {
    if (part.kind === "adt") {
      return !hasDrop(part.def) && !hasAttributeMacro(part.def.fact);
    }
    return part.kind === "ref" || hasNoDrop(part) || ownsOnlyMemory(part);
  };
  return !findPart(
    type,
    (part) => !isSilent(part),
    (part) => part.kind !== "ref" && !hasNoDrop(part),
  );
}

const findUnsafeToShare = partSearch(
  (part) => {
    if (part.kind === "param" || part.kind === "dyn") {
      const traits = withSupertraits(part.traits);
      return !THREAD_TRAITS.every((marker) => traits.some((trait) => isStd(trait, marker)));
    }
    if (part.kind !== "external") {
      return part.kind === "unknown";
    }
    // The search comes to the arguments by itself.
    const isAllExternal = (arg: Type): boolean => typesIn(arg).every(({ kind }) => kind === "external");
    const head = withArguments(
      part,
      part.args.map((arg) => (isAllExternal(arg) || arg.kind === "const" ? arg : UNIT)),
    );
    return !THREAD_TRAITS.every((marker) => implementsTrait(head, stdDef(marker)) === "yes");
  },
  (part) => part.kind !== "dyn" && part.kind !== "param",
);

/** Surely `Send` and `Sync`. */
export function isThreadSafe(type: Type): boolean {
  return findUnsafeToShare(type) === undefined;
}
