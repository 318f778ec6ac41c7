// Whether a path can only mean what names.ts says. A name that comes from a glob or a prelude loses to any item of the
// module, also to one that a macro or `include!` declares out of our sight. An error may not rest on such a name.

import { mayCoexist } from "../cargo/builds.js";
import { isStandardMacro } from "../load/macros.js";
import type { Module } from "../load/module.js";
import type { Cfg } from "../syntax/cfg.js";
import type { ImportFact, TypeRef } from "../syntax/facts.js";
import { choosesBranch } from "../syntax/macro-items.js";
import { buildingDerives, hasAttributeMacro } from "./item-attributes.js";
import { namespacesAround, resolveImport, resolvePath } from "./names.js";

/** A path that the answer depends on. */
interface Question {
  module: Module;
  segments: readonly string[];
  isImport: boolean;
}

/** Asks only about the outermost type, or the traits behind `dyn`, in the builds where `cfg` holds. */
export function isSurelyResolved(type: TypeRef, module: Module, cfg: readonly Cfg[]): boolean {
  const questions = questionsAbout(type, module);
  const followed = new Set<object>();
  const isFirstVisit = (fact: object): boolean => !followed.has(fact) && !!followed.add(fact);

  /** Whether the module itself declares the name. What the declaration refers to is asked about later. */
  const declares = (scope: Module, name: string): boolean => {
    const defs = scope.defsNamed(name);
    const imports = scope.importsNamed(name);
    for (const def of defs.filter((each) => each.kind === "alias").filter(isFirstVisit)) {
      questions.push(...questionsAbout(def.fact.target, def.module));
    }
    questions.push(...imports.filter(isFirstVisit).map((fact) => questionFor(fact, scope)));
    const facts = [
      ...defs.map((def) => (def.kind === "module" ? def.placement.declaration : def.fact)),
      ...imports,
    ];
    return facts.some((fact) => mayCoexist(fact?.cfg ?? [], cfg));
  };

  const lookUp = (start: Module, name: string): "declared" | "absent" | "may-be-hidden" => {
    let isDeclared = false;
    const scopes = new Set([start]);
    for (const scope of scopes) {
      if (declares(scope, name)) {
        isDeclared = true;
        continue;
      }
      if (mayDeclareUnseen(scope, name)) {
        return "may-be-hidden";
      }
      for (const glob of scope.importsNamed("*")) {
        const targets = resolveImport(scope, glob);
        if (!targets.length || targets.some(({ kind }) => kind === "foreign")) {
          return "may-be-hidden";
        }
        targets.filter((def) => def.kind === "module").forEach((target) => scopes.add(target));
      }
    }
    return isDeclared ? "declared" : "absent";
  };

  const isSureAtStart = ({ module: from, segments: [first = "", second], isImport }: Question): boolean => {
    const { pkg, root, edition } = from.crate;
    const isCrateName =
      /^(std|core|alloc)$/.test(first) || !!pkg.manifest?.dependencies.some(({ name }) => name === first);
    if (/^(crate|self|super|)$/.test(first) || (isCrateName && second !== undefined)) {
      return true;
    }
    for (const scope of isImport && edition === 2015 ? [root] : namespacesAround(from)) {
      const answer = lookUp(scope, first);
      if (answer !== "absent") {
        return answer === "declared";
      }
    }
    // `extern crate self as name;` at the root gives the name to every module.
    return second === undefined || lookUp(root, first) !== "may-be-hidden";
  };

  for (const question of questions) {
    const { module: from, segments } = question;
    const isSureAt = (name: string, at: number): boolean =>
      resolvePath(from, segments.slice(0, at), cfg).every(
        (def) =>
          def.kind !== "module" || /^(self|super)$/.test(name) || lookUp(def, name) !== "may-be-hidden",
      );
    if (!segments.every((name, at) => (at ? isSureAt(name, at) : isSureAtStart(question)))) {
      return false;
    }
  }
  return true;
}

function questionsAbout(type: TypeRef, module: Module): Question[] {
  const heads = type.kind === "dyn" ? type.traits : [type];
  return heads.flatMap((head) =>
    head.kind === "path" ? { module, segments: head.segments, isImport: false } : [],
  );
}

function questionFor({ path }: ImportFact, module: Module): Question {
  return { module, segments: path, isImport: true };
}

function mayDeclareUnseen(module: Module, name: string): boolean {
  const { opaque, types, traits, functions, impls } = module.items;
  // A derive or an attribute names what it adds after its item, as `DirBuilder` after `Dir`.
  const lowerCase = name.toLowerCase();
  const namesakes = [...types, ...traits, ...functions].filter((fact) =>
    lowerCase.includes(fact.name.replaceAll("_", "").toLowerCase()),
  );
  return (
    module.file.isUnread ||
    opaque.some(({ kind }) => kind === "syntax-error") ||
    namesakes.some(
      (fact) => hasAttributeMacro(fact) || buildingDerives(fact).some((derive) => derive !== "Default"),
    ) ||
    impls.some((fact) => hasAttributeMacro(fact) && module.file.slice(fact).includes(name)) ||
    module.calls.some(({ impl, fact, expansions }) => {
      const isHarmless = isStandardMacro(fact.name) && !choosesBranch(fact.name);
      return !impl && (expansions?.some((inner) => mayDeclareUnseen(inner, name)) ?? !isHarmless);
    })
  );
}
