// The comparisons of two versions of a function: free, inherent or of a trait.

import { code } from "../../../rules/wording.js";
import { isImplementable } from "../../../rust/api/trait-use.js";
import { isStd } from "../../../rust/names/defs.js";
import { mayBeRewritten } from "../../../rust/names/item-attributes.js";
import type { FunctionFact } from "../../../rust/syntax/facts.js";
import { oneLine } from "../../../rust/syntax/tokens.js";
import { isCopy } from "../../../rust/types/copy.js";
import { typeParams } from "../../../rust/types/declarations.js";
import { referenceTo } from "../../../rust/types/types.js";
import { counted } from "../../counted.js";
import { type Callable, OldCall } from "./calls.js";
import { areSame, judgeBound } from "./instance.js";
import { becomesStatic, becomesStored, borrowsMore } from "./lifetimes.js";
import {
  type ApiCheck,
  breaks,
  doubt,
  judge,
  type Judgement,
  keeps,
  subtleIf,
  unless,
  type Verdict,
} from "./verdict.js";

interface FunctionPair {
  call: OldCall;
  old: FunctionFact;
  now: FunctionFact;
  /** Other crates implement it, so it may ask neither more nor less. The answer is dear, and seldom needed. */
  isImplemented: () => boolean;
}

const CALLS_FAIL = "existing calls stop compiling";
const IMPLS_FAIL = "impls in other crates no longer match";

const abiOf = ({ abi }: FunctionFact): string => abi ?? "Rust";

function inputsOfAttribute({ attributes }: FunctionFact, wanted: string): string[] {
  return attributes.flatMap(({ name, input }) =>
    name === wanted ? (/"(.*)"/.exec(input)?.[1]?.split(",") ?? []) : [],
  );
}

/** On x86, each implies those before it, and every 64-bit processor has the first two. */
const FEATURE_LADDER = "sse sse2 sse3 ssse3 sse4.1 sse4.2 avx avx2 avx512f".split(" ");

function newTargetFeatures(old: FunctionFact, now: FunctionFact): string[] {
  const known = ["sse2", ...inputsOfAttribute(old, "target_feature")].flatMap((feature) => [
    feature,
    ...FEATURE_LADDER.slice(0, FEATURE_LADDER.indexOf(feature) + 1),
  ]);
  return inputsOfAttribute(now, "target_feature").filter((feature) => !known.includes(feature));
}

function symbolOf(fn: FunctionFact): string | undefined {
  const written = fn.attributes
    .map(({ name, input }) => `${name} ${input}`)
    .filter((text) => !text.startsWith("doc "));
  const named = written.flatMap((text) => /^(?:unsafe )?export_name\b.*"(.*)"/.exec(text)?.[1] ?? []);
  return named[0] ?? (written.some((text) => /^(unsafe )?no_mangle\b/.test(text)) ? fn.name : undefined);
}

function judgeReceiver({ call, old, now, isImplemented }: FunctionPair): Verdict | undefined {
  const text = ({ fact, module }: Callable): string =>
    fact.receiver ? code(oneLine(module.file.text, fact.receiver)) : "no receiver";
  const change = (): string => `takes ${text(call.now)} where it took ${text(call.old)}`;
  if (!old.receiver || !now.receiver) {
    const isBreak = old.receiver ?? (now.receiver && isImplemented());
    return isBreak ? breaks(`${change()}, so ${old.receiver ? CALLS_FAIL : IMPLS_FAIL}`) : undefined;
  }
  const [given, wanted] = [call.instance.before(old.receiver.type), call.instance.after(now.receiver.type)];
  const same = areSame(given, wanted);
  // A method call borrows its receiver by itself, or takes it out of its box.
  const unboxed = isStd(given, "boxed::Box") ? given.args.filter(({ kind }) => kind === "adt") : [];
  if (
    same === "no" &&
    [given, referenceTo(given), ...unboxed].some((type) => call.accepts(type, wanted) === "yes")
  ) {
    return isImplemented()
      ? breaks(`${change()}, so ${IMPLS_FAIL}`)
      : keeps(`${change()}, which asks less of callers`);
  }
  // A method call copies it, too.
  const isCopied = given.kind === "ref" && wanted.kind === "adt" && isCopy(wanted, []) === "yes";
  const cost = isCopied ? "calls by path, and uses as a function value, stop compiling" : CALLS_FAIL;
  return subtleIf(isCopied && !isImplemented(), unless(same, change(), cost));
}

function judgeParameters(pair: FunctionPair): Verdict | undefined {
  const { call, old, now } = pair;
  const skipped = Number(!!old.receiver);
  const nameAt = (index: number): string =>
    code(now.params[index + skipped - Number(!!now.receiver)]?.pattern ?? "self");
  const verdicts = call.inputs.slice(skipped).flatMap(({ given, wanted }, index) => {
    const same = areSame(given, wanted);
    if (same === "yes") {
      return [];
    }
    const change = `takes another type for ${nameAt(index)}`;
    return pair.isImplemented()
      ? (unless(same, change, IMPLS_FAIL) ?? [])
      : (unless(call.accepts(given, wanted), change, CALLS_FAIL) ??
          keeps(`${change}, which accepts all that it did`));
  });
  return (
    verdicts.find(({ impact }) => impact === "breaking") ??
    verdicts.find(({ impact }) => impact === "unknown") ??
    verdicts[0]
  );
}

function judgeGenericCount({ call, old, now, isImplemented }: FunctionPair): Verdict | undefined {
  const [before, after] = [typeParams(old.generics).length, typeParams(now.generics).length];
  const [allBefore, allAfter] = call.genericCounts;
  if (before === after && allBefore === allAfter) {
    return undefined;
  }
  const change = `has ${counted(after, "generic parameter")} where it had ${before}`;
  if (isImplemented()) {
    return breaks(`has other generic parameters, so ${IMPLS_FAIL}`);
  }
  const isInferred = typeParams(now.generics).every(({ name }) => call.instance.inference.get(name));
  if (before === after || (!before && isInferred)) {
    return keeps("has other generic parameters, which calls infer");
  }
  return allBefore === allAfter && before > after
    ? keeps("takes `impl Trait` for a generic parameter, which only calls that spell out its type notice")
    : breaks(`${change}, so calls that spell them out, or cannot infer them, stop compiling`);
}

function isReordered({ call, old, now }: FunctionPair): boolean {
  const names = typeParams(old.generics).map(({ name }) => name);
  const params = typeParams(now.generics);
  return (
    params.length === names.length &&
    params.some(({ name, kind }, index) => {
      const bound = call.instance.inference.get(name);
      const isMoved = bound?.kind === "param" && names.includes(bound.name) && names[index] !== bound.name;
      return isMoved || kind !== typeParams(old.generics)[index]?.kind;
    })
  );
}

function judgeResult({ call, old, now, isImplemented }: FunctionPair): Verdict | undefined {
  const { promised, actual } = call.results;
  const isSameAsync = old.isAsync === now.isAsync;
  const asyncChange = now.isAsync ? "is now `async`" : "is no longer `async`";
  const change = isSameAsync ? "returns another type" : asyncChange;
  const gives = call.instance.gives(promised, actual);
  if (gives !== "yes" && isStd(actual, "never") && !isImplemented()) {
    return keeps("now never returns");
  }
  if (gives !== "yes") {
    return unless(gives, change, "code that uses the result stops compiling");
  }
  const isExact = call.instance.gives(actual, promised);
  if (isExact === "yes") {
    return undefined;
  }
  if (isImplemented()) {
    return unless(isExact, "promises more of its result", IMPLS_FAIL);
  }
  return isExact === "no" ? keeps("promises more of its result") : undefined;
}

function judgeLooserBounds({ call, isImplemented }: FunctionPair): Verdict | undefined {
  if (!call.instance.old.own.some(({ params, bounds }) => params.length + bounds.length)) {
    return undefined;
  }
  const dropped = new OldCall(call.now, call.old, call.crossing.back).instance.unmetBound();
  if (dropped?.answer !== "no") {
    return undefined;
  }
  const change = `no longer requires ${code(dropped.text)}`;
  // An impl may repeat `Self: Sized` or any other bound that its own type meets.
  return isImplemented() && !dropped.text.startsWith("Self:")
    ? breaks(`${change}, so ${IMPLS_FAIL}`)
    : keeps(change);
}

function judgeLifetimes({ call, old, now }: FunctionPair): Verdict | false {
  // A shared borrow of the type shrinks its lifetimes to fit.
  const held = now.receiver?.kind === "mut" ? call.now.outer?.fact.generics : undefined;
  const pinned = now.params.find(({ type }, index) => {
    const before = old.params[index]?.type ?? type;
    return becomesStatic(before, type) || (!!held && becomesStored(before, type, held));
  });
  if (pinned) {
    return breaks(
      `needs ${code(pinned.pattern)} to live longer, so calls with a short borrow stop compiling`,
    );
  }
  return (
    borrowsMore(old, now) &&
    breaks(
      "returns something that borrows more of its arguments, so code that keeps it longer stops compiling",
    )
  );
}

const FUNCTION_TABLE: ApiCheck<FunctionPair>[] = [
  { kind: "receiver", judge: judgeReceiver },
  {
    kind: "parameter-count",
    judge: ({ call: { inputCounts }, old, now }) =>
      (inputCounts[0] !== inputCounts[1] || old.isVariadic !== now.isVariadic) &&
      breaks(
        old.params.length === now.params.length
          ? `takes other arguments, so ${CALLS_FAIL}`
          : `takes ${counted(now.params.length, "parameter")} where it took ${old.params.length}, so ${CALLS_FAIL}`,
      ),
  },
  { kind: "parameter-type", judge: judgeParameters },
  { kind: "result-type", judge: judgeResult },
  { kind: "generic-count", judge: judgeGenericCount },
  {
    kind: "generic-order",
    judge: (pair) =>
      isReordered(pair) &&
      breaks("has its generic parameters in another order, so calls that spell them out change meaning"),
  },
  {
    kind: "bound",
    judge: ({ call }) => judgeBound(call.instance.unmetBound(), "calls with other types stop compiling"),
  },
  { kind: "lifetime", judge: judgeLifetimes },
  {
    kind: "unsafe",
    judge: ({ old, now, isImplemented }) => {
      if (old.isUnsafe === now.isUnsafe) {
        return undefined;
      }
      if (now.isUnsafe) {
        return breaks("is now `unsafe`, so calls need an `unsafe` block");
      }
      return isImplemented()
        ? breaks(`is no longer \`unsafe\`, so ${IMPLS_FAIL}`)
        : keeps("is no longer `unsafe`");
    },
  },
  {
    kind: "const",
    judge: ({ old, now }) =>
      old.isConst !== now.isConst &&
      (now.isConst
        ? keeps("is now `const`")
        : breaks("is no longer `const`, so calls in constants stop compiling")),
  },
  {
    kind: "abi",
    judge: ({ old, now }) =>
      abiOf(old) !== abiOf(now) &&
      !old.isExternal &&
      !now.isExternal &&
      breaks(
        `has the ABI ${code(abiOf(now))} where it had ${code(abiOf(old))}, so pointers to it have another type`,
      ),
  },
  {
    kind: "symbol",
    judge: ({ old, now }) => {
      const symbol = symbolOf(old);
      return (
        symbol !== undefined &&
        symbol !== symbolOf(now) &&
        breaks(`is no longer exported as ${code(symbol)}, so programs that link to it fail`)
      );
    },
  },
  {
    kind: "target-feature",
    judge: ({ old, now, isImplemented }) => {
      const [added, dropped] = [newTargetFeatures(old, now)[0], newTargetFeatures(now, old)[0]];
      return added
        ? breaks(`now needs the target feature ${code(added)}, so callers must make sure of it`)
        : !!dropped &&
            isImplemented() &&
            breaks(`no longer has the target feature ${code(dropped)}, which impls may rely on`);
    },
  },
  { kind: "looser-bound", judge: judgeLooserBounds },
];

export function judgeFunction(call: OldCall): Judgement | undefined {
  const { old, now } = call;
  const isImplemented = (): boolean => old.outer?.kind === "trait" && isImplementable(old.outer);
  const judgement = judge(FUNCTION_TABLE, { call, old: old.fact, now: now.fact, isImplemented });
  const isRewritten = ({ fact, outer }: Callable): boolean =>
    mayBeRewritten(fact) || (!!outer && mayBeRewritten(outer.fact));
  return judgement?.impact === "breaking" && isRewritten(old) !== isRewritten(now)
    ? {
        kind: judgement.kind,
        ...doubt("has another signature, but an attribute macro on one side may rewrite it"),
      }
    : judgement;
}
