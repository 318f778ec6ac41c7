// Questions about stretches of one file's text.

import { lastAtMost } from "../../collections.js";
import type { Span } from "./facts.js";

export function containsOffset({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}

interface Entry<Value> {
  span: Span;
  value: Value;
  outer?: Entry<Value>;
}

/** Finds what is around an offset, among spans that nest or lie apart. */
export class Nested<Value> {
  private readonly entries: Entry<Value>[];
  private readonly starts: number[];

  constructor(values: readonly Value[], spanOf: (value: Value) => Span) {
    this.entries = values
      .map((value) => ({ span: spanOf(value), value }))
      .sort((a, b) => a.span.start - b.span.start);
    this.starts = this.entries.map(({ span }) => span.start);
    this.entries.forEach(
      (entry, index) => (entry.outer = outwardsTo(this.entries[index - 1], entry.span.start)),
    );
  }

  innermostAt(offset: number): Value | undefined {
    return outwardsTo(this.entries[lastAtMost(this.starts, offset)], offset)?.value;
  }
}

function outwardsTo<Value>(from: Entry<Value> | undefined, offset: number): Entry<Value> | undefined {
  let entry = from;
  while (entry && !containsOffset(entry.span, offset)) {
    entry = entry.outer;
  }
  return entry;
}
