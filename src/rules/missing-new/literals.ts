// Who builds a struct by a literal: nobody, only tests, only a program's `main`, or other code. The answer decides
// whether the lack of a constructor costs anyone anything.

import {
  cfgOf,
  type Code,
  codeNaming,
  constructionsIn,
  hasUnsafeCode,
  implsOf,
  isTestOnly,
  lastSegment,
  methodsOf,
  signatureUses,
  subjectOf,
  type TypeDef,
  type TypeRef,
  withInnerTypes,
} from "../../rust/index.js";
import { holderSearch, typesShowing } from "./handed-out.js";
import { hasFixedLayout } from "./struct-shape.js";

export type Literals =
  /** Code that we cannot read may build it. */
  | { kind: "unknown" }
  /** It leaves the code that builds it: in a constant, as `impl Trait` or `dyn Trait`, or inside another type. */
  | { kind: "handed-out" }
  | { kind: "none" | "tests" | "main" }
  | { kind: "other"; count: number };

export function literalsOf(def: TypeDef): Literals {
  // A method that builds the next value from `self` needs a first one.
  const all = codeNaming(def).filter((code) => !isOwnMethod(code, def));
  const isTestType = isTestOnly(cfgOf(def));
  const places = all
    .filter(({ cfg }) => isTestType || !isTestOnly(cfg))
    .flatMap((code) => constructionsIn(code, def).map((kind) => ({ kind, code })));
  if (!places.length) {
    // Macro calls in test code, such as `proptest!`, are not read.
    const isInTestMacro = def.module.crate
      .opaqueMentioning(def)
      .some((call) => call.fact.kind === "macro-call" && isTestOnly(cfgOf(call)));
    if ((isTestType && isInTestMacro) || mayBeMadeInPlace(def) || isInOtherCrateToo(def)) {
      return { kind: "unknown" };
    }
    const isBuiltByTests = isInTestMacro || all.some((code) => constructionsIn(code, def).length > 0);
    return { kind: isBuiltByTests ? "tests" : "none" };
  }
  if (places.some(({ kind }) => kind === "possible")) {
    return { kind: "unknown" };
  }
  if (places.some(({ code }) => mayHandItOut(code, def))) {
    return { kind: "handed-out" };
  }
  return places.every(({ code }) => isMain(code))
    ? { kind: "main" }
    : { kind: "other", count: places.length };
}

function isOwnMethod({ fn, impl }: Code, def: TypeDef): boolean {
  return !!fn?.receiver && !!impl && subjectOf(impl) === def;
}

function isMain({ fn, impl, module }: Code): boolean {
  return fn?.name === "main" && !impl && module.named === module.crate.root && module.crate.kind !== "lib";
}

function mayHandItOut(code: Code, def: TypeDef): boolean {
  const { fn } = code;
  if (!fn) {
    return true;
  }
  if (!fn.output || isMain(code)) {
    return false;
  }
  return (
    withInnerTypes(fn.output).some(({ kind }) => kind === "impl" || kind === "dyn") ||
    typesShowing(def)
      .flatMap(signatureUses)
      .some((use) => use.role === "result" && use.fn === fn)
  );
}

/** Unsafe code can make it without naming it: behind a raw pointer, or as a part of a zeroed value. */
function mayBeMadeInPlace(def: TypeDef): boolean {
  const isPointer = (type: TypeRef): boolean =>
    type.kind === "pointer" ||
    (type.kind === "path" && /^(NonNull|AtomicPtr|MaybeUninit)$/.test(lastSegment(type)));
  return signatureUses(def).some(({ type }) => withInnerTypes(type).some(isPointer)) || isInZeroableType(def);
}

const isInZeroableType = holderSearch(
  (holder) => hasFixedLayout(holder) || implsOf(holder).flatMap(methodsOf).some(hasUnsafeCode),
);

/** Two targets of the package mount its file, and the other one may build it. */
function isInOtherCrateToo({ fact, module: { crate, writtenFile } }: TypeDef): boolean {
  return crate.pkg
    .filesMentioning(fact.name)
    .some((other) => !crate.has(other) && crate.pkg.targetCrateOf(other)?.has(writtenFile));
}
