import type { Level } from "./report.js";

export interface Config {
  /** By rule id: the level of what the rule would comment on. */
  rules: Readonly<Record<string, Level | "off">>;
  failOn: "error" | "warning" | "never";
  /** Globs of paths that are read for context but not reported on. */
  ignore: readonly string[];
  maxComments: number;
  /** Whether drafts get comments. */
  drafts: boolean;
  /** Every true finding of the three main rules is at least a warning. */
  strict?: boolean;
  /** Which files that could not be read fail the gate: those that the change puts past a limit, all, or none. */
  failOnSkipped?: "introduced" | "always" | "never";
}

export const defaultConfig: Config = {
  rules: {},
  failOn: "error",
  ignore: [],
  maxComments: 20,
  drafts: false,
  strict: false,
  failOnSkipped: "introduced",
};
