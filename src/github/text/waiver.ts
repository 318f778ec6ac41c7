// A waiver, and how comments and the summary name it.

import type { Identity } from "../../review/report.js";
import { quote } from "./markdown.js";

/** Someone with write access has accepted these findings for one pull request. */
export interface Waiver {
  login: string;
  why: { reason: string } | { label: string };
  /** Digested, as in a marker. */
  identities: readonly Identity[];
  /** How many of those, from the first, were errors. A warning that becomes an error is a later finding. */
  errors: number;
}

/** Follows "accepted by", and is written like `Finding.message`. */
export function whoAndWhy({ login, why }: Waiver): string {
  return "reason" in why
    ? `${quote(login)}: ${quote(why.reason)}`
    : `${quote(login)}, with the label ${quote(why.label)}`;
}
