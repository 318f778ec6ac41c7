// What a method's callers do with the value before the call, and with the result after it. A caller that clones pays for
// a needless `self`; one that makes the value for this call does not; one that spawns the future needs it as it is.

import { memoize } from "../../memo.js";
import {
  calledName,
  callOn,
  closuresAround,
  type Deferred,
  type Expression,
  type FileInPackage,
  hasUniqueName,
  isChainEnded,
  isDiscarded,
  isSurely,
  isTestOnly,
  mentionsIn,
  type Method,
  type Node,
  type Package,
  signatureUses,
  type SourceFile,
  subjectOf,
  type TraitDef,
  type TypeDef,
  type Use,
  usesOf,
  withSuffixes,
} from "../../rust/index.js";

export interface Caller {
  use: Use;
  /** By the receiver's type, or because nothing else has the name. Otherwise the call may be a namesake's. */
  isIdentified: boolean;
  /**
   * `clone`: a copy of a value that it keeps. `temporary`: made in the same expression. `owned`: its own, to be done
   * with. `task`: moved into a task, which needs a value of its own whatever the method takes.
   */
  value: "clone" | "temporary" | "owned" | "task";
  /** `showcase`: a doc example, or a program's `main`, where values are named to be shown and not for a need. */
  context: "code" | "test" | "showcase";
}

/** The calls that are not known to be a namesake's, in the files that have something to do with the type. */
export const callersOf = memoize((method: Method): Caller[] => {
  const def = subjectOf(method.impl);
  const hints = def ? hintsOf(def) : [];
  const isUnique = hasUniqueName(method);
  const isRelated = memoize(({ pkg, file }: FileInPackage) =>
    hints.some((hint) => filesWith(pkg, hint).has(file)),
  );
  const uses = usesOf(method, ({ kind }, place) => kind !== "path" && (isUnique || isRelated(place)));
  return [...uses].flatMap((use) => {
    const { node } = use;
    if (node?.kind !== "method-call") {
      return [];
    }
    const source = sourceOf(node.receiver);
    const isOnProduct = source.kind === "method-call" && hints.includes(source.name);
    const isIdentified = isSurely(use, method) || isUnique || isOnProduct;
    return { use, isIdentified, value: valueOf(source), context: contextOf(node, method) };
  });
});

/** The type's name, and the telling names of the functions that make it. */
const hintsOf = memoize((def: TypeDef | TraitDef): string[] => {
  const producers = signatureUses(def).flatMap(({ role, fn }) => (role === "result" && fn ? fn.name : []));
  return [def.fact.name, ...new Set(producers.filter((name) => name.includes("_")))];
});

const fileSets = memoize((files: readonly SourceFile[]) => new Set(files));

function filesWith(pkg: Package, word: string): ReadonlySet<SourceFile> {
  return fileSets(pkg.filesMentioning(word));
}

/** Without the `?`, `.await` and `.unwrap()` that only pass a value on. */
function sourceOf(node: Expression): Expression {
  if (node.kind === "try" || node.kind === "await") {
    return sourceOf(node.operand);
  }
  return node.kind === "method-call" && /^(unwrap|expect)$/.test(node.name) ? sourceOf(node.receiver) : node;
}

function isClone(node: Expression): boolean {
  return node.kind === "method-call" && /^(clone|cloned|to_owned)$/.test(node.name);
}

function valueOf(source: Expression): Caller["value"] {
  if (source.kind !== "local") {
    const isHeld =
      source.kind === "field" ||
      source.kind === "deref" ||
      (source.kind === "path" && !source.path.qualifier);
    const made = isHeld ? "owned" : "temporary";
    return isClone(source) ? "clone" : made;
  }
  const { binding, uses } = source.local;
  const isTask = (closure: Deferred): boolean =>
    closure.isMove &&
    calledName(closure.parent).includes("spawn") &&
    !closuresAround(binding).includes(closure);
  if (closuresAround(source).some(isTask)) {
    return "task";
  }
  // `let copy = kept.clone(); copy.f()` pays too, unless the copy has another use.
  const value = binding.parent?.kind === "let" ? binding.parent.value : undefined;
  return value && isClone(sourceOf(value)) && uses[0] === source ? "clone" : "owned";
}

function contextOf({ region: { code, cfg } }: Node, method: Method): Caller["context"] {
  if (code.example) {
    return "showcase";
  }
  if (isTestOnly(cfg)) {
    return "test";
  }
  return code.fn?.name === "main" && method.module.crate.kind !== "lib" ? "showcase" : "code";
}

/** A `compile_fail` example calls it: the docs promise that the value is gone afterwards. */
export function isShownToConsume(method: Method): boolean {
  return mentionsIn(method.module.file, method.fact.name, method.fact.params.length).some(
    ({ example }) => example?.mustFail,
  );
}

/**
 * For a method whose result would borrow `self`: whether some caller may keep that result beyond the expression, by
 * spawning, boxing, storing or returning it.
 */
export function mayKeepResult(method: Method): boolean {
  for (const use of usesOf(method)) {
    if (use.kind !== "macro-input" && !endsInPlace(use, method)) {
      return true;
    }
  }
  return false;
}

const AWAITING_MACRO = /^(join|try_join|select|select_biased)$/;

function endsInPlace({ node, macros, isAwaited }: Use, method: Method): boolean {
  const call = node?.kind === "path" ? callOn(node) : node;
  const user = call?.parent;
  const isArgument = !!call && !callOn(call) && calledName(user) !== "";
  if (isAwaited || user?.kind === "await" || (AWAITING_MACRO.test(macros[0]?.name ?? "") && !isArgument)) {
    return true;
  }
  // It is dropped at once, or is a namesake's call.
  if (call && isDiscarded(call)) {
    return true;
  }
  // `block_on(x.f())`, or `timeout(limit, x.f()).await`.
  const isDriven =
    calledName(user) === "block_on" || (calledName(user) === "timeout" && user?.parent?.kind === "await");
  return (isArgument && isDriven) || (!!call && !method.fact.isAsync && isIterated(call));
}

/** A `for` loop, or a chain of adapters that ends in a result. */
function isIterated(node: Node): boolean {
  const result = withSuffixes(node);
  const next = callOn(result);
  return (
    result.parent?.kind === "for" ||
    (next?.kind === "method-call" && (isChainEnded(next) || isIterated(next)))
  );
}
