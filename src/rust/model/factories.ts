import { isTestOnly } from "../cfg.js";
import type { Generics, ImplFact, TypeRef } from "../facts.js";
import { stdName } from "../std.js";
import { lastSegment, pathsIn } from "../type-refs.js";
import { functionsIn } from "./crate.js";
import { implFor, subjectOf } from "./impls.js";
import type { Module, TypeDef } from "./module.js";
import { typesNamedBy } from "./signatures.js";

/** Whether a function, constant or associated type outside the type's own impls and outside tests gives it out. */
export function isHandedOut(def: TypeDef): boolean {
  const { crate } = def.module;
  const names = crate.namesHolding(def.fact.name);
  const inTests = isTestOnly([...def.module.cfg, ...def.fact.cfg]);
  const carriers = (
    module: Module,
  ): { type?: TypeRef; generics?: Generics; impl?: ImplFact; cfg: Module["cfg"] }[] => [
    ...functionsIn(module).map(({ fact, impl }) => ({
      type: fact.output,
      generics: fact.generics,
      impl,
      cfg: fact.cfg,
    })),
    ...module.items.constants,
    ...module.items.impls.flatMap((impl) => [
      ...impl.constants.map(({ type, cfg }) => ({ type, impl, cfg })),
      ...impl.associatedTypes.map(({ value }) => ({ type: value, impl, cfg: [] })),
    ]),
  ];
  return crate.modulesMentioning(names).some((module) =>
    carriers(module).some(({ type, generics, impl, cfg }) => {
      const wrapsIt =
        impl &&
        pathsIn(impl.selfType)
          .slice(1)
          .some((path) => names.includes(lastSegment(path)));
      if (
        !type ||
        !pathsIn(type).some(
          (path) => names.includes(lastSegment(path)) || (wrapsIt && path.segments[0] === "Self"),
        )
      ) {
        return false;
      }
      const around = impl && implFor({ fact: impl, module });
      if (
        (around && subjectOf(around) === def) ||
        (!inTests && isTestOnly([...module.cfg, ...(impl?.cfg ?? []), ...cfg]))
      ) {
        return false;
      }
      const scope = {
        ...around?.scope,
        module,
        cfg,
        generics: [impl?.generics, generics].filter((list) => list !== undefined),
      };
      return typesNamedBy(type, scope).some((part) =>
        part.kind === "adt"
          ? part.def === def
          : part.kind === "unknown" && names.includes(stdName(part.text)),
      );
    }),
  );
}
