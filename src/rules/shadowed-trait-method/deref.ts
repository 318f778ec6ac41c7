// A type and its `Deref` target have a method of one name. The type's own is found first, so a call that is meant for
// the target's method never gets there.

import {
  bodyOf,
  calleeFor,
  callsIn,
  type Code,
  derefOf,
  derefSteps,
  fromInherentImpls,
  hasImplOf,
  hasWord,
  type Impl,
  inherentMethodsNamed,
  isOwnerType,
  isSameCode,
  isSurely,
  isTestOnly,
  type Method,
  methodCfg,
  methodScope,
  methodsOf,
  nodesNamed,
  normalForm,
  type Owner,
  ownerOf,
  resolveValue,
  subjectOf,
  summaryOf,
  traitName,
  type Type,
  typeName,
  typeOf,
  usesOf,
  withUnknownParams,
} from "../../rust/index.js";
import type { Diagnosis, History, Site } from "../rule.js";
import { nameSite } from "../sites.js";
import { code, qualifiedName } from "../wording.js";
import { onlyCallsItself } from "./hand-over.js";

/** An inherent method hides one of the target. That is nearly always meant, unless it takes over a call. */
export function hiddenDerefMethod(owner: Owner, method: Method, history?: History): Diagnosis[] {
  const { name, receiver } = method.fact;
  if (!receiver || owner.def?.kind !== "type" || !hasImplOf(owner.def, "ops::Deref")) {
    return [];
  }
  const { self } = methodScope(method);
  // The impl of `Deref` may be for only some of the type's arguments.
  const direct = derefOf(self) ?? derefOf(withUnknownParams(self));
  // `Vec` and `String` have most of their methods one step further on.
  const known = [direct, direct && summaryOf(direct) && derefOf(direct)].find(
    (type) => type && !isOwnerType(type, owner) && hasNamesake(type, method),
  );
  if ((!known && direct?.kind !== "param") || callsNamesake(method)) {
    return [];
  }
  const taken = history && takenCall(owner, method, history);
  const target = taken?.target ?? known;
  if (!target) {
    return [];
  }
  const hidden = code(`${typeName(target)}::${name}`);
  const cost = taken
    ? "a call that this change does not touch now runs the new method"
    : `${code(`x.${name}()`)} and ${code(`(*x).${name}()`)} run different code`;
  return [
    {
      excuse: taken ? undefined : "a wrapper often replaces a method of its target on purpose",
      variant: "Deref",
      decision: "Deref",
      at: nameSite(method),
      message: `${qualifiedName(owner, method)} hides ${hidden} of its \`Deref\` target: ${cost}`,
      help: `if that is not meant, rename it, or call ${hidden} by its path`,
      cost: taken && { ...taken.site, label: "the call that changes" },
    },
  ];
}

function hasNamesake(type: Type, method: Method): boolean {
  return fromInherentImpls(type, method.fact.name, { module: method.module, cfg: methodCfg(method) }).some(
    ({ fact }) => fact.receiver && fact.receiver.kind !== "pointer",
  );
}

function callsNamesake(method: Method): boolean {
  const body = bodyOf(method);
  return !body || nodesNamed(body, method.fact.name).length > 0;
}

/** A call in untouched code that reached the target at the base, and that the new method takes. */
function takenCall(owner: Owner, method: Method, history: History): { site: Site; target: Type } | undefined {
  const old = history.before(method) ? undefined : history.before(owner)?.def;
  if (old?.kind !== "type" || !hasImplOf(old, "ops::Deref")) {
    return undefined;
  }
  for (const use of usesOf(method, ({ kind, example }) => kind === "call" && !example)) {
    const { node } = use;
    if (node?.kind === "method-call" && isSurely(use, method) && !isTestOnly(node.region.cfg)) {
      const steps = [...derefSteps(typeOf(node.receiver))];
      const beyond = steps.slice(steps.findIndex((type) => isOwnerType(type, owner)) + 1);
      const target = beyond.find((type) => hasNamesake(type, method));
      if (target && isUntouched(node.region.code, history)) {
        return { site: { module: node.region.module, span: node.nameSpan }, target };
      }
    }
  }
  return undefined;
}

function isUntouched({ fn, impl, trait, module }: Code, history: History): boolean {
  if (!fn) {
    return false;
  }
  const container = impl?.fact.trait ? impl : trait;
  const oldContainer = container && history.before(container);
  const own = impl
    ? methodsOf(impl)
    : resolveValue(module, [fn.name], fn.cfg).filter((def) => def.kind === "function");
  const olds = container
    ? (oldContainer?.fact.functions.map((fact) => ({ fact, module: oldContainer.module })) ?? [])
    : own.flatMap((subject) => (subject.fact === fn && history.before(subject)) || []);
  return olds.some(
    (old) => old.fact.name === fn.name && isSameCode([module.file, fn], [old.module.file, old.fact]),
  );
}

function mayCallItself({ fact: { receiver, body, name }, module }: Method): boolean {
  return !!receiver && !!body && hasWord(module.file.slice(body), name);
}

/** A normal form drops what dereferences a pointer, so it cannot tell `(**self).f()` from `self.f()`. The tree can. */
function callsItself(method: Method): boolean {
  const body = bodyOf(method);
  return (
    !!body &&
    callsIn(body).some(
      ({ callees: [callee, ...others] }) => callee?.source?.fact === method.fact && !others.length,
    )
  );
}

/** A wrapper's trait impl writes `self.f()` for the target's method. The impl's own `f` is found first, and calls itself. */
export function missedDerefTargets(impl: Impl): Diagnosis[] {
  const suspects = methodsOf(impl).filter(mayCallItself);
  const target = suspects.length ? derefOf(impl.selfType) : undefined;
  if (!target) {
    return [];
  }
  const def = subjectOf(impl);
  return suspects
    .filter(({ fact }) => !def || !inherentMethodsNamed(def, fact.name).length)
    .filter(callsItself)
    .filter((method) => {
      const form = normalForm(calleeFor(method, { impl, trait: impl.trait }), {
        self: impl.selfType,
        depth: 0,
      });
      return form && onlyCallsItself(form.term);
    })
    .map((method) => {
      const { name, receiver } = method.fact;
      const stars = receiver?.kind === "value" ? "*" : "**";
      return {
        member: name,
        variant: impl.trait && traitName(impl.trait),
        decision: "recursion",
        at: nameSite(method),
        message: `${qualifiedName(ownerOf(impl), method)} calls itself and not its \`Deref\` target: the stack overflows`,
        help: `dereference first, as in ${code(`(${stars}self).${name}(..)`)}`,
      };
    });
}
