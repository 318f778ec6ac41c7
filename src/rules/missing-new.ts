import { constructionsOf, type Construction } from "../rust/body/constructions.js";
import { isTestOnly } from "../rust/cfg.js";
import type { FieldFact } from "../rust/facts.js";
import { isExported } from "../rust/model/exports.js";
import { isHandedOut } from "../rust/model/factories.js";
import { buildingDerives, hasAttributeMacro, hiddenCodeAbout } from "../rust/model/hidden-code.js";
import { findPart } from "../rust/model/type-parts.js";
import { implsOf, methodsOf, type Method } from "../rust/model/impls.js";
import { cfgOf, type TypeDef } from "../rust/model/module.js";
import type { Owner } from "../rust/model/owner.js";
import { isOwnerType, returnsOwnType, typesNamedBy } from "../rust/model/signatures.js";
import {
  directImplementations,
  functionNames,
  traitFunction,
  type Implementation,
} from "../rust/model/traits.js";
import { fieldTypes, isStd, type Type } from "../rust/model/types.js";
import { partsOf } from "../rust/type-refs.js";
import { code, type Diagnosis, type History, type Rule, type Site } from "./rule.js";
import { MOST_PARAMETERS, constructorFix, parameterCount } from "./support/constructor-fix.js";
import { implementationSite } from "./support/implementations.js";
import { nameSite } from "./support/methods.js";

export const missingNew: Rule = {
  id: "missing-new",
  summary: "A struct with methods has no constructor",
  defaultLevel: "warning",
  cause: "construction",
  clippyLints: [],
  check(owner, history) {
    const { def } = owner;
    const written = owner.impls.filter(({ fact }) => !fact.inMacro && fact.functions.length);
    const firstImpl = written.find((impl) => !isTestOnly(cfgOf(impl))) ?? written[0];
    if (def?.kind !== "type" || !firstImpl || !couldUseNew(owner, def) || mayBeBuiltByMacro(def)) {
      return [];
    }
    const verdict = diagnose(owner, def);
    if (!verdict) {
      return [];
    }
    const impl = { module: firstImpl.module, span: firstImpl.fact.header };
    const related = { module: def.module, span: def.fact.nameSpan, label: "the struct" };
    return [{ ...verdict, at: removedConstructor(history) ?? impl, related }];
  },
};

function fieldsOf(def: TypeDef): FieldFact[] {
  return def.fact.variants[0]?.fields ?? [];
}

function couldUseNew(owner: Owner, def: TypeDef): boolean {
  const isForeignLayout = def.fact.attributes.some(
    ({ name, input }) => name === "repr" && /\bC\b/.test(input),
  );
  if (def.fact.kind !== "struct" || !fieldsOf(def).length || isForeignLayout) {
    return false;
  }
  if (!owner.methods.length || owner.methods.some(({ fact }) => fact.name === "new")) {
    return false;
  }
  // A struct that ends in an unsized field cannot be returned, and one with a field of `!` cannot exist.
  return !fieldTypes({ kind: "adt", def, args: [] }).some(
    (type) =>
      type.kind === "dyn" ||
      (type.kind === "std" &&
        /^(str|slice|never|path::Path|ffi::(OsStr|CStr)|convert::Infallible)$/.test(type.path)),
  );
}

function mayBeBuiltByMacro(def: TypeDef): boolean {
  if (
    def.fact.inMacro ||
    hasAttributeMacro(def.fact) ||
    buildingDerives(def.fact).some((name) => name !== "Default")
  ) {
    return true;
  }
  if (implsOf(def).some(({ fact }) => fact.partial || hasAttributeMacro(fact))) {
    return true;
  }
  const { texts, unseen } = hiddenCodeAbout(def);
  const { kind, root } = def.module.crate;
  const isPartOfUnseenCrate =
    kind === "loose" && root.items.imports.some(({ path }) => path[0] === "crate" || path[0] === "super");
  return unseen || texts.length > 0 || isPartOfUnseenCrate;
}

function constructorsOf(owner: Owner): Method[] {
  return owner.methods.filter((method) => !method.fact.receiver && returnsOwnType(method, owner));
}

function hasConstant(owner: Owner, def: TypeDef): boolean {
  return implsOf(def).some((impl) =>
    impl.fact.constants.some(({ type }) =>
      typesNamedBy(type, impl.scope).some((part) => isOwnerType(part, owner)),
    ),
  );
}

function buildsIt(owner: Owner, implementation: Implementation): boolean {
  const { trait, impl } = implementation;
  // An empty impl of a trait that we cannot see may bring provided constructors.
  if (trait.kind === "foreign" && !impl?.fact.functions.length) {
    return true;
  }
  if (impl && methodsOf(impl).some((method) => !method.fact.receiver && returnsOwnType(method, owner))) {
    return true;
  }
  return functionNames(implementation).some((name) => {
    const fn = traitFunction(trait, name, impl);
    const output = fn?.source?.fact.output;
    const returnsSelf = output
      ? partsOf(output).some((part) => part.kind === "path" && part.segments.join() === "Self")
      : !fn?.source;
    return !fn?.receiver && returnsSelf;
  });
}

type Verdict = Pick<Diagnosis, "level" | "message" | "help" | "fix">;

function diagnose(owner: Owner, def: TypeDef): Verdict | undefined {
  const name = code(owner.name);
  const note = (message: string, help: string): Verdict => ({ level: "note", message, help });
  const isSealed =
    def.fact.attributes.some((attribute) => attribute.name === "non_exhaustive") && isExported(def);
  if (!isSealed && fieldsOf(def).every(({ visibility }) => visibility === "pub")) {
    return note(
      `${name} has no \`new\`; its fields are public, so a literal builds it and each added field breaks those literals`,
      "add `new` if fields may be added later",
    );
  }

  const [constructor, ...others] = constructorsOf(owner);
  if (constructor && !others.length && /^(make|construct|init)$/.test(constructor.fact.name)) {
    return note(
      `the only constructor of ${name} is ${code(constructor.fact.name)}, where callers look for \`new\``,
      "rename it to `new`",
    );
  }
  // With no method that takes `self`, the struct is only a name for its functions.
  if (constructor || hasConstant(owner, def) || !owner.methods.some(({ fact }) => fact.receiver)) {
    return undefined;
  }
  const builders = directImplementations(def).filter((implementation) => buildsIt(owner, implementation));
  if (builders.length) {
    const hasOnlyDefault = builders.every(({ trait }) => isStd(trait, "default::Default")) && isExported(def);
    return hasOnlyDefault
      ? note(
          `${name} is exported and has \`Default\` but no \`new\`, which callers look for first`,
          "add a `new` that returns `Self::default()`",
        )
      : undefined;
  }
  if (isHandedOut(def)) {
    return undefined;
  }

  const constructions = constructionsOf(def);
  if (constructions.some((construction) => mayHandItOut(def, construction))) {
    return undefined;
  }
  const places = constructions.filter(({ site }) => site === "other").length;
  if (places === 1 || places === 2) {
    return note(
      `${name} has no constructor, and is built by a literal in ${places === 1 ? "one place" : "two places"}`,
      "add `new` if more code comes to build it",
    );
  }
  const cost = places
    ? `${places} places spell out its fields, and each must change when a field does`
    : constructions.some(({ site }) => site !== "own")
      ? "only `main` and tests build it, by spelling out its fields"
      : "nothing builds it, so its methods cannot be called";
  const message = `${name} has methods but no constructor: ${cost}`;
  const count = parameterCount(def);
  if (count > MOST_PARAMETERS) {
    return { level: "warning", message, help: `add a builder, as \`new\` would take ${count} parameters` };
  }
  return { level: "warning", message, help: "add `new`", fix: constructorFix(owner, def) };
}

/** It may leave under another name: in a constant, as `impl Trait` or `dyn Trait`, or inside an enum or a `pub` field. */
function mayHandItOut(def: TypeDef, { isLiteral, fn, site, module }: Construction): boolean {
  if (site === "test") {
    return false;
  }
  if (!isLiteral || !fn) {
    return true;
  }
  if (site !== "other" || !fn.output) {
    return false;
  }
  const isOpen = (type: Type): boolean =>
    type.kind !== "adt" ||
    type.def.fact.kind === "enum" ||
    fieldsOf(type.def).every(({ visibility }) => visibility === "pub");
  const showsIt = (type: Type): boolean =>
    findPart(type, (part) => isOwnerType(part, { def }), isOpen) !== undefined;
  return (
    partsOf(fn.output).some(({ kind }) => kind === "impl" || kind === "dyn") ||
    typesNamedBy(fn.output, { module, cfg: [], generics: [] }).some(showsIt)
  );
}

function removedConstructor(history?: History): Site | undefined {
  const before = history?.before();
  const [inherent] = before ? constructorsOf(before) : [];
  if (inherent) {
    return history?.changeAt(nameSite(inherent));
  }
  const builder = before?.def && directImplementations(before.def).find((old) => buildsIt(before, old));
  const removed = builder && implementationSite(builder);
  return removed && history?.changeAt(removed);
}
