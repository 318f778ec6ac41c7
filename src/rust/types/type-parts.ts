// Questions about all that a value holds, through its fields and their type arguments: whether dropping it does
// anything, whether a shared borrow can change it, and whether it may cross threads.

import type { TypeDef } from "../load/module.js";
import { containsWord } from "../load/word-search.js";
import { stdDef } from "../names/defs.js";
import { derivesOf, hasAttributeMacro } from "../names/item-attributes.js";
import { summaryOf } from "../summaries/summary.js";
import { withSupertraits } from "./bounds.js";
import { isCopy } from "./copy.js";
import { hiddenCodeAbout } from "./hidden-code.js";
import { hasImplOf } from "./traits.js";
import { fieldTypes, isStd, type Type, typeArguments, typeName } from "./types.js";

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

const STD_HANDLE =
  /Guard$|Drain$|^cell::Ref(Mut)?$|^fs::(File|ReadDir)$|^sync::mpsc::(Sync)?(Sender|Receiver)$|JoinHandle$|(Tcp|Unix)(Stream|Listener)$|Socket$|Datagram$|^process::Child|Owned(Fd|Handle)$|^io::(Std\w+Lock|Pipe\w+|(Buf|Line)Writer)$/;
const FOREIGN_HANDLE =
  /(Guard|Sender|Receiver|Handle|Permit|File|TempDir|TempPath|Stream|Listener|Socket|Child|Transaction|Connection|Entered(Span)?)$/;
/** Dropping one of these does not drop, or only may drop, what it points to. */
const DOES_NOT_DROP =
  /^(pointer|fn|marker::PhantomData|mem::ManuallyDrop|ptr::NonNull|(rc|sync)::(Weak|Rc|Arc))$/;

function hasDrop(def: TypeDef): boolean {
  return (
    hasImplOf(def, "ops::Drop") ||
    derivesOf(def.fact).some(({ name }) => name.includes("Drop")) ||
    def.fact.attributes.some(({ input, name }) => name !== "doc" && /PinnedDrop|\bdrop\b/.test(input)) ||
    hiddenCodeAbout(def).texts.some((text) => containsWord(text, "Drop") || containsWord(text, "PinnedDrop"))
  );
}

/** The name of a type, this one or one that it owns, for which the moment of the drop matters. */
export function dropSensitivePart(type: Type): string | undefined {
  const part = findPart(
    type,
    (candidate) => {
      if (candidate.kind === "adt") {
        return hasDrop(candidate.def);
      }
      if (candidate.kind === "std") {
        return STD_HANDLE.test(candidate.path);
      }
      return FOREIGN_HANDLE.test(typeName(candidate));
    },
    (candidate) =>
      candidate.kind === "std"
        ? !DOES_NOT_DROP.test(candidate.path)
        : !["ref", "dyn", "param"].includes(candidate.kind),
  );
  return part && typeName(part);
}

const SHARED_MUTATION =
  /Cell$|Mutex$|RwLock$|^Atomic|^Once|^Lazy|^Condvar$|Sender$|Receiver$|^File$|Stream$|Socket$|^Std(out|err|in)$/;

/** Whether a shared borrow of the value may still change something. */
export function hasInteriorMutability(type: Type): boolean {
  return (
    findPart(
      type,
      (part) => part.kind !== "adt" && SHARED_MUTATION.test(typeName(part)),
      () => true,
    ) !== undefined
  );
}

const OWNS_ONLY_MEMORY =
  /^(tuple|array|slice|str|fn|string::String|vec::Vec|boxed::Box|borrow::Cow|collections::(\w+(Map|Set)|VecDeque|BinaryHeap|LinkedList)|path::Path(Buf)?|ffi::(Os|C)Str(ing)?|ops::Range\w*|sync::(Mutex|RwLock|OnceLock|atomic::Atomic\w+))$/;

/** A standard type that has nothing to say for itself: what holds for its arguments holds for it. */
function isPlainStd(part: Type): boolean {
  if (part.kind !== "std" || /^(pointer|ptr::NonNull|fmt::Arguments)$/.test(part.path)) {
    return false;
  }
  return OWNS_ONLY_MEMORY.test(part.path) || !!summaryOf(part)?.implsOf(stdDef("marker::Copy")).impls.length;
}

/** Surely, dropping it frees memory and does nothing else. No code can tell when that happens. */
export function dropsUnnoticed(type: Type): boolean {
  const hasNoDrop = (part: Type): boolean => part.kind !== "adt" && isCopy(part, []) === "yes";
  const isSilent = (part: Type): boolean => {
    if (part.kind === "adt") {
      return !hasDrop(part.def) && !hasAttributeMacro(part.def.fact);
    }
    return (
      part.kind === "ref" ||
      hasNoDrop(part) ||
      isPlainStd(part) ||
      (part.kind === "std" && /^cell::\w*Cell$/.test(part.path))
    );
  };
  return !findPart(
    type,
    (part) => !isSilent(part),
    (part) => part.kind !== "ref" && !hasNoDrop(part),
  );
}

/** Surely `Send` and `Sync`. */
export function isThreadSafe(type: Type): boolean {
  const isSafe = (part: Type): boolean => {
    if (part.kind === "param" || part.kind === "dyn") {
      const traits = withSupertraits(part.traits);
      return ["marker::Send", "marker::Sync"].every((marker) => traits.some((trait) => isStd(trait, marker)));
    }
    return part.kind === "adt" || part.kind === "ref" || isStd(part, "sync::Arc") || isPlainStd(part);
  };
  return !findPart(
    type,
    (part) => !isSafe(part),
    (part) => part.kind !== "dyn" && part.kind !== "param",
  );
}
