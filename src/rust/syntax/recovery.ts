import type { Span } from "../facts.js";
import { depthChange, tokenize, type Token } from "../tokens.js";
import { respell } from "./respell.js";
import { skeletonOf } from "./skeleton.js";
import { parseTree, type Detail, type Source, type Tree } from "./tree.js";

/** Parses valid Rust that the grammar rejects, by showing it a harmless spelling of the same length. */
export function parseTolerantly(source: Source, detail: Detail): Tree {
  const plain = parseTree(source, detail);
  if (!plain.errors.length) {
    return plain;
  }
  const respelled = parseTree(source, detail, respell(source.text));
  return firstError(respelled) >= firstError(plain) ? respelled : plain;
}

/** Parses the declarations alone where that goes without an error, and else everything. */
export function parseItems(source: Source): Tree {
  const skeleton = skeletonOf(source.text);
  const tree = skeleton && parseTree(source, "items", skeleton);
  return tree && !tree.errors.length ? tree : parseTolerantly(source, "items");
}

function firstError(tree: Tree): number {
  return tree.errors[0]?.start ?? Infinity;
}

const STARTS_ITEM = /^(#|pub|impl|struct|enum|union|trait|fn|mod|use|type|const|static|unsafe|async|extern)$/;

/**
 * Cuts broken source where an item starts in the first column, so that a missing brace costs one item
 * instead of all that follow.
 */
export function topLevelChunks(text: string): Span[] {
  const tokens = tokenize(text);
  const starts = [0];
  let depth = 0;
  let chunkIsMarkers = true;
  tokens.forEach((token, index) => {
    const previous = tokens[index - 1];
    const inFirstColumn = text[token.start - 1] === "\n";
    const afterAttribute = chunkIsMarkers && previous?.text === "]";
    if (previous && inFirstColumn && STARTS_ITEM.test(token.text) && !afterAttribute) {
      // Balanced brackets around an item in the first column mean an unindented module or impl.
      if (depth <= 0 || !closesLater(tokens, index, depth)) {
        starts.push(previous.end);
        depth = 0;
        chunkIsMarkers = true;
      }
    }
    if (depth === 0 && token.kind === "word") {
      chunkIsMarkers = false;
    }
    depth += depthChange(token);
  });
  return starts.map((start, index) => ({ start, end: starts[index + 1] ?? text.length }));
}

function closesLater(tokens: readonly Token[], from: number, depth: number): boolean {
  for (let index = from; index < tokens.length && depth > 0; index++) {
    depth += depthChange(tokens[index] as Token);
  }
  return depth === 0;
}
