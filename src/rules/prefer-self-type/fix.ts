// The fix of `prefer-self-type`. `Self` is shorter or longer than the name, and hides the type's lifetimes, so the
// fix lays the signature out again and checks what the lints on lifetimes would say.

import {
  containsOffset,
  lifetimesWritten,
  type Method,
  oneLine,
  type Span,
  withInnerTypes,
} from "../../rust/index.js";
import { deniesLintAt } from "../fixes/lints.js";
import { fitsLine } from "../fixes/rust-layout.js";
import type { Edit, FixProposal } from "../rule.js";
import { code } from "../wording.js";

const LIFETIME_LINTS = [
  "single_use_lifetimes",
  "clippy::needless_lifetimes",
  "clippy::elidable_lifetime_names",
];

export function proposeSelf(method: Method, spans: readonly Span[]): FixProposal {
  const { module } = method;
  const edits = spans.map(({ start, end }) => ({ start, end, text: "Self" }));
  const obstacle = lifetimeObstacle(method, edits) ?? lengthObstacle(method, edits);
  return obstacle
    ? { obstacle }
    : { fix: { description: "Write `Self`", module, edits: rejoined(method, edits) } };
}

function lifetimeObstacle({ fact, impl, module }: Method, edits: readonly Edit[]): string | undefined {
  const lifetimesIn = (span: Span): string[] => lifetimesWritten(module.file, span);
  const hidden = edits.flatMap(lifetimesIn);
  if (!hidden.length) {
    return undefined;
  }
  if (fact.isAsync || (fact.output && withInnerTypes(fact.output).some(({ kind }) => kind === "impl"))) {
    return "the result captures lifetimes by name, which `Self` would hide";
  }
  const isUsedInParams = (lifetime: string): boolean =>
    lifetimesIn({ start: fact.nameSpan.end, end: fact.outputSpan?.start ?? fact.end }).includes(lifetime);
  const lint = LIFETIME_LINTS.find((name) => deniesLintAt({ module, span: impl.fact.header }, name));
  return lint && !hidden.every(isUsedInParams)
    ? `the crate denies ${code(lint)}, and the impl might no longer use its lifetime`
    : undefined;
}

function lengthObstacle({ module: { file } }: Method, edits: readonly Edit[]): string | undefined {
  const overflows = edits.some(({ start }) => {
    const line = file.lineSpan(file.position(start).line);
    return fitsLine(file.slice(line)) && !fitsLine(edited(file.text, line, edits));
  });
  return overflows ? "a line would become too long" : undefined;
}

/** rustfmt puts the whole signature on one line once it fits there, and else at least the result. */
function rejoined({ fact, module: { file } }: Method, edits: Edit[]): Edit[] {
  const { outputSpan, body, generics } = fact;
  if (!outputSpan || !body) {
    return edits;
  }
  const end = generics.whereClause ? outputSpan.end : body.start + 1;
  for (const start of [fact.start, outputSpan.start]) {
    const written = edited(file.text, { start, end }, edits);
    const text = oneLine(written, { start: 0, end: written.length });
    const lead = file.slice({ start: file.lineSpan(file.position(start).line).start, end: start });
    // Joining would drop a comment.
    if (written.includes("\n") && !written.includes("/") && fitsLine(lead + text)) {
      return [{ start, end, text }, ...edits.filter((edit) => !containsOffset({ start, end }, edit.start))];
    }
  }
  return edits;
}

/** The text of `span` after those of the edits that lie in it. */
function edited(text: string, span: Span, edits: readonly Edit[]): string {
  return edits
    .filter(({ start }) => containsOffset(span, start))
    .reduceRight(
      (result, edit) =>
        result.slice(0, edit.start - span.start) + edit.text + result.slice(edit.end - span.start),
      text.slice(span.start, span.end),
    );
}
