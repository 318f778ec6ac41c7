// Questions about stretches of one file's text.

import type { Span } from "./facts.js";

export function containsOffset({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}
