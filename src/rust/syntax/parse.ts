// The entry points of parsing. Most text parses at the first attempt; the rest is tried again with the grammar's gaps
// respelled, and only errors that remain after that count.

import type { Span } from "./facts.js";
import type { Source, SyntaxTree } from "./node.js";
import { respell } from "./respell.js";
import { parseSkeleton } from "./skeleton/index.js";
import { type Detail, parseTree } from "./tree.js";

/** One error can hide the next from the parser, so respelling is repeated while that helps, up to this many times. */
const MOST_RESPELLINGS = 4;

/** Parses all of the text, also valid Rust that the grammar rejects. */
export function parseTolerantly(source: Source, detail: Detail): SyntaxTree {
  let best = parseTree(source, detail);
  let spelling = source.text;
  let errors: Span[] = [];
  for (let attempt = 0; attempt < MOST_RESPELLINGS && best.errors.length; attempt++) {
    const next = respell(spelling, errors);
    if (next === spelling && attempt > 0) {
      break;
    }
    const tree = next === spelling ? best : parseTree(source, detail, next);
    const isStuck = attempt > 0 && firstErrorAt(tree) <= firstErrorAt(best);
    best = firstErrorAt(tree) >= firstErrorAt(best) ? tree : best;
    if (isStuck) {
      break;
    }
    spelling = next;
    errors = tree.errors.map(({ start, end }) => ({
      start: start - source.offset,
      end: end - source.offset,
    }));
  }
  return best;
}

/** Parses the declarations alone where that goes without an error, and else everything. */
export function parseItems(source: Source): SyntaxTree {
  const root = parseSkeleton(source);
  return root ? { root, errors: [] } : parseTolerantly(source, "items");
}

function firstErrorAt(tree: SyntaxTree): number {
  return tree.errors[0]?.start ?? Infinity;
}
