// Turns a diagnosis, which points into the crate model, into a finding of the report: plain data with lines and
// columns. Its identity must stay as released, since comments that were posted are known by it.

import type { Diagnosis, Site } from "../../rules/rule.js";
import type { Crate } from "../../rust/load/crate.js";
import type { Span } from "../../rust/syntax/facts.js";
import type { SourceFile } from "../../rust/syntax/source-file.js";
import { oneLine } from "../../rust/syntax/tokens.js";
import { inherentMethodsNamed } from "../../rust/types/impls.js";
import { parentOf, type Subject } from "../../rust/types/subjects.js";
import type { Finding, Fix, Range, SilencedFinding } from "../report.js";
import type { RatedDiagnosis } from "./rating.js";
import type { Hiding } from "./suppressions.js";

export function toFinding(diagnosis: RatedDiagnosis): Finding {
  const {
    rule,
    subject,
    level,
    member,
    variant = "",
    at,
    message,
    help,
    related,
    cost,
    decision,
    fix,
  } = diagnosis;
  const { file, crate } = at.module;
  const range = rangeOf(file, at.span);
  const owner = parentOf(subject);
  const item = member === undefined ? owner.name : `${owner.name}::${member}`;
  const link = cost ?? related;
  const decider = parentOf(diagnosis.decidedOn ?? subject);
  const type = [crate.pkg.manifest?.name ?? "", targetOf(crate), decider.module.path, decider.name];
  return {
    rule: rule.id,
    level,
    item,
    path: file.path,
    ...range,
    message,
    help,
    sourceLine: file.slice(file.lineSpan(range.line)),
    related: link && {
      path: link.module.file.path,
      line: link.module.file.position(link.span.start).line,
      label: link.label,
    },
    fix: fix && toFix(fix, at),
    group: [rule.id, ...type, decision ?? ""].join(" "),
    identity: {
      key: [rule.id, crate.pkg.manifest?.name ?? "", item].join(" "),
      scope: [targetOf(crate), owner.module.path, variant + twinOf(subject)].join(" "),
    },
  };
}

export function toSilenced(finding: Finding, { by }: Hiding): SilencedFinding {
  const { rule, item, path, line, side, identity } = finding;
  return { rule, item, path, line, ...(side && { side }), identity, by };
}

/** Tells the author why what they wrote did not hide it. */
export function withRefusal(finding: Finding, hiding: Hiding | undefined): Finding {
  return hiding?.refusal ? { ...finding, help: `${finding.help}; ${hiding.refusal}` } : finding;
}

/** Tells `Pixel<u8>::f` from `Pixel<u16>::f`, and one `cfg` twin from the other. */
function twinOf(subject: Subject): string {
  const { def } = parentOf(subject);
  if (subject.kind !== "method" || !def || inherentMethodsNamed(def, subject.fact.name).length < 2) {
    return "";
  }
  const { fact, impl, module } = subject;
  return oneLine(module.file.text, impl.fact.selfTypeSpan) + JSON.stringify([...impl.fact.cfg, ...fact.cfg]);
}

function targetOf({ kind, root }: Crate): string {
  return kind === "lib" ? kind : root.file.path;
}

function rangeOf(file: SourceFile, { start, end }: Span): Range {
  const last = file.position(end);
  return { ...file.position(start), endLine: last.line, endColumn: last.column };
}

const MOST_LINES_TO_REACH = 20;

function toFix(
  { description, module: { file }, edits: unsorted }: NonNullable<Diagnosis["fix"]>,
  at: Site,
): Fix {
  const edits = unsorted.toSorted((a, b) => a.start - b.start);
  const line = file.position(edits[0]?.start ?? 0).line;
  const lastEdited = file.position(edits.at(-1)?.end ?? 0).line;
  // A suggestion must hold the finding's line, which for a block added above an impl comes after the impl's docs.
  const findingLine = at.module.file === file ? file.position(at.span.start).line : 0;
  const endLine =
    findingLine - lastEdited <= MOST_LINES_TO_REACH ? Math.max(lastEdited, findingLine) : lastEdited;
  let text = "";
  let copiedTo = file.lineSpan(line).start;
  for (const edit of edits) {
    text += file.slice({ start: copiedTo, end: edit.start }) + edit.text;
    copiedTo = edit.end;
  }
  text += file.slice({ start: copiedTo, end: file.lineSpan(endLine).end });
  return {
    description,
    path: file.path,
    edits: edits.map((edit) => ({ ...rangeOf(file, edit), text: edit.text })),
    suggestion: { line, endLine, text },
  };
}
