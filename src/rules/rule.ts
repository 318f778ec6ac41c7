// What a rule is, and what it gives back. Config, suppressions and the comparison with the base are applied later.

import type { Module } from "../rust/load/module.js";
import type { Span } from "../rust/syntax/facts.js";
import type { Method } from "../rust/types/impls.js";
import type { Owner } from "../rust/types/owner.js";

export type Level = "error" | "warning" | "note";

/** A stretch of source, and the module that it is in. */
export interface Site {
  module: Module;
  span: Span;
}

export interface Edit extends Span {
  text: string;
}

/** What a rule has to say, before config, suppressions and the comparison with the base. */
export interface Diagnosis {
  /** By default the rule's own. */
  level?: Level;
  /**
   * Why the author most likely meant it, in a few words that complete "only a note, as ...". It makes the finding
   * a note, except under `strict`.
   */
  excuse?: string;
  /** The inherent function that it is about; absent if it is about the type. */
  method?: Method;
  /** The name of the function that it is about, where that is no inherent one. */
  member?: string;
  /** Tells apart findings on one item, such as clashes with two traits. */
  variant?: string;
  /** A name for the reason. Findings of one rule on one type with the same reason may share a comment. */
  decision?: string;
  at: Site;
  message: string;
  help: string;
  /** The other party. A suppression there counts too. */
  related?: Site & { label: string };
  /** A caller that pays for it today. */
  cost?: Site & { label: string };
  /** One of the parties is test code, wherever it is reported. */
  inTestCode?: boolean;
  fix?: { description: string; module: Module; edits: Edit[] };
  /** For a fix that is costly to show safe. It is called only for a finding that gets reported, and sets `fix`. */
  proposeFix?: () => FixProposal;
}

/** A fix that is shown safe, or why there is none, in words that complete "there is no automatic fix, as ...". */
export type FixProposal = { fix: NonNullable<Diagnosis["fix"]> } | { obstacle: string };

/** What a rule may ask about the base of the change. With `--all` there is none. */
export interface History {
  /** Whether the base has the method in the same place with the same signature. Cheaper to ask than `before`. */
  keepsSignature(method: Method): boolean;
  /** The same type at the base. */
  before(): Owner | undefined;
  /** Where the change stands in the file that held this code at the base. */
  changeAt(removed: Site): Site | undefined;
}

export interface Rule {
  id: string;
  summary: string;
  defaultLevel: Level | "off";
  /** Of the rules with one cause, only one speaks about an item: the highest level, then the first in the registry. */
  cause: "receiver" | "name" | "construction";
  /**
   * An `allow` or `expect` of one of these counts as a suppression. For a whole module or crate, it does so only
   * for the functions that the lint is `about`.
   */
  clippyLints: readonly { name: string; about?: RegExp }[];
  /** For findings about the type as a whole, or about its trait impls. */
  check?(owner: Owner, history?: History): Diagnosis[];
  /** For findings about one inherent function. It is not called for one that the change cannot affect. */
  checkMethod?(method: Method, owner: Owner, history?: History): Diagnosis[];
}
