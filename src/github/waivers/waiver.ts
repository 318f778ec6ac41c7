// What the two ways to accept a finding have in common.
import type { Identity } from "../../review/report.js";
import type { GitHubError } from "../api/github-error.js";
import { quote } from "../text/markdown.js";

/** Someone with write access has accepted these findings for one pull request. */
export interface Waiver {
  login: string;
  why: { reason: string } | { label: string };
  /** Digested, as in a marker. */
  identities: readonly Identity[];
  /** How many of those, from the first, were errors. A warning that becomes an error is a later finding. */
  errors: number;
}

/** What reading the waivers of one kind gives. */
export interface Answers {
  waivers: Waiver[];
  /** Why something accepts nothing. Written like `Finding.message`. */
  notices: string[];
  /** GitHub left a question open, so a later review may find more. */
  isIncomplete?: boolean;
}

/** Follows "accepted by", and is written like `Finding.message`. */
export function whoAndWhy({ login, why }: Waiver): string {
  return "reason" in why
    ? `${quote(login)}: ${quote(why.reason)}`
    : `${quote(login)}, with the label ${quote(why.label)}`;
}

export function accessUnknown(login: string, error: GitHubError): string {
  return `Nothing is accepted for ${quote(login)}, as their permission could not be read: ${error.message}`;
}
