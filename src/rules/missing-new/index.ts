// A struct with methods that nobody can build. Most structs without a `new` lack it for a good reason, so each
// reason that we know has a file beside this one, and this file only weighs them.

import {
  cfgOf,
  type Constructor,
  constructorsOf,
  fieldsOf,
  isExported,
  isStd,
  isTestOnly,
  mayDeriveConstructor,
  mayHaveUnseenConstructor,
  type Method,
  methodCfg,
  type Module,
  ownerFor,
  type TypeDef,
} from "../../rust/index.js";
import type { Diagnosis, History, Rule, Site } from "../rule.js";
import { implementationSite, nameSite } from "../sites.js";
import { code } from "../wording.js";
import { adviseDefaultNew, adviseNew } from "./fix.js";
import { isHandedOut, isPartOfConstant } from "./handed-out.js";
import { type Literals, literalsOf } from "./literals.js";
import { unmetRequirement } from "./required-by-trait.js";
import {
  canBeReturned,
  hasFixedLayout,
  isMarkedSealed,
  isOpenToLiterals,
  privateFieldType,
} from "./struct-shape.js";

export const missingNew: Rule = {
  id: "missing-new",
  summary: "A struct with methods has no constructor",
  defaultLevel: "warning",
  cause: "construction",
  clippyLints: [],
  checkType({ def, impls }, history) {
    if (def?.kind !== "type" || !isCandidate(def)) {
      return [];
    }
    const written = impls.filter(({ fact }) => !fact.inMacro && fact.functions.length);
    const firstImpl = written.find((impl) => !isTestOnly(cfgOf(impl))) ?? written[0];
    const problem = usersNeedOne(def) ?? (firstImpl && findLack(def, history));
    if (!problem || !canBeReturned(def) || isMarkedSealed(def) || mayHaveUnseenConstructor(def)) {
      return [];
    }
    if (!firstImpl) {
      return [{ at: nameSite(def), ...problem }];
    }
    const at = { module: firstImpl.module, span: firstImpl.fact.header };
    return [{ at, related: { ...nameSite(def), label: "the struct" }, ...problem }];
  },
};

type Problem = Pick<Diagnosis, "message" | "help"> & Partial<Diagnosis>;

/** The tests that need nothing but the struct and its inherent impls. */
function isCandidate(def: TypeDef): boolean {
  const isPlainStruct = def.fact.kind === "struct" && fieldsOf(def).length > 0 && !hasFixedLayout(def);
  const isPublicNew = ({ fact }: Method): boolean => fact.name === "new" && fact.visibility === "pub";
  return isPlainStruct && !mayDeriveConstructor(def) && !ownerFor(def).methods.some(isPublicNew);
}

function usersNeedOne(def: TypeDef): Problem | undefined {
  const requirement = unmetRequirement(def);
  if (!requirement) {
    return undefined;
  }
  const { trait, fn } = requirement;
  const hasPrivateConstructor = constructorsOf(def).some(({ kind }) => kind === "function");
  return {
    message: `implementors of ${code(`${trait.fact.name}::${fn.name}`)} must return ${code(def.fact.name)}, which other crates can neither build nor obtain`,
    cost: { module: trait.module, span: fn.nameSpan, label: "the function that must return it" },
    ...(hasPrivateConstructor ? { help: "give it a `pub` constructor" } : adviseNew(def)),
  };
}

function findLack(def: TypeDef, history: History | undefined): Problem | undefined {
  const { methods } = ownerFor(def);
  // A `new` of the wrong shape is a matter for `constructor-shape`.
  if (methods.some((method) => method.fact.name === "new" && !isTestOnly(methodCfg(method)))) {
    return undefined;
  }
  const constructors = constructorsOf(def);
  if (constructors.length) {
    return hardToFind(def, constructors);
  }
  const isOnlyNamespace = !methods.some(({ fact }) => fact.receiver);
  if (isOnlyNamespace || isHandedOut(def)) {
    return undefined;
  }
  const literals = literalsOf(def);
  if (literals.kind === "unknown" || literals.kind === "handed-out") {
    return undefined;
  }
  const removal = lastConstructorRemoved(def, history);
  // In code that no other crate uses, literals in place of a constructor are the author's choice.
  const isLost = removal && (isExported(def) || literals.kind !== "other");
  // Otherwise literals show how it is built, which makes a note at most.
  if ((isLost || literals.kind !== "other") && isPartOfConstant(def)) {
    return undefined;
  }
  if (isLost) {
    const message = `${code(def.fact.name)} has lost its last constructor: ${describe(def, literals)}`;
    return { ...removal, message, ...adviseNew(def) };
  }
  if (privateFieldType(def)) {
    return undefined;
  }
  return {
    message: `${code(def.fact.name)} has methods but no constructor: ${describe(def, literals)}`,
    excuse: excuseFor(def, literals),
    ...adviseNew(def),
  };
}

/** It can be built, but not by the name that callers try first. */
function hardToFind(def: TypeDef, constructors: readonly Constructor[]): Problem | undefined {
  const name = code(def.fact.name);
  const [first, ...others] = constructors;
  if (
    first?.kind === "function" &&
    !others.length &&
    /^(make|construct|init)$/.test(first.method.fact.name)
  ) {
    return {
      message: `the only constructor of ${name} is ${code(first.method.fact.name)}, where callers look for \`new\``,
      help: "rename it to `new`",
      excuse: "callers can build it",
    };
  }
  const hasOnlyDefault = constructors.every(
    (constructor) =>
      constructor.kind === "trait" && isStd(constructor.implementation.trait, "default::Default"),
  );
  const hasMethods = ownerFor(def).methods.some(({ fact }) => fact.receiver);
  if (hasOnlyDefault && hasMethods && isExported(def) && !isHandedOut(def) && !isPartOfConstant(def)) {
    return {
      message: `${name} is exported and has \`Default\` but no \`new\`, which callers look for first`,
      excuse: "`Default` builds it",
      ...adviseDefaultNew(def),
    };
  }
  return undefined;
}

type KnownLiterals = Exclude<Literals, { kind: "unknown" | "handed-out" }>;

function describe(def: TypeDef, literals: KnownLiterals): string {
  if (isOpenToLiterals(def) && literals.kind !== "main") {
    return "callers spell out its fields, and each must change when a field is added";
  }
  switch (literals.kind) {
    case "none":
      return "nothing builds it, so its methods cannot be called";
    case "tests":
      return "only tests build it, so no other code can call its methods";
    case "main":
      return "`main` spells out its fields, and must change whenever they do";
    case "other":
      return literals.count === 1
        ? "one place spells out its fields, and must change whenever they do"
        : `${literals.count} places spell out its fields, and must change whenever they do`;
  }
}

function excuseFor(def: TypeDef, literals: KnownLiterals): string | undefined {
  if (isOpenToLiterals(def)) {
    return "all its fields are public";
  }
  if (literals.kind === "other") {
    return "a literal builds it";
  }
  if (def.module.expansion) {
    return "a macro writes it";
  }
  if (isExample(def.module)) {
    return "it belongs to an example";
  }
  const isLocal = def.module.ancestry.some(({ placement }) => placement.block);
  return literals.kind === "main" && isLocal ? "it is declared in the function that builds it" : undefined;
}

function isExample({ crate }: Module): boolean {
  return crate.kind === "example" || /(^|\/)examples?\//.test(crate.root.file.path);
}

/** `at` is absent where the change deleted the whole file that held the constructor. */
function lastConstructorRemoved(def: TypeDef, history: History | undefined): { at?: Site } | undefined {
  const before = history?.before(ownerFor(def))?.def;
  const [constructor] = before?.kind === "type" ? constructorsOf(before) : [];
  if (!constructor) {
    return undefined;
  }
  const removed = siteOf(constructor);
  const at = removed && history?.changeAt(removed);
  return at ? { at } : {};
}

function siteOf(constructor: Constructor): Site | undefined {
  switch (constructor.kind) {
    case "function":
      return nameSite(constructor.method);
    case "constant":
      return nameSite({ module: constructor.impl.module, fact: constructor.fact });
    case "trait":
      return implementationSite(constructor.implementation);
  }
}
