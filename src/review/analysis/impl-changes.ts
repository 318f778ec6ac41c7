// The report's list of what a change does to impl blocks: the inherent functions and trait impls that it adds or
// removes, and the signatures that it alters. What only moves is no change.

import type { Module } from "../../rust/load/module.js";
import { resolveInCrate } from "../../rust/names/names.js";
import type { FunctionFact } from "../../rust/syntax/facts.js";
import { oneLine } from "../../rust/syntax/tokens.js";
import { plainName } from "../../rust/syntax/type-refs.js";
import type { Impl } from "../../rust/types/impls.js";
import { selfTypeName } from "../../rust/types/owner.js";
import type { ImplChange } from "../report.js";
import { standingOf } from "./api/index.js";
import type { Lineage } from "./lineage.js";
import { type Part, subjectAt } from "./parts.js";

/** An inherent function, or without `fn` a whole trait impl. */
interface Entry {
  part: Part;
  impl: Impl;
  fn?: FunctionFact;
  item: string;
  module: Module;
  /** Its signature or header. */
  text: string;
}

/** Takes the parts that only the base has, and those that only the head has. */
export function implChanges(base: readonly Part[], head: readonly Part[], lineage?: Lineage): ImplChange[] {
  const [olds, news] = [entriesOf(base), entriesOf(head)];
  const unpaired = new Map(olds.map((old) => [old.part, old]));
  const pairs = new Map<Entry, Entry>();
  // Of several versions under `cfg`, one that reads the same is taken first.
  for (const mustReadTheSame of olds.length ? [true, false] : []) {
    for (const entry of news.filter((candidate) => !pairs.has(candidate))) {
      const versions = lineage?.partsBefore(entry.part).flatMap((part) => unpaired.get(part) ?? []) ?? [];
      const old = versions.find(
        ({ item, text }) => item === entry.item && (!mustReadTheSame || text === entry.text),
      );
      if (old) {
        pairs.set(entry, old);
        unpaired.delete(old.part);
      }
    }
  }
  const describe = ({ item, module, fn, impl }: Entry): Omit<ImplChange, "kind"> => ({
    item,
    path: module.file.path,
    subject: fn ? "method" : "trait-impl",
    ...(lineage && standingOf(impl, fn)),
  });
  return [
    ...news.flatMap((entry): ImplChange[] => {
      const old = pairs.get(entry);
      if (!old) {
        return [{ kind: "added", ...describe(entry), after: entry.text }];
      }
      if (!entry.fn || withoutLayout(old.text) === withoutLayout(entry.text)) {
        return [];
      }
      if (old.fn?.receiver?.kind === entry.fn.receiver?.kind) {
        return [
          { kind: "changed", ...describe(entry), subject: "signature", before: old.text, after: entry.text },
        ];
      }
      return [
        {
          kind: "changed",
          ...describe(entry),
          subject: "receiver",
          before: receiverOf(old),
          after: receiverOf(entry),
        },
      ];
    }),
    ...[...unpaired.values()].map((old): ImplChange => ({
      kind: "removed",
      ...describe(old),
      before: old.text,
    })),
  ];
}

function withoutLayout(text: string): string {
  return text.replace(/\s|,$/g, "");
}

function receiverOf({ fn, module }: Entry): string {
  return fn?.receiver ? oneLine(module.file.text, fn.receiver) : "no receiver";
}

/** A file that is mounted twice has each part twice. */
function entriesOf(parts: readonly Part[]): Entry[] {
  const distinct = new Map(
    parts.toReversed().map((part) => [`${part.module.file.path} ${part.fact?.start}`, part]),
  );
  return [...distinct.values()].reverse().flatMap((part): Entry[] => {
    const { module } = part;
    const subject = part.kind === "impl" || part.outer?.kind === "impl" ? subjectAt(part) : undefined;
    if (subject?.kind === "impl") {
      return [
        {
          part,
          module,
          impl: subject,
          item: typeNameOf(subject),
          text: oneLine(module.file.text, subject.fact.header),
        },
      ];
    }
    if (subject?.kind !== "method") {
      return [];
    }
    const fn = subject.fact;
    const text = oneLine(module.file.text, { start: fn.start, end: fn.body?.start ?? fn.end });
    return [{ part, module, impl: subject.impl, fn, item: `${typeNameOf(subject.impl)}::${fn.name}`, text }];
  });
}

/** A name that only another crate's glob can bring is given as it is written, which spares reading that crate. */
function typeNameOf(impl: Impl): string {
  const written = impl.fact.trait && plainName(impl.fact.selfType);
  return written && written !== "Self" && !resolveInCrate(impl.module, [written]).length
    ? written
    : selfTypeName(impl);
}
