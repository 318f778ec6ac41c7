// What a rule is, and what it gives back. Config, suppressions and the comparison with the base are applied later.

import type {
  FieldDef,
  FunctionDef,
  Impl,
  Method,
  Module,
  Owner,
  Span,
  Subject,
  TraitDef,
  VariantDef,
} from "../rust/index.js";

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
  /** What it is about, where that is not the hook's subject: a change to a trait may leave an impl behind. */
  about?: Subject;
  /** The name of the member that it is about, where that is not the subject itself. The item is then `Type::member`. */
  member?: string;
  /** A name that tells apart findings on one item, such as that of the trait in a clash. */
  variant?: string;
  /** A name for the reason. Findings of one rule on one type with the same reason may share a comment. */
  decision?: string;
  /** Where the reason lies, if not in its own type. Findings on several types may then share a comment. */
  decidedOn?: Subject;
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

/** A fix that is shown safe, or why there is none, in a few words that follow "no automatic fix:". */
export type FixProposal = { fix: NonNullable<Diagnosis["fix"]> } | { obstacle: string };

/**
 * A finding that is true as far as its subject tells, and whose level or wording takes a search of the workspace.
 * If the base has it too and the subject is as it was, it is old, and that search is never made.
 */
export interface Suspicion extends Pick<Diagnosis, "at" | "member" | "variant"> {
  /** What is true so far. A suspicion at the base on other grounds says nothing of this one. */
  grounds: string;
  confirm(): Diagnosis | undefined;
}

export type Findings = readonly (Diagnosis | Suspicion)[];

/** What a rule may ask about the base of the change. There is none with `--all`, nor while the base is examined. */
export interface History {
  /** The same subject at the base, through moves and renames. There are several if it replaces `cfg` twins. */
  versionsBefore<Kind extends Subject>(subject: Kind): readonly Kind[];
  /** The first of those. `undefined` for what is new. */
  before<Kind extends Subject>(subject: Kind): Kind | undefined;
  /** Where the change stands in the file that held this code at the base. */
  changeAt(removed: Site): Site | undefined;
  /** What the change to this method's receiver forces, if that is a break and the break is news. */
  newsAbout(method: Method): Forced | undefined;
}

/** The last release of a crate, and the version that a break of it needs. */
export interface Forced {
  released: string;
  needs: string;
}

/**
 * A rule has a hook for each kind of subject that it is about. A hook is called when the change touches its subject,
 * the declarations of the subject's type, or anything that the subject's code names.
 */
export interface Rule {
  id: string;
  summary: string;
  defaultLevel: Level | "off";
  /** Of the rules with one cause, only one speaks about an item: the highest level, then the first in the registry. */
  cause?: "receiver" | "name" | "construction";
  /** It is about one change to an item, so an `allow` on the item itself counts only in the change that adds it. */
  isAboutOneChange?: true;
  /**
   * An `allow` or `expect` of one of these counts as a suppression. For a whole module or crate, it does so only
   * for the functions that the lint is `about`.
   */
  clippyLints: readonly { name: string; about?: RegExp }[];
  /** It is also called when a body of the type is edited, or code that names the type is. */
  checkType?(owner: Owner, history?: History): Findings;
  checkField?(field: FieldDef, history?: History): Findings;
  checkVariant?(variant: VariantDef, history?: History): Findings;
  /** An inherent function. */
  checkMethod?(method: Method, owner: Owner, history?: History): Findings;
  checkTraitImpl?(impl: Impl, history?: History): Findings;
  checkTrait?(trait: TraitDef, history?: History): Findings;
  /** A free function. */
  checkFunction?(fn: FunctionDef, history?: History): Findings;
  /** A subject of the base that the head lacks under any name. The finding must stand at a site from `changeAt`. */
  checkRemoved?(subject: Subject, history: History): Diagnosis[];
}
