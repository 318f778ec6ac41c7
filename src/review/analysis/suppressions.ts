// `// impl-review: allow(..)` comments and Clippy's `allow`: which of them hides a finding, which a change adds, and
// which name no rule. Added ones are listed in the report, so that nothing is hidden unseen.

import { ruleIds, rules } from "../../rules/index.js";
import type { Diagnosis, Rule, Site } from "../../rules/rule.js";
import { siteOfSubject } from "../../rules/sites.js";
import type { Suppression } from "../../rust/syntax/facts.js";
import type { SourceFile } from "../../rust/syntax/source-file.js";
import { containsOffset } from "../../rust/syntax/spans.js";
import { ownerFor } from "../../rust/types/owner.js";
import { parentOf, type Subject } from "../../rust/types/subjects.js";
import { pairByIdentity } from "../identity.js";
import { nearMiss } from "../near-miss.js";
import type { AddedSuppression, Identity, UnknownRule } from "../report.js";

const honouredLints = new Set(
  rules.flatMap(({ clippyLints }) => clippyLints.map(({ name }) => `clippy::${name}`)),
);

const isLint = (name: string): boolean => name.startsWith("clippy::");

/** Our own comment, or an `allow` of a Clippy lint that some rule honours. */
export function bearsOnRules({ name }: { name: string }): boolean {
  return honouredLints.has(name) || !isLint(name);
}

/** Rust users write lint names with underscores, so a rule's id may have them too. */
function ruleNamed(name: string): string {
  const id = name.replaceAll("_", "-");
  return ruleIds.includes(id) ? id : name;
}

function covering({ module, span }: Site): Suppression[] {
  return module.file.facts.suppressions.filter(({ covers }) => containsOffset(covers, span.start));
}

/** What hides the finding, in words, if anything does. */
export function suppressionOf(
  rule: Rule,
  subject: Subject,
  { at, related, member }: Pick<Diagnosis, "at" | "related" | "member">,
): string | undefined {
  const { def } = parentOf(subject);
  const impls = subject.kind === "owner" && !member ? subject.impls : [];
  const parties = [
    at,
    related,
    ...[subject, ...impls].map(siteOfSubject),
    def && siteOfSubject(ownerFor(def)),
  ].filter((site) => site !== undefined);
  const onItem = parties.flatMap(covering).filter(({ target }) => target);
  const onModuleLines = at.module.ancestry.flatMap(({ parent, placement: { declaration } }) =>
    parent && declaration ? covering({ module: parent, span: declaration.nameSpan }) : [],
  );
  // A `//!` comment speaks for its own file, where an attribute also covers the modules below.
  const around = [...covering(at), ...onModuleLines.filter(({ name, target }) => target || isLint(name))];
  if ([...onItem, ...around].some(({ name }) => ruleNamed(name) === rule.id)) {
    return "an `impl-review: allow` comment";
  }

  const inManifest = at.module.crate.pkg.manifest?.lints.filter(({ level }) => level === "allow") ?? [];
  const allowed = rule.clippyLints.find(({ name, about }) => {
    const isAbout = about?.test(member ?? "") ?? true;
    const entries = isAbout ? [...onItem, ...around, ...inManifest] : onItem;
    return entries.some((entry) => entry.name === `clippy::${name}`);
  });
  return allowed && `an \`allow\` of \`clippy::${allowed.name}\``;
}

/** Takes the changed files of each side. One that only moved is not added. */
export function addedSuppressions(
  base: readonly SourceFile[],
  head: readonly SourceFile[],
): AddedSuppression[] {
  const listed = (files: readonly SourceFile[]): (AddedSuppression & { identity: Identity })[] =>
    files.flatMap((file) =>
      file.facts.suppressions.filter(bearsOnRules).map(({ name, reason, at, target }) => ({
        rule: ruleNamed(name),
        path: file.path,
        line: file.position(at).line,
        reason,
        identity: { key: `${ruleNamed(name)} ${target}`, scope: `${file.path} ${reason}` },
      })),
    );
  const current = listed(head);
  const kept = pairByIdentity(listed(base), current);
  return current
    .filter((entry) => !kept.has(entry))
    .map(({ rule, path, line, reason }) => ({ rule, path, line, reason }));
}

export function unknownRulesAmong(suppressions: readonly AddedSuppression[]): UnknownRule[] {
  return suppressions
    .filter(({ rule }) => !isLint(rule) && !ruleIds.includes(rule))
    .map(({ rule, path, line }) => ({ name: rule, path, line, nearest: nearMiss(rule, ruleIds) }));
}
