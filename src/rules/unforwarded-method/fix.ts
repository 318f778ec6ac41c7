// Writes the missing method: the trait's signature, and a body that reaches the held value as a sibling does.

import {
  bodyOf,
  callContextOf,
  cfgOf,
  declarationOfLocal,
  type Expression,
  type FunctionFact,
  type Impl,
  isStd,
  lifetimesWritten,
  type Method,
  type Node,
  nodesIn,
  oneLine,
  onlyCandidate,
  pathsIn,
  resolveCall,
  resolvePath,
  rootOf,
  sameDef,
  sameType,
  type TraitDef,
  type Type,
  typeOf,
  withInnerTypes,
} from "../../rust/index.js";
import { indentationAt, indented, signatureLines } from "../fixes/rust-layout.js";
import type { FixProposal } from "../rule.js";
import { code } from "../wording.js";
import { onlyForwards } from "./forwarding.js";
import type { Wrapper } from "./wrapper.js";

export function forwardingFix(wrapper: Wrapper, fn: FunctionFact, trait: TraitDef): FixProposal {
  const { module, fact } = wrapper.impl;
  const { file } = trait.module;
  if (!fn.receiver || !canCopySignature(wrapper, fn, trait)) {
    return { obstacle: "the signature may need changes in that impl" };
  }
  const names = parameterNames(fn);
  const call = `${file.slice(fn.nameSpan)}(${names.join(", ")})`;
  const outer = indentationAt(module.file, fact.start);
  const inner = indented(outer);
  const pointerBody = `{\n${indented(inner).outer}(**self).${call}\n${inner.outer}}`;
  const body = derefsToHeld(wrapper, fn, trait) ? pointerBody : bodyLikeSibling(wrapper, fn, trait, call);
  if (!body) {
    return { obstacle: "no other method shows a plain way to the value inside" };
  }
  const params = fn.params.map(({ typeSpan }, at) => `${names[at]}: ${oneLine(file.text, typeSpan)}`);
  const output = fn.outputSpan ? ` -> ${oneLine(file.text, fn.outputSpan)}` : "";
  const signature = signatureLines(
    `${fn.isAsync ? "async " : ""}fn ${file.slice(fn.nameSpan)}(`,
    [fn.receiver.kind === "mut" ? "&mut self" : "&self", ...params],
    `)${output} {`,
    inner,
  );
  const inside = module.file.slice({ start: fact.body.start + 1, end: fact.body.end - 1 }).trimEnd();
  const start = fact.body.start + 1 + inside.length;
  const text = `${inside ? "\n" : ""}\n${signature.join("\n")}${body.slice(1)}\n${outer.outer}`;
  const edits = [{ start, end: fact.body.end - 1, text }];
  return { fix: { description: `Forward ${code(fn.name)}`, module, edits } };
}

/** A default often names its parameters `_` or `_name`. */
function parameterNames({ params }: FunctionFact): string[] {
  const names = params.map(({ pattern }, at) => {
    const name = /^(?:mut )?_?([a-z]\w*)$/.exec(pattern)?.[1];
    return name && !KEYWORD.test(name) ? name : `arg${at}`;
  });
  return new Set(names).size === names.length ? names : params.map((_, at) => `arg${at}`);
}

const KEYWORD = new RegExp(
  `^(${`abstract as async await become box break const continue crate do dyn else enum extern false final fn for gen if
  impl in let loop macro match mod move mut override priv pub ref return self static struct super trait true try type
  typeof unsafe unsized use virtual where while yield`.replace(/\s+/g, "|")})$`,
);

/** It is plain, and each name in it means the same in the impl. */
function canCopySignature({ impl }: Wrapper, fn: FunctionFact, trait: TraitDef): boolean {
  const types = [...fn.params.map(({ type }) => type), ...(fn.output ? [fn.output] : [])];
  const generic = [trait, impl].flatMap(({ fact }) => fact.generics.params.map(({ name }) => name));
  const meansTheSame = (path: { segments: string[] }): boolean => {
    const [first = "", member] = path.segments;
    if (first === "Self") {
      return passesOnType(impl, member);
    }
    const [theirs, own] = [trait, impl].map(({ module }) => resolvePath(module, path.segments)[0]);
    const isFound = !!own && (own.kind !== "external" || own.declared);
    return !generic.includes(first) && isFound && !!theirs && sameDef(theirs, own);
  };
  const lifetimes = lifetimesWritten(trait.module.file, { start: fn.start, end: fn.body?.start ?? fn.end });
  return (
    (fn.receiver?.kind === "ref" || fn.receiver?.kind === "mut") &&
    !fn.isUnsafe &&
    !fn.abi &&
    ![fn, ...fn.params].some(({ cfg }) => cfg.length) &&
    !fn.generics.params.length &&
    !fn.generics.whereClause &&
    lifetimes.every((name) => name === "'_" || name === "'static") &&
    !types.flatMap(withInnerTypes).some(({ kind }) => /^(impl|projection|const|other)$/.test(kind)) &&
    types.flatMap(pathsIn).every(meansTheSame)
  );
}

/** `type Item = T::Item;`, where `T` is the only implementor in sight. */
function passesOnType({ fact }: Impl, name: string | undefined): boolean {
  const value = fact.associatedTypes.find((associated) => associated.name === name)?.value;
  const params = fact.generics.params.filter(({ kind }) => kind === "type");
  return (
    value?.kind === "path" && params.length === 1 && value.segments.join() === [params[0]?.name, name].join()
  );
}

/** An async method is left to a sibling, which shows that the future may hold the value. */
function derefsToHeld({ impl, pointee }: Wrapper, fn: FunctionFact, trait: TraitDef): boolean {
  const { selfType, module } = impl;
  return (
    !!pointee &&
    !fn.isAsync &&
    selfType.args[0] === pointee &&
    !isStd(selfType, "pin::Pin") &&
    reachesHeld(pointee, fn, impl, { module, cfg: cfgOf(impl), trait })
  );
}

/** Whether the call on a value of this type runs the trait's method, on something other than the wrapper. */
function reachesHeld(
  type: Type,
  fn: FunctionFact,
  impl: Impl,
  site: Parameters<typeof resolveCall>[3],
): boolean {
  const target = onlyCandidate(resolveCall(type, fn.name, { kind: "method" }, site));
  return !!target && target.callee.trait === impl.trait && !sameType(target.self, impl.selfType);
}

/** The body of a sibling, with this call in place of its own. */
function bodyLikeSibling(
  wrapper: Wrapper,
  fn: FunctionFact,
  trait: TraitDef,
  call: string,
): string | undefined {
  for (const { method, calls } of wrapper.forwardings) {
    const { fact, module } = method;
    const reaching = calls
      .filter((each) => each.kind === "method-call")
      .filter(({ receiver }) => isPlaceInSelf(receiver))
      .filter((each) =>
        reachesHeld(typeOf(each.receiver), fn, wrapper.impl, { ...callContextOf(each), trait }),
      );
    if (fact.body && reaching.length === calls.length && isModelFor(fn, method)) {
      const starts = [fact.body.start, ...reaching.map(({ end }) => end)];
      const ends = [...reaching.map(({ nameSpan }) => nameSpan.start), fact.body.end];
      return starts.map((start, at) => module.file.slice({ start, end: ends[at] ?? start })).join(call);
    }
  }
  return undefined;
}

/** It is called as the new method is, and is one call or a `match self` of such calls. */
function isModelFor(fn: FunctionFact, sibling: Method): boolean {
  const { receiver, isAsync, cfg, generics } = sibling.fact;
  const names = parameterNames(fn);
  const fits = (node: Node): boolean => {
    switch (node.kind) {
      case "block":
        return !node.modifier && node.children.length === 1;
      case "statement":
        return !fn.output;
      case "match":
        return isPlaceInSelf(node.value) && node.arms.every(({ guard }) => !guard);
      case "binding":
        return node.parent?.kind === "parameter" || !names.includes(node.local.name);
      default:
        return !/^(let|expansion|opaque)$/.test(node.kind);
    }
  };
  return (
    receiver?.kind === fn.receiver?.kind &&
    isAsync === fn.isAsync &&
    !cfg.length &&
    !generics.whereClause &&
    onlyForwards(sibling) &&
    !!bodyOf(sibling)?.nodes.every(fits)
  );
}

/** `self`, a field of it, or what an arm binds of those. */
function isPlaceInSelf(node: Expression): boolean {
  const root = rootOf(node.kind === "borrow" ? node.operand : node);
  const hasOnlySteps = nodesIn(node).every(({ kind }) => /^(local|field|deref|borrow)$/.test(kind));
  return (
    !!root && hasOnlySteps && (root.local.name === "self" || declarationOfLocal(root.local).kind === "arm")
  );
}
