// The form of a comparison, and the list that its verdicts end in. Each kind of change to the API is one `ApiCheck`
// in the table for its kind of item.

import { compareTexts } from "../../../collections.js";
import { code } from "../../../rules/wording.js";
import type { Declared, TraitDef, TypeDef } from "../../../rust/load/declared.js";
import type { Span } from "../../../rust/syntax/facts.js";
import { oneLine, tokenize } from "../../../rust/syntax/tokens.js";
import type { Answer } from "../../../rust/types/unify.js";
import type { ApiChange, ApiPlace, UncheckedApi } from "../../report.js";

export interface Verdict {
  /** `unknown` is listed as not checked. */
  impact: ApiChange["impact"] | "unknown";
  /** Completes a sentence that starts with the item's name. */
  text: string;
  isSubtle?: true;
}

export const breaks = (text: string): Verdict => ({ impact: "breaking", text });
export const keeps = (text: string): Verdict => ({ impact: "compatible", text });
export const doubt = (text: string): Verdict => ({ impact: "unknown", text });

/** `holds` says whether what users relied on is still so. `change` is what is different if it is not. */
export function unless(holds: Answer, change: string, cost: string): Verdict | undefined {
  if (holds === "yes") {
    return undefined;
  }
  return holds === "no"
    ? breaks(`${change}, so ${cost}`)
    : doubt(`${change}; code that is not read decides whether that breaks`);
}

/** Marks a break that only unusual code notices. */
export function subtleIf(isSubtle: boolean | undefined, verdict: Verdict | undefined): Verdict | undefined {
  return isSubtle && verdict?.impact === "breaking" ? { ...verdict, isSubtle } : verdict;
}

export interface ApiCheck<Pair> {
  kind: string;
  judge(pair: Pair): Verdict | false | undefined;
}

export type Judgement = Verdict & { kind: string };

/** One entry for an item: the first plain break, or else the first subtle one, doubt or other change, in that order. */
export function judge<Pair>(table: readonly ApiCheck<Pair>[], pair: Pair): Judgement | undefined {
  let worst: Judgement | undefined;
  for (const comparison of table) {
    const verdict = comparison.judge(pair);
    if (verdict && (!worst || weightOf(verdict) > weightOf(worst))) {
      worst = { ...verdict, kind: comparison.kind };
    }
    if (worst?.impact === "breaking" && !worst.isSubtle) {
      break;
    }
  }
  return worst;
}

function weightOf({ impact, isSubtle }: Verdict): number {
  return { compatible: 0, unknown: 1, breaking: isSubtle ? 2 : 3 }[impact];
}

/** A declaration as a reader sees it. */
export interface Shown {
  path: string;
  line: number;
  signature: string;
}

export function shown({ fact, module: { file } }: Declared<Span>, end = endOfHead(fact)): Shown {
  const signature = oneLine(file.text, { start: fact.start, end }).replace(/\s*[,;=]$/, "");
  return { path: file.path, line: file.position(fact.start).line, signature };
}

function endOfHead(fact: Span): number {
  const { body, value } = fact as { body?: Span; value?: Partial<Span> };
  return body?.start ?? value?.start ?? fact.end;
}

/** A type or a trait without its members. */
export function shownHead(def: TypeDef | TraitDef): Shown {
  const { fact, module } = def;
  const brace = tokenize(module.file.text, fact).find(({ text }) => text === "{");
  return shown(def, brace?.start ?? fact.end);
}

/** The entries of one crate. */
export class Entries {
  private readonly changes = new Map<string, ApiChange>();
  private readonly doubts = new Map<string, UncheckedApi>();

  /** How many were added so far, also twice. */
  breakCount = 0;

  constructor(private readonly crate: string) {}

  /** `subject` opens the message, where that is not the item's name. */
  add(
    item: string,
    sides: { before?: Shown; after?: Shown },
    judgement: Judgement,
    subject = code(item),
  ): void {
    const { before, after } = sides;
    const { impact, kind, text, isSubtle } = judgement;
    const { path = "", line = 1 } = after ?? before ?? {};
    const place = { crate: this.crate, item, path, line, side: after ? "head" : "base" } as const;
    const message = `${subject} ${text}`;
    const key = `${path} ${line} ${message}`;
    if (impact === "unknown") {
      // What is written as it was is not in doubt.
      if (before?.signature !== after?.signature || kind === "cfg") {
        this.doubts.set(key, { ...place, reason: message });
      }
      return;
    }
    this.breakCount += Number(impact === "breaking");
    const action = before ? "removed" : "added";
    this.changes.set(key, {
      impact,
      kind,
      action: before && after ? "changed" : action,
      ...place,
      message,
      ...(before?.signature && { before: before.signature }),
      ...(after?.signature && { after: after.signature }),
      ...(isSubtle && { isSubtle }),
    });
  }

  /** Breaks first. */
  get api(): ApiChange[] {
    return [...this.changes.values()].sort(
      (a, b) => compareTexts(a.impact, b.impact) || byPlace(a, b) || compareTexts(a.message, b.message),
    );
  }

  get notChecked(): UncheckedApi[] {
    return [...this.doubts.values()].sort((a, b) => byPlace(a, b) || compareTexts(a.reason, b.reason));
  }
}

function byPlace(a: ApiPlace, b: ApiPlace): number {
  return compareTexts(a.path, b.path) || a.line - b.line;
}

export const ADDED: Judgement = { kind: "added", ...keeps("is new") };

export const HIDDEN: Judgement = {
  kind: "hidden",
  ...breaks("is now hidden from the docs, so its users rely on something that is no longer API"),
};

/** `supplier` is code that we cannot read, and that may still provide it. */
export function removal(supplier?: string): Judgement {
  const verdict = supplier
    ? doubt(`seems gone, but ${supplier} may supply it`)
    : breaks("is removed or no longer public, so code that uses it stops compiling");
  return { kind: "removed", ...verdict };
}

export function nowNamed(path: string): Verdict {
  return breaks(`is now ${code(path)}, so code that names it must follow`);
}
