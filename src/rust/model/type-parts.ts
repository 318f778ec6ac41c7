import { containsWord } from "../tokens.js";
import { derivesOf, hiddenCodeAbout } from "./hidden-code.js";
import type { TypeDef } from "./module.js";
import { hasImplOf } from "./traits.js";
import { fieldTypes, typeName, type Type } from "./types.js";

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
      pending.push(...part.args);
    }
  }
  return undefined;
}

const STD_HANDLE =
  /Guard$|^cell::Ref(Mut)?$|^fs::(File|ReadDir)$|^sync::mpsc::(Sync)?(Sender|Receiver)$|JoinHandle$|(Tcp|Unix)(Stream|Listener)$|Socket$|Datagram$|^process::Child|Owned(Fd|Handle)$|^io::(Std\w+Lock|Pipe\w+|(Buf|Line)Writer)$/;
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
