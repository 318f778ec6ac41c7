// Where `shadowed-trait-method` reports a clash, and in what words. The message must be true about which function
// `x.f()` picks, and that is not always the inherent one.

import {
  directImplementations,
  type Implementation,
  type ImplementedFunction,
  inherentMethodsNamed,
  type Meaning,
  type Owner,
  ownerOf,
  type ReceiverKind,
  traitFunctionsNamed,
  traitName,
} from "../../rust/index.js";
import type { Diagnosis, History, Site } from "../rule.js";
import { implementationSite, nameSite } from "../sites.js";
import { code, locationOf, qualifiedName, receiverText } from "../wording.js";
import type { HandOver } from "./hand-over.js";
import type { Twins } from "./twin-bodies.js";
import { isPrivate, traitTakesCall, traitTakesOwnedCall } from "./who-runs.js";
import type { Likeness } from "./wrong-call.js";

/** Two functions of one name that do not mean the same, as far as we can show. */
export interface Clash extends Twins {
  likeness: Likeness;
  handOver: Exclude<HandOver, { kind: "only" }>;
  meaning: Exclude<Meaning, "same">;
}

export function describeClash(
  clash: Clash,
  owner: Owner,
  history?: History,
): Pick<Diagnosis, "at" | "message" | "help" | "related"> {
  const { method, rival } = clash;
  const trait = traitName(rival.trait);
  const [inherentSite, traitSite] = [nameSite(method), siteOf(rival)];
  const added = addedTraitSide(clash, history);
  const inherentName = qualifiedName(owner, method) + (added ? ` (${locationOf(inherentSite)})` : "");
  const traitFunction =
    (trait === owner.name ? "the trait function " : "") +
    code(`${trait}::${method.fact.name}`) +
    (!added && traitSite ? ` (${locationOf(traitSite)})` : "");
  return {
    at: added ?? inherentSite,
    message: `${inherentName} has the name of ${traitFunction}, which the type also has: ${consequence(clash, owner)}`,
    help: `${advice(clash)}; ${code(`<${owner.name} as ${trait}>::${method.fact.name}`)} names the trait's`,
    related: added
      ? { ...inherentSite, label: "the inherent function" }
      : traitSite && { ...traitSite, label: "the trait's side" },
  };
}

/** The function in the impl, else the impl or derive that brings it, else the trait's own. */
function siteOf({ fn, impl, derive }: ImplementedFunction): Site | undefined {
  if (fn.inImpl && fn.source) {
    return nameSite(fn.source);
  }
  return implementationSite({ impl, derive }) ?? (fn.source && nameSite(fn.source));
}

/** Where the change brought the trait's function, if the inherent one was there before. */
function addedTraitSide({ method, rival }: Twins, history?: History): Site | undefined {
  const before = history?.before(ownerOf(method.impl))?.def;
  if (!before || !inherentMethodsNamed(before, method.fact.name).length) {
    return undefined;
  }
  const isSameTrait = ({ trait }: Implementation): boolean => traitName(trait) === traitName(rival.trait);
  const old = traitFunctionsNamed(before, method.fact.name).find(isSameTrait);
  const textOf = ({ fn }: ImplementedFunction): string | undefined =>
    fn.source?.module.file.slice(fn.source.fact);
  if (old && textOf(old) === textOf(rival)) {
    return undefined;
  }
  const traitGainedIt = directImplementations(before).some(isSameTrait) && rival.fn.source;
  const site = traitGainedIt ? nameSite(traitGainedIt) : siteOf(rival);
  return site?.module.crate === method.module.crate && !rival.impl?.fact.inMacro ? site : undefined;
}

const SIDES = { inherent: "the inherent one", trait: "the trait's" };

function consequence(clash: Clash, owner: Owner): string {
  const { handOver, meaning } = clash;
  switch (handOver.kind) {
    case "recursion":
      return `the call in ${SIDES[handOver.from]} does not reach the other, so it calls itself without end`;
    case "more":
      return `${whoRuns(clash, owner)}; ${SIDES[handOver.from]} calls the other, but also ${handOver.extra}`;
    case "none":
      return whoRuns(clash, owner) + (meaning === "different" ? ", and their bodies differ" : "");
  }
}

function advice({ handOver, likeness }: Clash): string {
  if (handOver.kind === "recursion") {
    return handOver.from === "trait"
      ? "make the call reach the inherent function: check its bounds, its receiver and its visibility"
      : "call the trait's function by its path";
  }
  const canHandOver = handOver.kind === "none" && (likeness === "identical" || likeness === "alike");
  return canHandOver
    ? "rename the inherent function, or have one call the other"
    : "rename the inherent function";
}

const HELD_AS: [ReceiverKind, string][] = [
  ["ref", "a shared reference"],
  ["mut", "a mutable reference"],
  ["pointer", "the pointer that it takes"],
];

function whoRuns(twins: Twins, owner: Owner): string {
  const { method, rival } = twins;
  const { name } = method.fact;
  const [own, theirs] = [method.fact.receiver?.kind, rival.fn.receiver];
  const trait = code(traitName(rival.trait));
  const byPath = code(`${owner.name}::${name}`);
  const call = code(own ? `x.${name}()` : `${owner.name}::${name}()`);
  const generic = `code that is generic over ${trait}`;
  if (!own && theirs) {
    return `${call} runs the inherent one, but ${code(`x.${name}()`)} runs the trait's`;
  }
  if (traitTakesCall(twins, "value")) {
    const order = `${receiverText(theirs)} is tried before ${receiverText(own)}`;
    return traitTakesOwnedCall(twins)
      ? `on an owned value ${call} runs the trait's, as ${order}, and the inherent one needs a borrow or ${byPath}`
      : `${call} runs the inherent one unless ${trait} is imported; then an owned value runs the trait's, as ${order}`;
  }
  if (isPrivate(method) && method.module.named.parent) {
    return `${call} runs the inherent one in its own module, but the trait's outside it and in ${generic}`;
  }
  const holder = HELD_AS.find(([kind]) => kind === theirs && traitTakesCall(twins, kind))?.[1];
  return holder
    ? `${call} runs the inherent one on an owned value, but the trait's on ${holder} where ${trait} is in scope, and in ${generic}`
    : `${call} runs the inherent one, but ${generic} runs the trait's`;
}
