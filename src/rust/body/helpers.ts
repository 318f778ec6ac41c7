// Which other bodies a question about one body may read. The review goes the same way backwards from an edited body,
// to find the answers that the edit can alter, so these limits bind every reader of helpers.

import type { Span } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { hasAtMostTokens } from "../syntax/written.js";

/** How many levels of helpers and constants are followed at most. */
export const DEEPEST_HELPER = 4;

const MOST_TOKENS_OF_A_SHORT_BODY = 80;

/** Any code may look into a short body or value. A longer one is read only for the functions of its own type. */
export function isShort(file: SourceFile, span: Span): boolean {
  return hasAtMostTokens(file, span, MOST_TOKENS_OF_A_SHORT_BODY);
}
