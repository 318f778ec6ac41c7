// The settings of a review, and their defaults. Kept apart from the parser of the configuration file, so that a
// review without such a file loads neither YAML nor the schema.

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
  /** Levels for parts of the repository. Where several cover a path, the later wins. */
  overrides?: readonly Override[];
  /** Labels that announce a break, beside those whose name says so. */
  breakingLabels?: readonly string[];
  /** The label with which a maintainer accepts the findings of a pull request. */
  waiverLabel?: string;
  /** What a suppression that the change adds must have to hide a finding. */
  suppressions?: "allowed" | "need-reason" | "need-waiver";
}

export interface Override extends Partial<Pick<Config, "rules" | "strict">> {
  /** Globs, as in `ignore`. */
  paths: readonly string[];
}

export const defaultConfig: Config = {
  rules: {},
  failOn: "error",
  ignore: [],
  maxComments: 20,
  drafts: false,
  strict: false,
  failOnSkipped: "introduced",
  overrides: [],
  breakingLabels: [],
  waiverLabel: "impl-review: allow",
  suppressions: "allowed",
};

/** What is left out or `undefined` keeps its default, also for a single rule. */
export function withDefaults(settings: Partial<Config> = {}): Config {
  return { ...defaultConfig, ...withoutUndefined(settings), rules: withoutUndefined(settings.rules ?? {}) };
}

export function withoutUndefined<Values extends object>(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Values;
}
