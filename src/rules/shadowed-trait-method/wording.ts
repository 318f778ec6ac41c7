// Where `shadowed-trait-method` reports a clash, and in what words. The message must be true about which function
// `x.f()` picks, and that is not always the inherent one.

import {
  directImplementations,
  type Implementation,
  type ImplementedFunction,
  inherentMethodsNamed,
  isStd,
  type Meaning,
  type Method,
  type Owner,
  ownerOf,
  type ReceiverKind,
  traitDeclaration,
  traitFunctionsNamed,
  traitName,
  traitRefOf,
  type Type,
  typeName,
  UNKNOWN,
} from "../../rust/index.js";
import type { Diagnosis, History, Site } from "../rule.js";
import { implementationSite, nameSite } from "../sites.js";
import { code, qualifiedName, receiverText } from "../wording.js";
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
  const [inherentSite, traitSite] = [nameSite(clash.method), siteOf(clash.rival)];
  const added = addedTraitSide(clash, history);
  return {
    at: added ?? inherentSite,
    message: `${problem(clash, owner)}: ${cost(clash, owner)}`,
    help: advice(clash, owner),
    related: added
      ? { ...inherentSite, label: SIDES.inherent }
      : traitSite && {
          ...traitSite,
          label: clash.rival.fn.inImpl ? SIDES.trait : "where the trait method comes from",
        },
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

const SIDES = { inherent: "the inherent method", trait: "the trait method" };

function problem(clash: Clash, owner: Owner): string {
  const { method, rival, handOver, meaning } = clash;
  const trait = traitName(rival.trait);
  const theirs = (trait === owner.name ? "the trait method " : "") + code(`${trait}::${method.fact.name}`);
  const isShadowed = traitTakesOwnedCall(clash);
  const clashes = `${qualifiedName(owner, method)} ${isShadowed ? "is shadowed by" : "shadows"} ${theirs}`;
  if (handOver.kind === "more") {
    return `${clashes}${handOver.from === "trait" ? ", which" : " and"} also ${handOver.extra}`;
  }
  return meaning === "different" ? `${clashes}, with another result` : clashes;
}

function advice(clash: Clash, owner: Owner): string {
  const { method, rival, handOver, likeness } = clash;
  const path = code(`<${selfText(method, owner)} as ${traitText(rival)}>::${method.fact.name}`);
  if (handOver.kind === "recursion") {
    return handOver.from === "trait"
      ? "check the bounds, the receiver and the visibility of the inherent method"
      : `call the trait method as ${path}`;
  }
  if (isStd(rival.trait, "string::ToString") && likeness === "alike") {
    return "delete the inherent method, as `Display` already provides `to_string`";
  }
  const canHandOver = handOver.kind === "none" && (likeness === "identical" || likeness === "alike");
  return `rename the inherent method${canHandOver ? ", or have one call the other" : ""}; ${path} calls the trait method`;
}

/** A path in an expression may leave out lifetimes, but no other arguments. */
function selfText(method: Method, owner: Owner): string {
  return owner.name + argumentsText(method.impl.selfType.args);
}

function traitText({ trait, impl }: ImplementedFunction): string {
  const written =
    impl?.trait === trait && impl.fact.trait ? traitRefOf(impl.fact.trait, impl.scope).args() : undefined;
  const required = traitDeclaration(trait)?.fact.generics.params.filter(
    (it) => it.kind !== "lifetime" && !it.default,
  );
  return traitName(trait) + argumentsText(written ?? required?.map(() => UNKNOWN) ?? []);
}

function argumentsText(args: readonly Type[]): string {
  return args.length ? `<${args.map(typeText).join(", ")}>` : "";
}

/** What has no plain name is left to inference. */
function typeText(type: Type): string {
  if (type.kind === "ref") {
    return `&${type.mutable ? "mut " : ""}${typeText(type.args[0])}`;
  }
  if (type.kind === "const") {
    return type.value;
  }
  const isNamed =
    type.kind === "adt" ||
    (type.kind === "external" && !isStd(type, /^(tuple|array|slice|pointer|fn|never)$/));
  return isNamed ? typeName(type) + argumentsText(type.args) : "_";
}

const HELD_AS: [ReceiverKind, string][] = [
  ["ref", "a shared reference"],
  ["mut", "a mutable reference"],
  ["pointer", "the pointer that it takes"],
];

/** Which of the two a call runs. */
function cost(clash: Clash, owner: Owner): string {
  const { method, rival, handOver } = clash;
  if (handOver.kind === "recursion") {
    return `${SIDES[handOver.from]} misses the other, and calls itself without end`;
  }
  const { name } = method.fact;
  const [own, theirs] = [method.fact.receiver?.kind, rival.fn.receiver];
  const call = code(own ? `x.${name}()` : `${owner.name}::${name}()`);
  if (!own && theirs) {
    return `${call} runs ${SIDES.inherent}, ${code(`x.${name}()`)} ${SIDES.trait}`;
  }
  const imported = `where ${code(traitName(rival.trait))} is in scope`;
  if (traitTakesCall(clash, "value")) {
    return traitTakesOwnedCall(clash)
      ? `on an owned value ${call} runs ${SIDES.trait}, as ${receiverText(theirs)} is tried before ${receiverText(own)}`
      : `on an owned value ${call} runs ${SIDES.trait} ${imported}`;
  }
  if (isPrivate(method) && method.module.named.parent) {
    return `${call} runs ${SIDES.inherent} only in its own module`;
  }
  const holder = HELD_AS.find(([kind]) => kind === theirs && traitTakesCall(clash, kind))?.[1];
  return holder
    ? `on ${holder} ${call} runs ${SIDES.trait} ${imported}`
    : `${call} runs ${SIDES.inherent}, but generic code does not`;
}
