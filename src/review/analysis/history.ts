// What a rule may ask about the base: the same subject there, and the line of the head at which something was removed.
// A finding about removed code must stand on a line that the diff shows, or GitHub takes no comment for it.

import { diffLines } from "diff/lib/diff/line.js";
import type { Forced, History, Site } from "../../rules/rule.js";
import type { Span } from "../../rust/syntax/facts.js";
import type { SourceFile } from "../../rust/syntax/source-file.js";
import type { Method } from "../../rust/types/impls.js";
import type { Subject } from "../../rust/types/subjects.js";
import { shown } from "./api/verdict.js";
import { type Change, writtenModulesAt } from "./change.js";
import type { Lineage } from "./lineage.js";

export class ChangeHistory implements History {
  private readonly removals = new WeakSet<Span>();

  constructor(
    readonly lineage: Lineage,
    private readonly change: Change,
  ) {}

  versionsBefore<Kind extends Subject>(subject: Kind): readonly Kind[] {
    return this.lineage.versionsBefore(subject);
  }

  before<Kind extends Subject>(subject: Kind): Kind | undefined {
    return this.versionsBefore(subject)[0];
  }

  changeAt({ module: { file: old }, span }: Site): Site | undefined {
    const [module] = this.change.isChanged(old.path) ? writtenModulesAt(this.change.head, old.path) : [];
    const isWritten = old === this.change.base?.file(old.path);
    const line =
      module && isWritten ? lineAtHead(old, module.file, old.position(span.start).line) : undefined;
    const shown = module && line !== undefined ? nearestText(module.file, line) : undefined;
    const site = module && shown && { module, span: shown };
    if (site) {
      this.removals.add(site.span);
    }
    return site;
  }

  newsAbout(method: Method): Forced | undefined {
    const crate = method.module.crate.pkg.manifest?.name;
    const { path, line } = shown(method);
    return this.change.task.news?.find(
      (news) =>
        news.crate === crate &&
        news.path === path &&
        news.line === line &&
        news.item.endsWith(`::${method.fact.name}`),
    );
  }

  /** Whether a rule got this site from {@link changeAt}, and so blames what the change removed. */
  isRemoval({ span }: Site): boolean {
    return this.removals.has(span);
  }
}

const MOST_EDITED_LINES = 2000;

function lineAtHead(old: SourceFile, file: SourceFile, oldLine: number): number | undefined {
  let [atBase, atHead] = [1, 1];
  for (const { count, added, removed } of diffLines(old.text, file.text, {
    maxEditLength: MOST_EDITED_LINES,
  }) ?? []) {
    if (!added && atBase + count > oldLine) {
      return removed ? atHead : atHead + oldLine - atBase;
    }
    atBase += added ? 0 : count;
    atHead += removed ? 0 : count;
  }
  return undefined;
}

/** A diff shows three lines on either side. One with a word on it is preferred. */
function nearestText(file: SourceFile, line: number): Span | undefined {
  const lines = [0, -1, 1, -2, 2, -3].map((offset) => file.lineSpan(Math.max(1, line + offset)));
  const shown = lines.find((span) => /\w/.test(file.slice(span))) ?? lines.find((span) => file.slice(span));
  return shown && { start: shown.start + Math.max(0, file.slice(shown).search(/\S/)), end: shown.end };
}
