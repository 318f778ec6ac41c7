// Which other bodies a question about one body may read. The review goes the same way backwards from an edited body,
// to find the answers that the edit can alter, so these limits bind every reader of helpers.

import { hasAtMostTokens } from "../syntax/written.js";
import type { Code } from "./tree/code.js";

/** How many levels of helpers and constants are followed at most. */
export const DEEPEST_HELPER = 4;

/** A few lines for a free function or a constant, and no more than a getter for a member of a type. */
const MOST_TOKENS = { free: 80, member: 24 };

/** The functions of one type may read each other's bodies at any length. Other code may read only a short one. */
export function isReadFromOutside({ module, span, impl }: Code): boolean {
  return hasAtMostTokens(module.file, span, MOST_TOKENS[impl ? "member" : "free"]);
}
