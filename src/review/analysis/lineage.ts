// Follows the types and methods of the head back to the base, through moves and renames. A refactor then brings up
// no old finding, and a namesake in another module is not taken for the old item.

import { MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Module } from "../../rust/load/module.js";
import { wordsIn } from "../../rust/load/word-search.js";
import type { Method } from "../../rust/types/impls.js";
import { type Owner, ownerFor, ownerOf } from "../../rust/types/owner.js";
import type { BySide } from "../task.js";
import { type Change, modulesAt, writtenModulesAt } from "./change.js";
import { renamedNames, shapeOf, similarity, withoutVisibility } from "./shapes.js";
import {
  type Declaration,
  declarationsIn,
  declarationText,
  nameOf,
  pairTypes,
  placeOf,
} from "./type-pairs.js";

/** Past this many methods of one shape, they are paired in order. */
const MOST_COMPARED_METHODS = 40;

export class Lineage {
  private readonly cache: {
    modules?: BySide<Module[]>;
    renamed?: ReadonlySet<string>;
    pairs?: ReadonlyMap<Declaration, Declaration>;
  } = {};

  constructor(private readonly change: Change) {}

  readonly ownerBefore = memoize((owner: Owner): Owner | undefined => {
    const declaration = owner.def ?? owner.impls[0];
    const old = declaration && (this.sameAtBase(declaration) ?? this.pairs.get(declaration));
    if (!old) {
      return undefined;
    }
    return "kind" in old ? ownerFor(old) : ownerOf(old);
  });

  /** The name that a method of the type had at the base, if it was renamed. */
  formerName(owner: Owner, name: string): string | undefined {
    return this.formerNames(owner).get(name);
  }

  isRenamed(name: string): boolean {
    return this.renamed.has(name);
  }

  /** Whether code of the head is the same as code of the base, but for a refactor. Comments count. */
  isSameCode(head: string, base: string, owner: Owner): boolean {
    const shape = (code: string, type: Owner | undefined): string => {
      const comments = (code.match(/\/\/.*/g) ?? []).join(" ").match(/\w+/g) ?? [];
      const words = comments.filter((word) => !this.renamed.has(word));
      return shapeOf(code, this.renamed, type?.name) + words.join(" ");
    };
    return head === base || shape(head, owner) === shape(base, this.ownerBefore(owner));
  }

  /** Most types are where they were and as they were, which settles it without a look at the whole change. */
  private sameAtBase(declaration: Declaration): Declaration | undefined {
    const { path } = declaration.module.file;
    const namesakes = this.namesakesAtBase(declaration);
    const equals = namesakes.filter((old) => declarationText(old) === declarationText(declaration));
    const inPlace = equals.filter((old) => placeOf(old) === placeOf(declaration));
    const candidates = this.change.isChanged(path) ? inPlace : [...inPlace, ...equals, ...namesakes];
    return candidates.find(({ fact }) => fact === declaration.fact) ?? candidates[0];
  }

  /** In the same file. Macro calls are expanded only for a type that one wrote. */
  private namesakesAtBase(declaration: Declaration): Declaration[] {
    const { file, expansion } = declaration.module;
    const modules = (expansion ? modulesAt : writtenModulesAt)(this.change.base, file.path);
    return modules.flatMap((module) => declarationsByName(module).get(nameOf(declaration)));
  }

  /** A method that is gone and one that is new are one if they have one shape. */
  private readonly formerNames = memoize((owner: Owner): Map<string, string> => {
    const before = this.ownerBefore(owner);
    const formerNames = new Map<string, string>();
    const [gone, added] = before ? [methodsOnlyIn(before, owner), methodsOnlyIn(owner, before)] : [[], []];
    const shape = (method: Method, type: Owner | undefined): string =>
      shapeOf(withoutVisibility(codeOf(method)), this.renamed, type?.name);
    const goneByShape = new MultiMap<string, Method>();
    for (const old of added.length ? gone : []) {
      goneByShape.add(shape(old, before), old);
    }
    const taken = new Set<Method>();
    for (const method of gone.length ? added : []) {
      const free = goneByShape.get(shape(method, owner)).filter((old) => !taken.has(old));
      const likeness = (old: Method): number =>
        similarity([...wordsIn(codeOf(old))], [...wordsIn(codeOf(method))]);
      const [best] = free.slice(0, MOST_COMPARED_METHODS).sort((a, b) => likeness(b) - likeness(a));
      if (best) {
        taken.add(best);
        formerNames.set(method.fact.name, best.fact.name);
      }
    }
    return formerNames;
  });

  private get pairs(): ReadonlyMap<Declaration, Declaration> {
    return (this.cache.pairs ??= pairTypes(this.modules.head, this.modules.base, this.renamed));
  }

  private get renamed(): ReadonlySet<string> {
    return (this.cache.renamed ??= renamedNames(this.modules.head, this.modules.base));
  }

  /** Of all changed files, also outside the reviewed packages: a type may come from any of them. */
  private get modules(): BySide<Module[]> {
    const { task, head, base, paths } = this.change;
    const outside = (path: string): boolean =>
      !this.change.isInReviewedPackage(path) && !task.exclusions.has(path);
    const others = task.changed.base.filter((path) => outside(path) && head.has(path));
    return (this.cache.modules ??= {
      head: [...paths.head, ...others].flatMap((path) => modulesAt(head, path)),
      base: [...paths.base, ...others].flatMap((path) => modulesAt(base, path)),
    });
  }
}

function codeOf({ fact, module }: Method): string {
  return module.file.slice(fact);
}

function methodsOnlyIn(owner: Owner, other: Owner): Method[] {
  const names = new Set(other.methods.map(({ fact }) => fact.name));
  return owner.methods.filter(({ fact }) => !names.has(fact.name));
}

const declarationsByName = memoize((module: Module): MultiMap<string, Declaration> => {
  const byName = new MultiMap<string, Declaration>();
  declarationsIn(module).forEach((declaration) => byName.add(nameOf(declaration), declaration));
  return byName;
});
