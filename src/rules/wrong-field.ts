// Two methods have one body, which uses the field that the first is named after, while the name of the second holds
// another field of that type: a copy that was not finished. Without the twin, such a name is nearly always meant.

import { groupBy } from "../collections.js";
import {
  bodyOf,
  type FieldFact,
  fieldsOf,
  hasAtMostTokens,
  holderOf,
  implsOf,
  isSameCode,
  isTestOnly,
  mayCoexist,
  type Method,
  methodCfg,
  methodsOf,
  namesIn,
  type NodeOf,
  nodesOfKind,
  type Owner,
  rootOf,
  sameType,
  spellingOf,
  type Type,
  type TypeDef,
  typeOfField,
  UNKNOWN,
} from "../rust/index.js";
import type { Diagnosis, FixProposal, Rule, Site } from "./rule.js";
import { nameSite } from "./sites.js";
import { code, qualifiedName } from "./wording.js";

export const wrongField: Rule = {
  id: "wrong-field",
  summary: "A method is a copy of another, and still uses that one's field",
  defaultLevel: "warning",
  clippyLints: [{ name: "misnamed_getters" }],
  checkType(owner, history) {
    const { def } = owner;
    if (def?.kind !== "type" || def.fact.kind !== "struct" || !fieldsOf(def).length) {
      return [];
    }
    const groups = [...groupBy(candidatesOf(def), spellingOf).groups()].filter(({ length }) => length > 1);
    return groups.flatMap(slipsAmong).flatMap((slip) => {
      const at = history ? changedParty(slip, def, history.before(owner)) : siteOf(slip);
      return at ? diagnose(slip, owner, at) : [];
    });
  },
};

/** `copy` uses the field `used`, as `original` does, and is named after the field `meant`. */
interface Slip {
  copy: Method;
  original: Method;
  holder: TypeDef;
  used: FieldFact;
  meant: FieldFact;
  nodes: [FieldUse, ...FieldUse[]];
}

type FieldUse = NodeOf<"field" | "field-value">;

/** What is copied and edited by hand is an accessor or a setter. */
const MOST_TOKENS = 120;

function candidatesOf(def: TypeDef): Method[] {
  return implsOf(def)
    .flatMap(methodsOf)
    .filter(
      ({ fact: { receiver, body, attributes }, module }) =>
        receiver &&
        body &&
        !attributes.some(({ name }) => name === "deprecated") &&
        hasAtMostTokens(module.file, body, MOST_TOKENS),
    );
}

function slipsAmong(twins: readonly Method[]): Slip[] {
  const [first] = twins;
  const names = first ? fieldUsesIn(first).map(({ name }) => name) : [];
  const originals = new Map(
    names.map((name) => [name, twins.filter(({ fact }) => holdsName(fact.name, name))]),
  );
  return twins.flatMap((copy) => {
    const uses = [...originals.values()].some(({ length }) => length) ? fieldUsesIn(copy) : [];
    return uses.flatMap((node) => slipAt(node, copy, originals.get(node.name) ?? []) ?? []).slice(0, 1);
  });
}

/** The fields of `self`, at any depth, and those that a struct update sets. */
function fieldUsesIn(method: Method): FieldUse[] {
  const body = bodyOf(method);
  return nodesOfKind(body, "field", "field-value").filter(
    (node) => node.kind === "field-value" || rootOf(node)?.local === body?.self,
  );
}

function slipAt(node: FieldUse, copy: Method, originals: readonly Method[]): Slip | undefined {
  const type = originals.some((original) => original !== copy) ? holderOf(node) : UNKNOWN;
  if (type.kind !== "adt" || type.def.fact.kind !== "struct") {
    return undefined;
  }
  const fields = fieldsOf(type.def);
  const used = fields.find(({ name }) => name === node.name);
  const [meant, ...others] = fieldsNamedBy(copy, fields);
  const original = originals.find((twin) => fieldsNamedBy(twin, fields).every((field) => field === used));
  if (!used || !meant || others.length || !original || namesIn(bodyOf(copy)).has(meant.name)) {
    return undefined;
  }
  const typeOf = ({ name }: FieldFact): Type => typeOfField(type, "", name) ?? UNKNOWN;
  if (!sameType(typeOf(used), typeOf(meant)) || !mayCoexist(methodCfg(copy), meant.cfg)) {
    return undefined;
  }
  const isAlike = (other: FieldUse): boolean =>
    other !== node && other.name === node.name && sameType(holderOf(other), type);
  return {
    copy,
    original,
    holder: type.def,
    used,
    meant,
    nodes: [node, ...fieldUsesIn(copy).filter(isAlike)],
  };
}

/** `set_read_timeout` names `read_timeout`, and not `timeout`. */
function fieldsNamedBy({ fact }: Method, fields: readonly FieldFact[]): FieldFact[] {
  const held = fields.filter(({ name }) => holdsName(fact.name, name));
  return held.filter((field) => !held.some((other) => other !== field && holdsName(other.name, field.name)));
}

function holdsName(whole: string, part: string): boolean {
  return `_${whole}_`.includes(`_${part}_`);
}

function siteOf({ copy, nodes: [node] }: Slip): Site {
  return { module: copy.module, span: node.nameSpan };
}

/** The comment must stand on a line of the change, which may have brought the original or the field instead. */
function changedParty(slip: Slip, def: TypeDef, before: Owner | undefined): Site | undefined {
  const old = before?.def;
  if (old?.kind !== "type") {
    return siteOf(slip);
  }
  const oldMethods = implsOf(old).flatMap(methodsOf);
  const isAsItWas = ({ fact, module }: Method): boolean =>
    oldMethods.some(
      (other) =>
        other.fact.name === fact.name && isSameCode([module.file, fact], [other.module.file, other.fact]),
    );
  if (!isAsItWas(slip.copy)) {
    return siteOf(slip);
  }
  if (!isAsItWas(slip.original)) {
    return nameSite(slip.original);
  }
  const isNewField = slip.holder === def && !fieldsOf(old).some(({ name }) => name === slip.meant.name);
  return isNewField ? nameSite({ fact: slip.meant, module: def.module }) : undefined;
}

function diagnose(slip: Slip, owner: Owner, at: Site): Diagnosis {
  const { copy, original, used, meant } = slip;
  const own = siteOf(slip);
  return {
    member: copy.fact.name,
    decision: copy.fact.name,
    at,
    message: `${qualifiedName(owner, copy)} has the same body as ${code(original.fact.name)}, so it uses ${code(used.name)} and never ${code(meant.name)}`,
    help: `use the field ${code(meant.name)}`,
    related:
      at.span === own.span
        ? { ...nameSite(original), label: "the method with the same body" }
        : { ...own, label: "the wrong field" },
    inTestCode: isTestOnly(methodCfg(copy)),
    proposeFix: () => fixFor(slip),
  };
}

function fixFor({ copy, holder, used, meant, nodes }: Slip): FixProposal {
  const { module } = copy;
  const { file } = holder.module;
  const isVisible =
    meant.visibility === "pub" || meant.visibility === used.visibility || module.isWithin(holder.module);
  // Equal types may differ in their lifetimes.
  const isInterchangeable =
    isVisible &&
    !meant.cfg.length &&
    !meant.attributes.some(({ name }) => name === "deprecated") &&
    isSameCode([file, used.typeSpan], [file, meant.typeSpan]);
  if (!isInterchangeable) {
    return { obstacle: `${code(meant.name)} may not be usable in the same way` };
  }
  const isShorthand = (node: FieldUse): boolean =>
    node.kind === "field-value" && node.value.start === node.start;
  if (nodesOfKind(bodyOf(copy), "opaque", "expansion").length) {
    return { obstacle: "a macro may use the field too" };
  }
  const name = holder.fact.variants[0]?.shape === "tuple" ? meant.name : file.slice(meant.nameSpan);
  const edits = nodes.map((node) => ({
    ...node.nameSpan,
    text: isShorthand(node) ? `${name}: ${module.file.slice(node.nameSpan)}` : name,
  }));
  return { fix: { description: `Use ${code(meant.name)}`, module, edits } };
}
