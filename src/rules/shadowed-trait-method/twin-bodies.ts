// The normal forms of an inherent function and of a trait's function of the same name, and whether they mean the same.
// For two provided functions of the standard library, the body is taken from the function that they are built on.

import { memoize } from "../../memo.js";
import {
  call,
  type Callee,
  calleeFor,
  compareForms,
  DEEPEST_HELPER,
  defsOf,
  field,
  type ImplementedFunction,
  is,
  isStd,
  type Meaning,
  type Method,
  methodScope,
  type NormalForm,
  normalForm,
  oneLine,
  partOf,
  type Term,
  term,
  traitCallee,
  traitFunctionsNamed,
} from "../../rust/index.js";

/** An inherent function, and a function of the same name that its type has through a trait. */
export interface Twins {
  method: Method;
  rival: ImplementedFunction;
}

export type TwinSide = "inherent" | "trait";

/** `depth` levels of helpers are put in. A call of the other twin is marked as `counterpart`. */
export function twinBody(twins: Twins, side: TwinSide, depth: number): NormalForm | undefined {
  const known = bodiesRead(twins)[side];
  if (!known.has(depth)) {
    const whole = [...known].find(([other, form]) => form && form.levels <= Math.min(other, depth));
    known.set(depth, whole ? whole[1] : readBody(twins, side, depth));
  }
  return known.get(depth);
}

const bodiesRead = memoize<Twins, Record<TwinSide, Map<number, NormalForm | undefined>>>(() => ({
  inherent: new Map(),
  trait: new Map(),
}));

function readBody({ method, rival }: Twins, side: TwinSide, depth: number): NormalForm | undefined {
  const { self } = methodScope(method);
  const [inherent, ofTrait] = [calleeFor(method, { impl: method.impl }), traitCallee(rival)];
  if (side === "inherent") {
    return normalForm(inherent, { self, depth, counterpart: ofTrait });
  }
  const basis = basisOf({ method, rival });
  const form = normalForm(basis?.callee ?? ofTrait, { self, depth, counterpart: inherent });
  return form && basis ? { ...form, term: basis.result(form.term) } : form;
}

/** `to_string` gives what `Display::fmt` writes, and `ExactSizeIterator::len` the lower bound of `size_hint`. */
function basisOf({ method, rival }: Twins): { callee: Callee; result: (body: Term) => Term } | undefined {
  const written = (trait: string, name: string): Callee | undefined =>
    defsOf(method.impl.selfType)
      .flatMap((def) => traitFunctionsNamed(def, name))
      .filter((candidate) => isStd(candidate.trait, trait))
      .map(traitCallee)[0];
  if (rival.fn.source) {
    return undefined;
  }
  if (isStd(rival.trait, "string::ToString")) {
    const callee = written("fmt::Display", "fmt");
    return callee && { callee, result: displayedText };
  }
  const callee = isStd(rival.trait, "iter::ExactSizeIterator") && written("iter::Iterator", "size_hint");
  return callee ? { callee, result: lowerBound } : undefined;
}

function lowerBound(hint: Term): Term {
  return is(hint, "call", "size_hint") ? call("len", hint.parts) : field(hint, "0");
}

function displayedText(body: Term): Term {
  const isFormatter = (part: Term): boolean => is(part, "input", "0");
  const [first, second] = [partOf(body, 0), partOf(body, 1)];
  switch (body.kind) {
    case "call":
      if (isFormatter(first) && ["write_str", "write_fmt", "write_char", "pad"].includes(body.name)) {
        return second;
      }
      return body.name === "fmt" && isFormatter(second) ? first : call("write", [body]);
    case "if":
    case "match":
      return term(body.kind, body.name, [first, ...body.parts.slice(1).map(displayedText)]);
    case "arm":
      return term("arm", "", [first, second, displayedText(partOf(body, 2))]);
    default:
      return call("write", [body]);
  }
}

/** `different` is proof, and can fail a merge; `same` silences the finding. */
export function meaningOf(twins: Twins): Meaning {
  const [inherent, ofTrait] = [
    twinBody(twins, "inherent", DEEPEST_HELPER),
    twinBody(twins, "trait", DEEPEST_HELPER),
  ];
  const meaning = inherent && ofTrait ? compareForms(inherent, ofTrait) : "unknown";
  if (meaning !== "unknown") {
    return meaning;
  }
  return haveSameText(twins) || agreeWithFewerHelpers(twins) ? "same" : "unknown";
}

/** This holds also for bodies that are too large to read, or that we cannot parse. */
function haveSameText({ method, rival }: Twins): boolean {
  const [own, theirs] = [method, rival.fn.source].map(
    (fn) =>
      fn?.fact.body &&
      `${fn.fact.params.map(({ pattern }) => pattern).join()} ${oneLine(fn.module.file.text, fn.fact.body)}`,
  );
  return own !== undefined && own === theirs;
}

/** Both may end at one function, which one of them reaches in more steps than the other. */
function agreeWithFewerHelpers(twins: Twins): boolean {
  const depths = [...Array(DEEPEST_HELPER).keys()];
  const formsOf = (side: TwinSide): NormalForm[] => [
    ...new Set(depths.flatMap((depth) => twinBody(twins, side, depth) ?? [])),
  ];
  const ofTrait = formsOf("trait");
  return (
    ofTrait.length > 0 &&
    formsOf("inherent").some((inherent) => ofTrait.some((other) => compareForms(inherent, other) === "same"))
  );
}
