// Moves a finding in a macro's expansion to the text that somebody wrote, so that no rule needs to know of macros.
// A fix is kept only for a function that stands whole in a call: a definition serves expansions that we may not see.

import type { Diagnosis, Site } from "../../rules/rule.js";
import { code } from "../../rules/wording.js";
import { isTestOnly } from "../../rust/cargo/builds.js";
import type { Module } from "../../rust/load/module.js";
import {
  isRepeatedInput,
  outermostCall,
  soleCopyOf,
  writtenText,
  type WrittenText,
} from "../../rust/load/written-text.js";
import type { FunctionFact, ImplFact, Span } from "../../rust/syntax/facts.js";
import { containsOffset } from "../../rust/syntax/spans.js";
import { parentOf, type Subject } from "../../rust/types/subjects.js";

/** A diagnosis whose sites are all in files of the repository. */
export interface AnchoredDiagnosis extends Diagnosis {
  /** Set if a macro repeats the text that is the cause. It is the same for each copy, and they make one finding. */
  sharedBy?: string;
}

export function inWrittenText(diagnosis: Diagnosis, subject: Subject): AnchoredDiagnosis {
  const { at, related, cost, message } = diagnosis;
  const { def } = parentOf(subject);
  const moved = withWrittenFix({
    ...diagnosis,
    related: related && { ...related, ...writtenSite(related) },
    cost: cost && { ...cost, ...writtenSite(cost) },
  });
  if (!at.module.expansion) {
    const maker =
      diagnosis.member === undefined && def ? definitionThatWrote(def.module, def.fact) : undefined;
    return maker ? { ...moved, sharedBy: `${maker.name}!` } : moved;
  }
  const { impl, fn } = itemsAround(at);
  const inTestCode =
    diagnosis.inTestCode || isTestOnly([...at.module.cfg, ...(impl?.cfg ?? []), ...(fn?.cfg ?? [])]);
  const definition =
    writtenText(at.module, at.span).definition ?? definitionThatWrote(at.module, fn ?? impl ?? at.span);
  if (!definition) {
    const isShared = isRepeatedInput(at.module, at.span.start);
    const sharedBy = isShared ? `input of ${at.module.expansion.fact.name}!${fn?.name ?? ""}` : undefined;
    return { ...moved, inTestCode, at: writtenSite(at), sharedBy };
  }
  // A function that was written by hand meets what a macro wrote for this one type, so the call is the other party.
  if (subject.kind === "method" && !subject.module.expansion) {
    const { module, span } = outermostCall(at.module);
    return { ...moved, inTestCode, at: { module, span } };
  }
  const isNamedByMacro = fn && writtenText(at.module, fn.nameSpan).definition;
  return {
    ...moved,
    inTestCode,
    at: writtenSite(at),
    message: `${message}; the macro ${code(`${definition.name}!`)} writes this code`,
    sharedBy: `${definition.name}!${isNamedByMacro ? fn.name : ""}`,
  };
}

/** The last token of an item tells who wrote it, as its name and attributes often come from the call. */
function definitionThatWrote(module: Module, { end }: Span): WrittenText["definition"] {
  return writtenText(module, { start: end - 1, end }).definition;
}

function writtenSite(site: Site): Site {
  const { module, span } = writtenText(site.module, site.span);
  return { module, span };
}

function itemsAround({ module, span }: Site): { impl?: ImplFact; fn?: FunctionFact } {
  const impl = module.items.impls.find((fact) => containsOffset(fact, span.start));
  return { impl, fn: impl?.functions.find((fact) => containsOffset(fact, span.start)) };
}

/** Moves the fix to the call that its function was written in, or drops it. */
export function withWrittenFix<Finding extends Diagnosis>(diagnosis: Finding): Finding {
  const { fix } = diagnosis;
  const [first] = fix?.edits ?? [];
  if (!fix?.module.expansion || !first) {
    return diagnosis;
  }
  const { fn } = itemsAround({ module: fix.module, span: first });
  const holdsAllEdits = fn && fix.edits.every(({ start, end }) => fn.start <= start && end <= fn.end);
  const written = holdsAllEdits ? soleCopyOf(fix.module, fn) : undefined;
  if (!fn || !written) {
    return { ...diagnosis, fix: undefined };
  }
  const shift = written.span.start - fn.start;
  const edits = fix.edits.map(({ start, end, text }) => ({ start: start + shift, end: end + shift, text }));
  return { ...diagnosis, fix: { ...fix, module: written.module, edits } };
}
