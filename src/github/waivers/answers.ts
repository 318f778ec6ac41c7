// What the two ways to accept a finding have in common.
import type { GitHubError } from "../api/github-error.js";
import { quote } from "../text/markdown.js";
import type { Waiver } from "../text/waiver.js";

/** What reading the waivers of one kind gives. */
export interface Answers {
  waivers: Waiver[];
  /** Why something accepts nothing. Written like `Finding.message`. */
  notices: string[];
  /** GitHub left a question open, so a later review may find more. */
  isIncomplete?: boolean;
}

export function accessUnknown(login: string, error: GitHubError): string {
  return `Nothing is accepted for ${quote(login)}, as their permission could not be read: ${error.message}`;
}
