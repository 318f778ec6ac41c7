// Matches a type against one with variables, such as the header of an impl, and so learns its generic arguments.

import { isStd } from "../names/defs.js";
import type { Generics, TypeRef } from "../syntax/facts.js";
import { argumentsWithDefaults, typeParams } from "./declarations.js";
import { compareHeads, compareTypes, type Likeness } from "./same-type.js";
import { resolveType, type Type, type TypeScope, UNKNOWN } from "./types.js";

export type Answer = "yes" | "no" | "maybe";

export function allHold(answers: readonly Answer[]): Answer {
  return (["no", "maybe"] as const).find((answer) => answers.includes(answer)) ?? "yes";
}

export function anyHolds(answers: readonly Answer[]): Answer {
  return (["yes", "maybe"] as const).find((answer) => answers.includes(answer)) ?? "no";
}

export const ANSWERS: Record<Likeness, Answer> = { same: "yes", different: "no", unknown: "maybe" };

/** No parameter of the code can have such a name. */
const VARIABLE = "?";

export function variable(name: string): Type {
  return { kind: "param", name: VARIABLE + name, traits: [], args: [] };
}

export function isVariable(type: Type): boolean {
  return type.kind === "param" && type.name.startsWith(VARIABLE);
}

/** One use of something generic. Its parameters are variables, which are bound as types are matched. */
export class Inference {
  private currentScope?: TypeScope;

  constructor(
    private readonly outer: TypeScope,
    private readonly known: Map<string, Type> = new Map(outer.bindings),
  ) {}

  /** A copy with further generic parameters, such as those of a function in an impl. */
  with(generics: Generics): Inference {
    return new Inference(
      { ...this.outer, generics: [...this.outer.generics, generics] },
      new Map(this.known),
    );
  }

  get(name: string): Type | undefined {
    return this.known.get(name);
  }

  /** In it, a parameter that is still open is unknown. */
  get scope(): TypeScope {
    return (this.currentScope ??= this.scopeWith(() => UNKNOWN));
  }

  private scopeWith(open: (name: string) => Type): TypeScope {
    const bindings = new Map(this.known);
    for (const { name } of this.outer.generics.flatMap(typeParams)) {
      bindings.set(name, bindings.get(name) ?? open(name));
    }
    const scope = { ...this.outer, bindings };
    const written = scope.self ? undefined : scope.impl?.selfType;
    return written ? { ...scope, self: resolveType(written, { ...scope, isHeader: true }) } : scope;
  }

  /** The type with a variable for each parameter that is still open. */
  pattern(written: TypeRef): Type {
    return resolveType(written, this.scopeWith(variable));
  }

  /** Whether the type is an instance of the pattern. An unknown part binds nothing. */
  unify(pattern: Type, type: Type): Answer {
    if (pattern.kind === "param" && isVariable(pattern)) {
      const name = pattern.name.slice(VARIABLE.length);
      const earlier = this.known.get(name);
      if (!earlier && (type.kind !== "unknown" || type.text)) {
        this.known.set(name, type);
        this.currentScope = undefined;
      }
      return earlier ? ANSWERS[compareTypes(earlier, type)] : "yes";
    }
    if (isVariable(type)) {
      return allHold(pattern.args.map((arg) => this.unify(arg, type)));
    }
    const heads = ANSWERS[compareHeads(pattern, type)];
    if (heads !== "yes") {
      return heads;
    }
    const [wanted, given] = [argumentsWithDefaults(pattern), argumentsWithDefaults(type)];
    if (wanted.length !== given.length && isStd(type, /^(tuple|fn)$/)) {
      return "no";
    }
    return allHold(wanted.map((arg, index) => this.unify(arg, given[index] ?? UNKNOWN)));
  }

  match(written: TypeRef, type: Type): Answer {
    return this.unify(this.pattern(written), type);
  }
}
