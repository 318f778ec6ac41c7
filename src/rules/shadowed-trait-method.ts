import { callsAny, callsThroughSugar, haveSameBody, mayCallOwn } from "../rust/body/forwarding.js";
import { bodyText } from "../rust/body/body-tokens.js";
import { isTestOnly, surelyCoexist } from "../rust/cfg.js";
import type { ReceiverKind } from "../rust/facts.js";
import { methodCfg, methodScope, methodsOf, type Method } from "../rust/model/impls.js";
import { derefTarget, inherentReceivers } from "../rust/model/method-lookup.js";
import { resolvePath, sameDef } from "../rust/model/names.js";
import type { Owner } from "../rust/model/owner.js";
import { haveSameSignature, isOwnerType } from "../rust/model/signatures.js";
import {
  directImplementations,
  hasImplOf,
  implsOverlap,
  traitFunctionsNamed,
  traitName,
  type Implementation,
  type TraitFunction,
} from "../rust/model/traits.js";
import { isStd, typeName } from "../rust/model/types.js";
import { code, locationOf, type Diagnosis, type History, type Rule, type Site } from "./rule.js";
import { implementationSite } from "./support/implementations.js";
import { nameSite, plainMethods, qualifiedName, receiverText } from "./support/methods.js";

type Rival = Implementation & { fn: TraitFunction };

export const shadowedTraitMethod: Rule = {
  id: "shadowed-trait-method",
  summary: "An inherent function has the name of a trait function of the same type",
  defaultLevel: "warning",
  cause: "name",
  clippyLints: [
    { name: "same_name_method" },
    { name: "inherent_to_string_shadow_display", about: /^to_string$/ },
    { name: "inherent_to_string", about: /^to_string$/ },
  ],
  check(owner, history) {
    return plainMethods(owner).flatMap((method) => {
      const rivals = owner.def
        ? traitFunctionsNamed(owner.def, method.fact.name).filter((rival) => competes(method, rival))
        : [];
      if (!rivals.length) {
        return hiddenDerefMethod(owner, method);
      }
      // A generic trait may be implemented several times; agreeing with one of those impls shows the intent.
      const harmless = rivals.filter((rival) => agree(owner, method, rival));
      return rivals
        .filter((rival) => !harmless.some(({ trait }) => sameDef(trait, rival.trait)))
        .map((rival) => diagnose(owner, method, rival, history));
    });
  },
};

function competes(method: Method, rival: Rival): boolean {
  const { trait, origin, impl, derive, fn } = rival;
  // `Drop::drop` cannot be called by name.
  if (
    isStd(trait, "ops::Drop") ||
    !surelyCoexist(methodCfg(method), [...rival.cfg, ...(fn.source?.fact.cfg ?? [])])
  ) {
    return false;
  }
  // A borrowed view names the way to its owned form `to_owned`, as `str` and `Path` do.
  if (
    isStd(trait, "borrow::ToOwned") &&
    /['&]/.test(method.module.file.slice(method.impl.fact.selfTypeSpan))
  ) {
    return false;
  }
  // Every type has `From`, `Borrow` and the like, so sharing such a name matters only when the trait takes the call.
  if (origin === "blanket" && !impl && !derive) {
    return traitWins(method.fact.receiver?.kind, fn.receiver) && fn.receiver === "value";
  }
  if (!impl || impl.selfType.kind === "param") {
    return true;
  }
  return implsOverlap(method.impl, impl);
}

/** On an owned value, `self` is tried before `&self`, and `&self` before `&mut self`; only then does inherent beat trait. */
function traitWins(inherent: ReceiverKind | undefined, trait: ReceiverKind | undefined): boolean {
  return (
    (trait === "value" && (inherent === "ref" || inherent === "mut")) ||
    (trait === "ref" && inherent === "mut")
  );
}

/** One side calls the other, or both do the same. */
function agree(owner: Owner, method: Method, { trait, impl, fn }: Rival): boolean {
  const { name } = method.fact;
  if (mayCallOwn(method, owner, name) || (trait.kind === "std" && callsThroughSugar(method))) {
    return true;
  }
  if (fn.source) {
    return mayCallOwn(fn.source, owner, name) || haveSameBody(method, fn.source, owner);
  }
  if (!isStd(trait, "string::ToString")) {
    return false;
  }
  const formatsSelf = /\b(format|write)!\s*\(([^,"]*,)?\s*("\{\}"\s*,\s*&?\*?self\s*[,)]|"\{self\}")/.test(
    bodyText(method),
  );
  return formatsSelf || (!!impl && methodsOf(impl).some((fmt) => mayCallOwn(fmt, owner, name)));
}

/** A trait can take a call only where it is in scope, and deriving `Debug` or naming `fmt::Display` does not put it there. */
function isLikelyInScope({ module }: Method, { trait }: Rival): boolean {
  return (
    trait.kind !== "std" ||
    !trait.path.startsWith("fmt::") ||
    resolvePath(module, [traitName(trait)]).includes(trait)
  );
}

function levelOf(method: Method, rival: Rival): Diagnosis["level"] {
  const { impl, fn, origin } = rival;
  const { receiver, params } = method.fact;
  const spelledOut =
    origin === "impl" && impl && methodsOf(impl).find(({ fact }) => fact === fn.source?.fact);
  if (spelledOut && haveSameSignature(method, spelledOut)) {
    return "error";
  }
  const wrongCallCompiles = !receiver === !fn.receiver && params.length === fn.paramCount;
  return wrongCallCompiles || (traitWins(receiver?.kind, fn.receiver) && isLikelyInScope(method, rival))
    ? "warning"
    : "note";
}

/** The trait's side: the function in the impl, else the impl or derive that brings it, else the trait's own. */
function siteOf({ fn, impl, derive }: Rival): Site | undefined {
  if (fn.inImpl && fn.source) {
    return nameSite(fn.source);
  }
  return implementationSite({ impl, derive }) ?? (fn.source && nameSite(fn.source));
}

/** Where the change brought the trait's function, if the inherent one was there before. */
function addedTraitSide(method: Method, rival: Rival, history?: History): Site | undefined {
  const before = history?.before();
  if (!before?.def || !before.methods.some(({ fact }) => fact.name === method.fact.name)) {
    return undefined;
  }
  const isSameTrait = ({ trait }: Implementation): boolean => traitName(trait) === traitName(rival.trait);
  const old = traitFunctionsNamed(before.def, method.fact.name).find(isSameTrait);
  const textOf = ({ fn }: Rival): string | undefined => fn.source?.module.file.slice(fn.source.fact);
  if (old && textOf(old) === textOf(rival)) {
    return undefined;
  }
  const traitGainedIt = directImplementations(before.def).some(isSameTrait) && rival.fn.source;
  const site = traitGainedIt ? nameSite(traitGainedIt) : siteOf(rival);
  return site?.module.crate === method.module.crate && !rival.impl?.fact.inMacro ? site : undefined;
}

function diagnose(owner: Owner, method: Method, rival: Rival, history?: History): Diagnosis {
  const { name } = method.fact;
  const trait = traitName(rival.trait);
  const [inherentSite, traitSite] = [nameSite(method), siteOf(rival)];
  const added = addedTraitSide(method, rival, history);
  const inherentName = qualifiedName(owner, method) + (added ? ` (${locationOf(inherentSite)})` : "");
  const traitFunction =
    (trait === owner.name ? "the trait function " : "") +
    code(`${trait}::${name}`) +
    (!added && traitSite ? ` (${locationOf(traitSite)})` : "");
  const level = levelOf(method, rival);
  const consequence =
    level === "note"
      ? "they take different arguments, so a call meant for the trait fails with a puzzling error"
      : whoRuns(owner, method, rival.fn, trait);
  return {
    level,
    method,
    variant: trait,
    at: added ?? inherentSite,
    message: `${inherentName} has the name of ${traitFunction}, which the type also has: ${consequence}`,
    help: `rename the inherent function, or have one call the other; ${code(`<${owner.name} as ${trait}>::${name}`)} names the trait's`,
    related: added
      ? { ...inherentSite, label: "the inherent function" }
      : traitSite && { ...traitSite, label: "the trait's side" },
    inTestCode: isTestOnly([...methodCfg(method), ...rival.cfg]),
  };
}

function whoRuns(owner: Owner, method: Method, fn: TraitFunction, trait: string): string {
  const { name, receiver, visibility } = method.fact;
  const call = code(receiver ? `x.${name}()` : `${owner.name}::${name}()`);
  if (traitWins(receiver?.kind, fn.receiver)) {
    return `on an owned value ${call} runs the trait's, as ${receiverText(fn.receiver)} is tried before ${receiverText(receiver?.kind)}, and the inherent one needs a borrow or ${code(`${owner.name}::${name}`)}`;
  }
  const generic = `code that is generic over ${code(trait)}`;
  if (!visibility && method.module.named.parent) {
    return `${call} runs the inherent one in its own module, but the trait's outside it and in ${generic}`;
  }
  if (receiver?.kind === "value" && fn.receiver !== "value") {
    return `${call} runs the inherent one on an owned value, but the trait's on a reference and in ${generic}`;
  }
  return `${call} runs the inherent one, but ${generic} runs the trait's`;
}

function hiddenDerefMethod(owner: Owner, method: Method): Diagnosis[] {
  const { name, receiver } = method.fact;
  const direct =
    receiver && owner.def?.kind === "type" && hasImplOf(owner.def, "ops::Deref")
      ? derefTarget(methodScope(method).self, method.module)
      : undefined;
  // `Vec` and `String` have most of their methods one step further on.
  const target = [direct, direct?.kind === "std" ? derefTarget(direct, method.module) : undefined].find(
    (type) => type && !isOwnerType(type, owner) && inherentReceivers(type, name).some(Boolean),
  );
  if (!target || callsAny(method, name)) {
    return [];
  }
  const hidden = code(`${typeName(target)}::${name}`);
  return [
    {
      level: "note",
      method,
      variant: "Deref",
      at: nameSite(method),
      message: `${qualifiedName(owner, method)} hides ${hidden}, which the type reaches through \`Deref\`, so the result changes once a value is dereferenced`,
      help: `if that is not meant, rename it; ${code(`(*x).${name}()`)} calls the hidden one`,
    },
  ];
}
