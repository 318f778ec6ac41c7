// The subjects whose findings a change can alter, which are the only ones that the rules run on. An answer gets to a
// declaration only by a name, so this goes the same way backwards, and knows no rule. A test holds its findings equal
// to those of examining everything.

import type { Module } from "../../../rust/load/module.js";
import type { Package } from "../../../rust/load/package.js";
import { refusesBuilds } from "../../../rust/load/same-build.js";
import { mentions } from "../../../rust/load/word-search.js";
import { isStd } from "../../../rust/names/defs.js";
import { resolveInCrate } from "../../../rust/names/names.js";
import { ownerFor } from "../../../rust/types/owner.js";
import type { Subject } from "../../../rust/types/subjects.js";
import type { BySide } from "../../task.js";
import { type Change, modulesAt, writtenModulesAt } from "../change.js";
import type { PartChange } from "../difference.js";
import type { Lineage } from "../lineage.js";
import { compareManifests } from "../manifest-changes.js";
import type { Pacer } from "../pacer.js";
import { codeSpanOf, headOfPart, type Part, partsOf } from "../parts.js";
import { Bodies, FARTHEST, isReadByOthers } from "./bodies.js";
import { Declarations } from "./declarations.js";
import { isOpaque, itemsNamedBy } from "./named.js";
import { Reached } from "./reached.js";
import { Users } from "./users.js";

export async function reachOf(
  difference: readonly PartChange[],
  lineage: Lineage,
  change: Change,
  keywords: readonly string[],
  pacer: Pacer,
): Promise<Set<Subject>> {
  const reach = new Reach(change, lineage, keywords);
  change.reviewed.forEach((pkg) => reach.followManifest(pkg));
  await pacer.map(withMovesAsEdits(difference, lineage), (step) => change.wanted || reach.follow(step));
  return reach.reached.subjects;
}

/** A part's versions. Both are there if it kept its signature, wherever it now stands. */
type Step = Partial<BySide<Part>> & { successor?: Part };

function withMovesAsEdits(difference: readonly PartChange[], lineage: Lineage): Step[] {
  const successors = new Map<Part, Part>();
  const steps = difference.flatMap((one): Step[] => {
    if (one.kind !== "added") {
      return one.kind === "edited" ? [{ head: one.part, base: one.before }] : [];
    }
    const befores = lineage.partsBefore(one.part);
    befores.forEach((before) => successors.set(before, one.part));
    return [{ head: one.part, base: befores.find(({ signature }) => signature === one.part.signature) }];
  });
  const moved = new Set(steps.map(({ base }) => base));
  const removed = difference.filter(({ kind, part }) => kind === "removed" && !moved.has(part));
  return [...steps, ...removed.map(({ part }) => ({ base: part, successor: successors.get(part) }))];
}

class Reach {
  readonly reached: Reached;
  private readonly bodies: Bodies;
  private readonly declarations: Declarations;

  constructor(
    private readonly change: Change,
    private readonly lineage: Lineage,
    keywords: readonly string[],
  ) {
    const users = new Users(change, keywords);
    this.reached = new Reached(change);
    this.bodies = new Bodies(this.reached, users);
    this.declarations = new Declarations(this.reached, users, this.bodies, lineage);
  }

  followManifest(pkg: Package): void {
    const before = pkg.manifest && this.change.base?.packageAt(pkg.manifest.dir)?.manifest;
    const { altersAllCode, dependencies } = compareManifests(pkg.manifest, before);
    if (altersAllCode) {
      this.reached.addPackage(pkg);
    }
    for (const name of dependencies) {
      const files = pkg.searchUnder("").filesMentioning(name);
      for (const part of files.flatMap(({ path }) => modulesAt(this.change.head, path)).flatMap(partsOf)) {
        if (mentions(part, name)) {
          this.declarations.followUser(part, name);
          this.declarations.follow(part, false);
        }
      }
    }
  }

  follow(step: Step): void {
    this.followOwn(step);
    this.followNamed(step);
  }

  private followOwn({ head, base }: Step): void {
    const part = (head ?? base) as Part;
    if (part.kind === "module") {
      return this.followModule(part);
    }
    if (base?.kind === "macro-call" && refusesBuilds(base)) {
      return this.addPackageOf(base.module);
    }
    if (!head || !base || JSON.stringify(head.fact?.cfg) !== JSON.stringify(base.fact?.cfg)) {
      if (head && this.hasNewCode(head)) {
        this.bodies.add(head, 0);
      }
      return this.declarations.follow(part, !base);
    }
    const isEdited = head.text !== base.text;
    if (codeSpanOf(head) && head.module.file.path === base.module.file.path) {
      this.bodies.add(head, isEdited ? 0 : FARTHEST);
      // An operator is used without its name, on a field of the type.
      if (isEdited && head.outer && isOperatorImpl(head.outer) && isReadByOthers(head)) {
        this.declarations.follow(head.outer, false);
      }
    } else if (isEdited && head.kind !== "type") {
      this.declarations.follow(head, false);
    } else {
      this.reached.addWithType(head);
    }
  }

  /** Whether a function or a constant that got another signature has another body too. */
  private hasNewCode(head: Part): boolean {
    const codeOf = (part: Part): string => part.text.slice(headOfPart(part).length);
    return !!codeSpanOf(head) && this.lineage.partsBefore(head).some((old) => codeOf(old) !== codeOf(head));
  }

  /**
   * New code only adds ways to build or obtain a type, so what counts is the code that is gone. The exceptions ask
   * something of a type: an import that exports it, and a trait's function that must return it.
   */
  private followNamed({ head, base, successor = head }: Step): void {
    const addTypes = (part: Part, kept?: Part): void => {
      const wasHolder = part.kind === "field" || part.kind === "alias";
      for (const def of itemsNamedBy(part, kept, this.change)) {
        if (isOpaque(part)) {
          this.declarations.addHolders(def);
        } else if (wasHolder || part.kind === "import") {
          this.reached.addItem(def);
        } else {
          this.reached.subjects.add(ownerFor(def));
        }
      }
    };
    if (base && (base.kind !== "import" || base.visibility)) {
      addTypes(base, successor && givesTheSame(base, successor) ? successor : undefined);
    }
    if (head && (head.outer?.kind === "trait" || (head.kind === "import" && head.visibility))) {
      addTypes(head, base);
    }
  }

  /** A module that was missing or too large at the base has held back findings anywhere in its package. */
  private followModule({ module, fact }: Part & { kind: "module" }): void {
    const before = writtenModulesAt(this.change.base, module.file.path);
    const wasUnread = fact
      ? before.includes(module) && !module.childModules.declaredBy(fact).length
      : before[0]?.file.isUnread;
    if (wasUnread) {
      this.addPackageOf(module);
    }
  }

  private addPackageOf({ file }: Module): void {
    const pkg = this.change.head.packageOf(file.path);
    if (pkg) {
      this.reached.addPackage(pkg);
    }
  }
}

/** Whether what the two versions name goes to the same code in the same builds. */
function givesTheSame(base: Part, head: Part): boolean {
  const standingOf = (part: Part): string => {
    const output = part.kind === "function" && part.fact.outputSpan;
    return `${part.visibility} ${part.context} ${output ? part.module.file.slice(output) : ""}`;
  };
  return standingOf(base) === standingOf(head);
}

function isOperatorImpl({ kind, fact, module }: Part): boolean {
  const traits = kind === "impl" && fact.trait ? resolveInCrate(module, fact.trait.segments) : [];
  return traits.some((trait) => isStd(trait, /^(ops|cmp)::(?!Drop)/));
}
