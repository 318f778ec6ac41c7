// `Send` and `Sync` where no impl decides: a type has them if all that it holds does. This is a part of solve.ts.

import { getOrMake, memoize } from "../../memo.js";
import { mayCoexist } from "../cargo/builds.js";
import type { Crate } from "../load/crate.js";
import { cfgOf, type TypeDef } from "../load/declared.js";
import { containsWord } from "../load/word-search.js";
import { isStd, stdDef } from "../names/defs.js";
import { hasAttributeMacro } from "../names/item-attributes.js";
import { summaryOf } from "../summaries/summary.js";
import type { ImplFact } from "../syntax/facts.js";
import { headOf, lastSegment, plainName } from "../syntax/type-refs.js";
import { boundsOf } from "./bounds.js";
import { declarationScope, traitDeclaration } from "./declarations.js";
import { hiddenCodeAbout } from "./hidden-code.js";
import { type Impl, implFor, subjectOf } from "./impls.js";
import { implementsTrait, implsMatching, type Question } from "./solve.js";
import { traitName } from "./traits.js";
import { resolveType, type Trait, type Type, typeArguments, typeName } from "./types.js";
import { allHold, type Answer, anyHolds } from "./unify.js";

export const THREAD_TRAITS = ["marker::Send", "marker::Sync"];

/** The answers within the outermost question. A type that holds itself has the trait unless something else lacks it. */
let answers: Map<TypeDef, Map<string, Answer>> | undefined;

let stopsAtDoubt = false;

/** Whether the answer is "yes". It looks no further than the first part in doubt, and so has fewer files parsed. */
export function surelyHasThreadTrait(type: Type, trait: Trait, question: Question): boolean {
  stopsAtDoubt = true;
  try {
    return implementsTrait(type, trait, question) === "yes";
  } finally {
    stopsAtDoubt = false;
  }
}

/** `undefined` if it is not such a trait, or the impls of the type decide. */
export function implementsByParts(type: Type, trait: Trait, question: Question): Answer | undefined {
  if (!THREAD_TRAITS.some((path) => isStd(trait, path))) {
    return undefined;
  }
  switch (type.kind) {
    case "ref":
      return implementsTrait(type.args[0], type.mutable ? trait : stdDef("marker::Sync"), question);
    case "dyn":
      return boundsOf(type).every((bound) => traitDeclaration(bound.trait)) ? "no" : "maybe";
    case "param":
      return /^impl$|::/.test(type.name) || boundsOf(type).some((bound) => !traitDeclaration(bound.trait))
        ? "maybe"
        : "no";
    case "adt":
      return remembered(type, trait, () => implementsByFields(type, trait, question));
    default:
      return implementsBySummary(type, trait, question);
  }
}

/** A summary's impl may be for some arguments only, as rustdoc found it. It then says nothing of the others. */
function implementsBySummary(type: Type, trait: Trait, question: Question): Answer | undefined {
  if (["array", "slice", "tuple"].some((path) => isStd(type, path))) {
    return allHold(typeArguments(type).map((part) => implementsTrait(part, trait, question)));
  }
  const isPartial = ({ selfType }: ImplFact): boolean =>
    selfType.kind === "path" && selfType.args.some((arg) => !plainName(arg));
  return summaryOf(type)?.implsOf(trait).impls.some(isPartial) ? "maybe" : undefined;
}

function remembered(type: Type & { kind: "adt" }, trait: Trait, find: () => Answer): Answer {
  const outer = answers;
  answers ??= new Map();
  try {
    const known = getOrMake(answers, type.def, () => new Map<string, Answer>());
    const key = `${traitName(trait)} ${type.args.map(keyOf).join()}`;
    if (!known.has(key)) {
      known.set(key, "yes").set(key, find());
    }
    return known.get(key) ?? "maybe";
  } finally {
    answers = outer;
  }
}

function keyOf(type: Type): string {
  const place = type.kind === "adt" ? type.def.module.path : "";
  const traits = "traits" in type ? type.traits.map(traitName).join("+") : "";
  const name = type.kind === "param" ? type.name : typeName(type);
  return `${type.kind === "ref" && type.mutable} ${place} ${name} ${traits}<${type.args.map(keyOf).join()}>`;
}

function implementsByFields(type: Type & { kind: "adt" }, trait: Trait, question: Question): Answer {
  const { def } = type;
  const { cfg = [] } = question;
  const name = traitName(trait);
  const isRefused = def.module.items.negativeImpls.some(
    (fact) =>
      fact.trait &&
      lastSegment(fact.trait) === name &&
      headOf(fact.selfType)?.segments.at(-1) === def.fact.name,
  );
  const isWritten = implsOfTraitNamed(def.module.crate, name).some(
    (impl) => subjectOf(impl) === def && mayCoexist(cfgOf(impl), cfg),
  );
  if (isRefused || isWritten) {
    return isRefused ? "no" : anyHolds(implsMatching(type, trait, question).map(({ answer }) => answer));
  }
  const scope = declarationScope(def, type.args, 0, type);
  let answer: Answer = "yes";
  for (const variant of def.fact.variants) {
    for (const field of variant.fields) {
      const conditions = [...variant.cfg, ...field.cfg];
      const isSettled = answer === "no" || (answer === "maybe" && stopsAtDoubt);
      if (!isSettled && (!conditions.length || mayCoexist(conditions, cfg))) {
        answer = allHold([answer, implementsTrait(resolveType(field.type, scope), trait, question)]);
      }
    }
  }
  const mayBeWrittenUnseen = (): boolean =>
    hasAttributeMacro(def.fact) ||
    hiddenCodeAbout(def).texts.some((text) => containsWord(text, "unsafe") && containsWord(text, name));
  return answer === "no" && mayBeWrittenUnseen() ? "maybe" : answer;
}

const implsByName = memoize<Crate, Map<string, Impl[]>>(() => new Map());

/** Searching from the trait's side is cheaper where many types are met, and few files have such an impl. */
export function implsOfTraitNamed(crate: Crate, name: string): Impl[] {
  return getOrMake(implsByName(crate), name, () => crate.implsOfTraitNamed(name).map(implFor));
}
