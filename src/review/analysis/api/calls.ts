// Puts a call that the old signature of a function allowed to the new signature.

import { isOutsideApi } from "../../../rust/api/stability.js";
import { cfgOf, type Declared, type TraitDef } from "../../../rust/load/declared.js";
import { isStd } from "../../../rust/names/defs.js";
import type { FunctionFact, Generics, TypeRef } from "../../../rust/syntax/facts.js";
import { pathRef, UNIT_REF, withInnerTypes } from "../../../rust/syntax/type-refs.js";
import { futureType, selfInTrait } from "../../../rust/types/bounds.js";
import { declarationScope, typeParams } from "../../../rust/types/declarations.js";
import type { Impl } from "../../../rust/types/impls.js";
import { derefSteps } from "../../../rust/types/projection.js";
import { learnFromBounds } from "../../../rust/types/solve.js";
import { asUnsafeFunction, resolveType, type Type, type TypeScope } from "../../../rust/types/types.js";
import { allHold, type Answer, anyHolds } from "../../../rust/types/unify.js";
import type { Crossing } from "./crossing.js";
import { areSame, type GenericItem, Instance } from "./instance.js";

export interface Callable extends Declared<FunctionFact> {
  outer?: Impl | TraitDef;
}

/** With the receiver as first input, and a parameter of its own for each `impl Trait` among the inputs. */
interface Signature extends GenericItem {
  inputs: TypeRef[];
  generics: Generics;
}

function signatureOf({ fact, module, outer }: Callable): Signature {
  const [params, bounds] = [[...fact.generics.params], [...fact.generics.bounds]];
  const named = (ref: TypeRef): TypeRef => {
    if (ref.kind === "impl") {
      const name = `impl ${params.length}`;
      params.push({ kind: "type", name, start: 0, end: 0, declarationEnd: 0 });
      bounds.push({ ...ref, subject: pathRef(name) });
      return pathRef(name);
    }
    if (ref.kind === "ref") {
      return { ...ref, inner: named(ref.inner) };
    }
    return "args" in ref && ref.args.length ? { ...ref, args: ref.args.map(named) } : ref;
  };
  const inputs = [
    ...(fact.receiver ? [fact.receiver] : []),
    ...fact.params.filter(({ cfg }) => !isOutsideApi(cfg)),
  ];
  const written = inputs.map(({ type }) => named(type));
  const generics = { params, bounds };
  const around = outer ? [outer.fact.generics] : [];
  const scope: TypeScope = {
    module,
    cfg: [...cfgOf(outer ?? { fact, module }), ...fact.cfg],
    generics: [...around, generics],
  };
  if (outer?.kind === "impl") {
    scope.impl = outer.fact;
  }
  return { inputs: written, generics, scope, own: outer?.kind === "impl" ? scope.generics : [generics] };
}

/** `&mut T` or `*mut T`. */
function isMutable(type: Type): boolean {
  return type.kind === "ref" ? type.mutable : type.kind === "external" && type.form === "mut";
}

export class OldCall {
  readonly instance: Instance;
  /** Whether the new impl is for the type that the old one was for. */
  readonly coversType: Answer = "yes";
  private readonly before: Signature;
  private readonly after: Signature;

  constructor(
    readonly old: Callable,
    readonly now: Callable,
    readonly crossing: Crossing,
  ) {
    const [before, after] = [signatureOf(old), signatureOf(now)];
    [this.before, this.after] = [before, after];
    if (old.outer?.kind === "impl") {
      before.scope.self = resolveType(old.outer.fact.selfType, { ...before.scope, isHeader: true });
    } else if (old.outer && now.outer?.kind === "trait") {
      before.scope.self = selfInTrait(old.outer, before.scope);
      const args = typeParams(old.outer.fact.generics).map(({ name }) =>
        resolveType(pathRef(name), before.scope),
      );
      const self = crossing.type(before.scope.self);
      Object.assign(after.scope, {
        self,
        bindings: declarationScope(now.outer, args.map(crossing.type), 0, self).bindings,
      });
    }
    this.instance = new Instance(before, after, crossing);
    const { inference } = this.instance;
    if (before.scope.self && now.outer?.kind === "impl") {
      this.coversType = inference.match(now.outer.fact.selfType, crossing.type(before.scope.self));
    }
    after.inputs.forEach((input, index) => {
      const given = before.inputs[index];
      if (given) {
        inference.match(input, this.instance.before(given));
      }
    });
    if (
      old.fact.output &&
      now.fact.output &&
      !withInnerTypes(old.fact.output).some(({ kind }) => kind === "impl")
    ) {
      inference.match(now.fact.output, this.instance.before(old.fact.output));
    }
    after.own.forEach((generics) => learnFromBounds(generics, inference));
    after.own.forEach((generics, index) => this.instance.bindRest(before.own[index] ?? generics, generics));
  }

  /** Each input's type as it was, and as it is for this call. Empty if their numbers differ. */
  get inputs(): { given: Type; wanted: Type }[] {
    const { before, after, instance } = this;
    return before.inputs.length === after.inputs.length
      ? before.inputs.map((given, index) => ({
          given: instance.before(given),
          wanted: instance.after(after.inputs[index] ?? given),
        }))
      : [];
  }

  get inputCounts(): [number, number] {
    return [this.before.inputs.length, this.after.inputs.length];
  }

  /** With those that `impl Trait` stands for. */
  get genericCounts(): [number, number] {
    return [typeParams(this.before.generics).length, typeParams(this.after.generics).length];
  }

  get results(): { promised: Type; actual: Type } {
    const { old, now, instance } = this;
    const wrap = ({ isAsync }: FunctionFact, type: Type): Type => (isAsync ? futureType(type) : type);
    return {
      promised: wrap(old.fact, instance.before(old.fact.output ?? UNIT_REF)),
      actual: wrap(now.fact, instance.after(now.fact.output ?? UNIT_REF)),
    };
  }

  /** Whether an argument of one type is taken for the other, by a coercion if need be. */
  accepts(given: Type, wanted: Type): Answer {
    const same = areSame(given, wanted);
    const [from, to] = [given.args[0], wanted.args[0]];
    if (same === "yes" || !from || !to) {
      return same;
    }
    const unsafeFunction = asUnsafeFunction(given);
    if (unsafeFunction) {
      return anyHolds([same, areSame(unsafeFunction, wanted)]);
    }
    const allowsEnough = isMutable(given) || !isMutable(wanted);
    if (isStd(wanted, "pointer") && (given.kind === "ref" || isStd(given, "pointer"))) {
      return allowsEnough ? areSame(from, to) : "no";
    }
    const isBorrow = given.kind === "ref" && wanted.kind === "ref" && allowsEnough;
    const isOwner = ["boxed::Box", "sync::Arc", "rc::Rc"].some(
      (path) => isStd(given, path) && isStd(wanted, path),
    );
    const unsizes =
      (isBorrow || isOwner) && to.kind === "dyn"
        ? allHold((to.bounds ?? []).map((bound) => this.instance.holds(from, bound)))
        : "no";
    return anyHolds([
      same,
      unsizes,
      ...(isBorrow ? [...derefSteps(from)].map((step) => areSame(step, to)) : []),
    ]);
  }
}
