// Where consuming is the point of a method, whatever its body could do with a borrow. There is nothing true to say of
// such a method, not even under `strict`. Two of the signs are weaker on some methods, which then get a note.

import {
  bodyOf,
  hasUnsafeCode,
  isCopy,
  isOwnerType,
  isStd,
  leadText,
  type Method,
  methodScope,
  namesIn,
  outputType,
  type Owner,
  resolveType,
  returnsOwnType,
  type SelfUse,
  selfUsesOf,
  typesIn,
  usesSelf,
} from "../../rust/index.js";
import { hasFinalName, isFinalVerb, isTeardown } from "./final-name.js";
import { purposeOf } from "./purpose.js";
import { borrowersBeside, borrows, siblingCounter, siblingsOf } from "./siblings.js";

export function isMeantToConsume(method: Method, owner: Owner): boolean {
  return (
    (hasFinalName(method, owner) && !stopsAKeptHandle(method, owner)) ||
    docsSayItConsumes(method, owner) ||
    turnsIntoItself(method, owner) ||
    (hasUnsafeCode(method) && mayTakeOver(method))
  );
}

/** For a method that is not surely meant to consume: why it most likely is, in words that complete "only a note, as". */
export function whyLikelyMeant(method: Method, owner: Owner): string | undefined {
  if (hasFinalName(method, owner)) {
    return "its name says that the value ends here";
  }
  return hasUnsafeCode(method) && !onlyAsksThroughUnsafe(method)
    ? "its `unsafe` code may rely on that"
    : undefined;
}

/** Its other methods borrow, or all of them could. */
function stopsAKeptHandle(method: Method, { methods }: Owner): boolean {
  if (!isTeardown(method) || !usesSelf(method)) {
    return false;
  }
  if (borrowersBeside(method) > 0) {
    return true;
  }
  const { chain, consume } = siblingsOf(method);
  return chain + consume === 0 && methods.some((other) => other !== method && other.fact.receiver);
}

const CONSUMES =
  /(?<!\bto )\bconsum(?:e|es|ing)\b(?! +(?:a|an|all|any|no|one|more|up|bytes|input|memory)\b)(?![.,]|\s*$)/;
const IS_CONSUMED = /\b(\w+)`?\]? (?:is|will be|gets|being) (?:\w+ly |then |also )?(?:consumed|used up)\b/g;
const TO_CONSUME = /\bto consume (?:the )?\[?`?(\w+)/g;
const TAKES_OWNERSHIP = /\b(?:takes?|taking) (?:the )?ownership\b/;

/** "Consumes the code" is about `self`; "the bytes consumed so far" and "the time to consume the rows" are not. */
function docsSayItConsumes(method: Method, { name }: Owner): boolean {
  const docs = leadText(method)
    .replace(/impl-review:.*/g, "")
    .replace(/\s*\/\/[/!]?\s*/g, " ")
    .toLowerCase();
  const isTheValue = (word = ""): boolean =>
    /^(self|it|this|value|instance|object|struct)$/.test(word) ||
    (word.length > 2 && name.toLowerCase().includes(word));
  return (
    CONSUMES.test(docs) ||
    TAKES_OWNERSHIP.test(docs) ||
    [...docs.matchAll(IS_CONSUMED), ...docs.matchAll(TO_CONSUME)].some(([, subject]) => isTheValue(subject))
  );
}

/** It returns its own type, and is neither a `to_*` that copies nor a combination with a second value that it borrows. */
function turnsIntoItself(method: Method, owner: Owner): boolean {
  const borrowsAPeer = method.fact.params.some(
    ({ type }) =>
      type.kind === "ref" &&
      !type.mutable &&
      isOwnerType(resolveType(type.inner, methodScope(method)), owner),
  );
  const copies = method.fact.name.startsWith("to_") || (borrowsAPeer && borrowersBeside(method) > 1);
  return !copies && returnsOwnType(method, owner);
}

const TAKES_OVER = /^(read|forget|transmute|from_raw\w*|drop_in_place|assume_init|ManuallyDrop)$/;

/** Its `unsafe` code may free, move out or hand on what `self` owns, unless it only copies plain parts of `self`. */
function mayTakeOver(method: Method): boolean {
  const endsSomething = (word: string): boolean =>
    TAKES_OVER.test(word) || word.split(/_|(?=[A-Z][a-z])/).some((part) => isFinalVerb(part.toLowerCase()));
  if ([...namesIn(bodyOf(method))].some(endsSomething)) {
    return true;
  }
  const readsACopy = ({ kind, place }: SelfUse): boolean =>
    kind === "read" && isCopy(place.type, []) === "yes";
  const uses = selfUsesOf(method)?.uses ?? [];
  const onlyCopies = uses.length > 0 && uses.every(readsACopy) && !givesAPointer(method);
  return !onlyCopies && !onlyAsksThroughUnsafe(method);
}

function givesAPointer(method: Method): boolean {
  return typesIn(outputType(method)).some(
    (part) => part.kind === "ref" || isStd(part, /^(pointer|ptr::NonNull)$/),
  );
}

const unsafeBorrowers = siblingCounter((other) => borrows(other) && hasUnsafeCode(other));

/** A getter that asks C for a number, as the type's other methods do through a borrow. */
function onlyAsksThroughUnsafe(method: Method): boolean {
  const result = outputType(method);
  const isPlainResult =
    (isCopy(result, []) === "yes" || isStd(result, "string::String")) && !givesAPointer(method);
  if (method.fact.isUnsafe || !isPlainResult || purposeOf(method) !== "getter") {
    return false;
  }
  const { borrow, consume } = siblingsOf(method);
  return unsafeBorrowers(method, true) >= 2 && borrow > consume;
}
