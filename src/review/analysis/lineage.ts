// Pairs each subject of the head with what it was at the base, through moves and renames. All that compares the two
// sides asks here, so a refactor brings up no old finding, and a namesake is not taken for the old item.

import { groupBy, type MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import { leadText } from "../../rust/body/glance.js";
import type { TraitDef, TypeDef } from "../../rust/load/declared.js";
import type { Module } from "../../rust/load/module.js";
import { wordsIn } from "../../rust/load/word-search.js";
import { lastSegment, pathsIn } from "../../rust/syntax/type-refs.js";
import { ownerFor, ownerOf } from "../../rust/types/owner.js";
import { declarationOfSubject, type Subject } from "../../rust/types/subjects.js";
import type { BySide, Side } from "../task.js";
import { type Change, writtenModulesAt } from "./change.js";
import { compareFile, counterpartOf, isAsItWas, type PartChange } from "./difference.js";
import { ownItemsOf, type Part, partFor, subjectAt, typeNameOf } from "./parts.js";
import { renamedNames, shapeOf, similarity, withoutVisibility } from "./shapes.js";
import { type Declaration, declarationsIn, declarationText, nameOf, pairTypes } from "./type-pairs.js";

/** Past this many parts of one shape, they are paired in order. */
const MOST_COMPARED = 40;

const MEMBER_KINDS = new Set<Part["kind"]>(["function", "constant", "field", "variant", "impl"]);

/** What a member belongs to: a type or trait at the base, or else a name. */
type Family = TypeDef | TraitDef | string;

export class Lineage {
  private readonly cache: {
    changes?: readonly PartChange[];
    modules?: BySide<Module[]>;
    renamed?: ReadonlySet<string>;
    types?: ReadonlyMap<Declaration, Declaration>;
    members?: ReadonlyMap<Part, readonly Part[]>;
    renames?: ReadonlySet<string>;
  } = {};

  constructor(
    private readonly change: Change,
    private readonly difference: readonly PartChange[],
  ) {}

  versionsBefore<Kind extends Subject>(subject: Kind): readonly Kind[] {
    return this.subjectsBefore(subject) as readonly Kind[];
  }

  /** What the base has in the part's place, or else what was moved, renamed or given another signature to become it. */
  partsBefore(part: Part): readonly Part[] {
    const inPlace = counterpartOf(part, this.change);
    return inPlace ? [inPlace] : (this.members.get(part) ?? []);
  }

  hasOnlyNewDocs(subject: Subject): boolean {
    const part = subject.kind === "method" || subject.kind === "function" ? partFor(subject) : undefined;
    const [old] = part ? this.partsBefore(part) : [];
    const docsOf = (one: Part): string => (one.kind === "function" ? leadText(one).replace(/\s/g, "") : "");
    return (
      !!part &&
      !!old &&
      isAsItWas(part, old) &&
      old.signature === part.signature &&
      docsOf(part) !== docsOf(old)
    );
  }

  /** The subjects of the base that the head lacks under any name. */
  get removed(): Subject[] {
    const kept = new Set<unknown>([...this.members.values()].flat());
    const keptTypes = new Set<unknown>(this.types.values());
    return this.difference.flatMap(({ kind, part }) => {
      const subject = kind === "removed" && !kept.has(part) ? subjectAt(part) : undefined;
      return subject && !keptTypes.has(declarationOfSubject(subject)) ? [subject] : [];
    });
  }

  /** Whether a name at the head is the other one at the base, or that of an item which the change renames so. */
  isSameName(head: string | undefined, base: string | undefined): boolean {
    return head === base || this.renames.has(`${base} ${head}`);
  }

  /** Whether code of the head is the same as code of the base, but for a refactor. Comments count. */
  isSameCode(code: BySide<string>, ownType: BySide<string>): boolean {
    const shape = (side: Side): string => {
      const comments = (code[side].match(/\/\/.*/g) ?? []).join(" ").match(/\w+/g) ?? [];
      const words = comments.filter((word) => !this.renamed.has(word));
      return shapeOf(code[side], this.renamed, ownType[side]) + words.join(" ");
    };
    return code.head === code.base || shape("head") === shape("base");
  }

  private readonly subjectsBefore = memoize((subject: Subject): readonly Subject[] => {
    if (subject.kind === "owner" || subject.kind === "trait") {
      const declaration = subject.kind === "trait" ? subject : (subject.def ?? subject.impls[0]);
      const old = declaration && this.typeBefore(declaration);
      if (!old || old.kind === "impl") {
        return old ? [ownerOf(old)] : [];
      }
      return [subject.kind === "trait" && old.kind === "trait" ? old : ownerFor(old)];
    }
    const part = partFor(subject);
    return (part ? this.partsBefore(part) : []).flatMap((old) => subjectAt(old) ?? []);
  });

  /** Most types are where they were and as they were, which settles it without a look at the whole change. */
  private typeBefore(declaration: Declaration): Declaration | undefined {
    const part = partFor(declaration);
    const old = part && counterpartOf(part, this.change);
    const inPlace = old && declarationsByFact(old.module).get(old.fact);
    const isAsItWas =
      inPlace &&
      (!this.change.isChanged(declaration.module.file.path) ||
        declarationText(inPlace) === declarationText(declaration));
    return isAsItWas ? inPlace : this.types.get(declaration);
  }

  private get types(): ReadonlyMap<Declaration, Declaration> {
    return (this.cache.types ??= pairTypes(this.modules.head, this.modules.base, this.renamed));
  }

  /** For each member that is new in its place, those that it continues. */
  private get members(): ReadonlyMap<Part, readonly Part[]> {
    if (this.cache.members) {
      return this.cache.members;
    }
    const changes = this.changes.filter(({ part }) => MEMBER_KINDS.has(part.kind));
    const partsThatAre = (kind: PartChange["kind"]): Part[] =>
      changes.flatMap((one) => (one.kind === kind ? one.part : []));
    const gone = groupBy(partsThatAre("removed"), (part) => familyOf(part, (def) => def));
    const added = gone.size ? partsThatAre("added") : [];
    const members = new Map<Part, readonly Part[]>();
    const byFamily = groupBy(added, (part) => familyOf(part, (def) => this.defBefore(def)));
    for (const family of byFamily.keys()) {
      this.pairWithin(byFamily.get(family), gone.get(family), members);
    }
    return (this.cache.members = members);
  }

  private defBefore(def: TypeDef | TraitDef): TypeDef | TraitDef {
    const old = this.typeBefore(def);
    return old && old.kind !== "impl" ? old : def;
  }

  /** By name, and then one to one by shape. */
  private pairWithin(added: readonly Part[], gone: readonly Part[], pairs: Map<Part, readonly Part[]>): void {
    const goneByName = groupBy(gone, labelOf);
    const names = new Set(added.map(labelOf));
    const shape = (part: Part): string =>
      roleOf(part) + shapeOf(withoutVisibility(codeOf(part)), this.renamed, typeNameOf(part));
    const unclaimed = gone.filter((old) => !names.has(labelOf(old)));
    let goneByShape: MultiMap<string, Part> | undefined;
    for (const part of added) {
      const namesakes = goneByName.get(labelOf(part));
      if (namesakes.length || !unclaimed.length) {
        pairs.set(part, namesakes);
        continue;
      }
      goneByShape ??= groupBy(unclaimed, shape);
      const likeness = (old: Part): number => similarity([...wordsIn(old.text)], [...wordsIn(part.text)]);
      const key = shape(part);
      const [best] = goneByShape
        .get(key)
        .slice(0, MOST_COMPARED)
        .sort((a, b) => likeness(b) - likeness(a));
      if (best) {
        goneByShape.remove(key, best);
        pairs.set(part, [best]);
      }
    }
  }

  /** Each as the old name and the new. */
  private get renames(): ReadonlySet<string> {
    return (this.cache.renames ??= new Set([
      ...[...this.types].map(([current, old]) => `${nameOf(old)} ${nameOf(current)}`),
      ...[...this.members].flatMap(([current, olds]) => olds.map((old) => `${old.name} ${current.name}`)),
    ]));
  }

  private get renamed(): ReadonlySet<string> {
    return (this.cache.renamed ??= renamedNames(this.changes));
  }

  /** The changed files outside the reviewed packages. A type may come from any of them. */
  private get pathsOutside(): string[] {
    const { change } = this;
    return change.task.changed.base.filter(
      (path) =>
        !change.isInReviewedPackage(path) && !change.task.exclusions.has(path) && change.head.has(path),
    );
  }

  private get changes(): readonly PartChange[] {
    return (this.cache.changes ??= [
      ...this.difference,
      ...this.pathsOutside.flatMap((path) => compareFile(path, this.change)),
    ]);
  }

  private get modules(): BySide<Module[]> {
    const modulesOf = (side: Side): Module[] => {
      const workspace = this.change[side];
      const written = [...this.change.paths[side], ...this.pathsOutside].flatMap((path) =>
        writtenModulesAt(workspace, path),
      );
      const changed = this.changes.flatMap((one) => [
        one.part.module,
        ...(one.kind === "edited" ? [one.before.module] : []),
      ]);
      return [...new Set([...written, ...changed.filter(({ crate }) => crate.pkg.workspace === workspace)])];
    };
    return (this.cache.modules ??= { head: modulesOf("head"), base: modulesOf("base") });
  }
}

const declarationsByFact = memoize(
  (module: Module) => new Map<unknown, Declaration>(declarationsIn(module).map((one) => [one.fact, one])),
);

/** Free items make one family, and so do the impls for one type of another crate. */
function familyOf(part: Part, atBase: (def: TypeDef | TraitDef) => TypeDef | TraitDef): Family {
  const [def] = ownItemsOf(part);
  return def ? atBase(def) : typeNameOf(part);
}

/** Members of one family pair only if this is equal. */
function roleOf({ kind, outer }: Part): string {
  return `${kind} ${outer?.kind === "impl" && outer.fact.trait ? "of a trait impl" : outer?.kind} `;
}

/** What tells a member from the others of its family. */
function labelOf(part: Part): string {
  const container = part.kind === "impl" ? part : part.outer;
  const trait = container?.kind === "impl" ? container.fact.trait : undefined;
  const within = trait
    ? pathsIn(trait).map(lastSegment).join()
    : container?.kind === "variant" && container.name;
  return `${roleOf(part)}${within} ${part.name}`;
}

/** A field goes by its type, as its name is what a rename changes. */
function codeOf(part: Part): string {
  return part.kind === "field" ? part.module.file.slice(part.fact.typeSpan) : part.text;
}
