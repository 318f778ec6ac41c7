// What a review gives back. It is plain data, and part of the public interface: fields may be added, never changed.
// Every output format and every comment is written from it.

import type { Level } from "../rules/rule.js";

export type { Level };

export const severity: Record<Level, number> = { note: 0, warning: 1, error: 2 };

export interface Report {
  conclusion: "success" | "failure";
  /** Errors first, then by path and line. */
  findings: Finding[];
  changes: ImplChange[];
  /** What the change does to the public API: by crate, breaks first. Present whenever there is a base. */
  api?: ApiChange[];
  /** What may be a break, where code that we cannot read decides. Present with `api`. */
  apiNotChecked?: UncheckedApi[];
  skipped: SkippedFile[];
  /** Findings that the change would have brought, had they not been hidden. */
  silenced: SilencedFinding[];
  /** The suppressions that the change adds. */
  suppressions: AddedSuppression[];
  /** Those of them that name no rule, and so hide nothing. */
  unknownRules: UnknownRule[];
  /** Settings in a place where they are not read. Left out if there are none. */
  misplacedConfigs?: MisplacedConfig[];
  stats: ReviewStats;
}

/** Lines and columns start at 1. Columns count Unicode code points, and not a BOM. The end is exclusive. */
export interface Range {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Finding extends Range {
  rule: string;
  level: Level;
  /** `Type::method` or `Type`, without generics or module path. */
  item: string;
  path: string;
  /** Set if it stands on a line that the change deletes. `path`, the range and `sourceLine` are then the base's. */
  side?: "base";
  /** One line. Text from the repository stands in single backticks, free of backticks and control characters. */
  message: string;
  /** What to do about it, written like `message`. */
  help: string;
  /** The text of `line`, as it is in the file. */
  sourceLine: string;
  /** The other party, such as the trait's method. */
  related?: { path: string; line: number; label: string };
  fix?: Fix;
  identity: Identity;
  /** Equal for the findings that one decision brings: one rule, one type, one reason. They may share a comment. */
  group: string;
}

/** What a finding is known by from one commit to the next. */
export interface Identity {
  /** Rule, crate and item. It survives moves and renames of files. */
  key: string;
  /** Tells namesakes apart, such as `a::Error` and `b::Error`. It changes when the type moves. */
  scope: string;
}

export interface Fix {
  description: string;
  /** Usually the finding's own file. A fix elsewhere, or away from the finding's line, makes no suggestion. */
  path: string;
  edits: (Range & { text: string })[];
  /** The same edits as whole lines: `text` replaces `line` to `endLine`, with `\n` between lines and none after. */
  suggestion: { line: number; endLine: number; text: string };
}

export interface ImplChange {
  kind: "added" | "removed" | "changed";
  /** `Type::method`, or `Type` for a trait impl. */
  item: string;
  path: string;
  subject: "method" | "receiver" | "signature" | "trait-impl";
  /** The signature, receiver or `impl` header at the base, as source text. */
  before?: string;
  /** The same at the head. */
  after?: string;
  /** It is part of a library's API, so `api` tells of it unless it is a respelling. Set only where there is a base. */
  isApi?: true;
  /** It is test code. Set only where there is a base. */
  isTest?: true;
}

/** Where an item of a library's API is. */
export interface ApiPlace {
  /** The package's name. */
  crate: string;
  /** `Type::member`, `Trait::member`, `Enum::Variant` or a bare name, without module path or generics. */
  item: string;
  path: string;
  line: number;
  /** The commit that `path` and `line` are of: the base only for what is gone. */
  side: "head" | "base";
}

export interface ApiChange extends ApiPlace {
  impact: "breaking" | "compatible";
  /** The id of the comparison, such as `removed` or `parameter-type`. */
  kind: string;
  /** A rename is `changed`. */
  action: "added" | "removed" | "changed";
  /** What changed and what it costs users, written like the message of a finding. */
  message: string;
  /** The signature at the base, as source text on one line. */
  before?: string;
  /** The same at the head. */
  after?: string;
  /** A break that only unusual code notices, such as a call by path of a method on a `Copy` type. */
  isSubtle?: true;
  /** Why a break draws no comment, written like a message that follows "as". A break without it is news. */
  notNews?: string;
}

export interface UncheckedApi extends ApiPlace {
  /** Written like a message. */
  reason: string;
}

export interface SkippedFile {
  path: string;
  reason: string;
  /** `excluded`: generated, vendored or ignored. `partial`: some of its items were not read. */
  kind: "excluded" | "unreadable" | "partial";
  /** It fails the gate, under `fail-on-skipped`. */
  failsGate?: boolean;
}

export interface SilencedFinding extends Pick<
  Finding,
  "rule" | "item" | "path" | "line" | "side" | "identity"
> {
  /** What hides it, written like a message, such as "an `allow` comment". */
  by: string;
}

export interface AddedSuppression {
  rule: string;
  path: string;
  line: number;
  /** What the author wrote beside it; may be empty. */
  reason: string;
}

export interface UnknownRule {
  name: string;
  path: string;
  line: number;
  /** The rule that was most likely meant, if one is near. */
  nearest?: string;
}

export interface MisplacedConfig {
  path: string;
  /** Written like the message of a finding. It names the right place. */
  message: string;
}

export interface ReviewStats {
  filesRead: number;
  filesParsed: number;
  cacheHits: number;
}
