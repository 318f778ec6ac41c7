import { rules } from "../../rules/index.js";
import type { Diagnosis, Rule, Site } from "../../rules/rule.js";
import type { Suppression } from "../../rust/facts.js";
import type { Owner } from "../../rust/model/owner.js";
import type { SourceFile } from "../../rust/source-file.js";
import { pairByIdentity } from "../identity.js";
import type { AddedSuppression } from "../report.js";

function covering({ module, span }: Site): Suppression[] {
  return module.file.facts.suppressions.filter(
    ({ covers }) => covers.start <= span.start && span.start < covers.end,
  );
}

export function isSuppressed(rule: Rule, owner: Owner, { at, related, member }: Diagnosis): boolean {
  const { def, impls } = owner;
  const parties: Site[] = [
    at,
    ...(related ? [related] : []),
    ...(def ? [{ module: def.module, span: def.fact.nameSpan }] : []),
    ...(member ? [] : impls.map(({ module, fact }) => ({ module, span: fact.header }))),
  ];
  const onItem = parties.flatMap(covering).filter(({ target }) => target);
  const onModuleLines = at.module.ancestry.flatMap(({ parent, placement: { declaration } }) =>
    parent && declaration ? covering({ module: parent, span: declaration.nameSpan }) : [],
  );
  // A `//!` comment speaks for its own file, where an attribute also covers the modules below.
  const around = [
    ...covering(at),
    ...onModuleLines.filter(({ name, target }) => target || name.startsWith("clippy::")),
  ];
  const inManifest = at.module.crate.pkg.manifest?.lints.filter(({ level }) => level === "allow") ?? [];

  const allows = (list: readonly { name: string }[], name: string): boolean =>
    list.some((entry) => entry.name === name);
  return (
    allows([...onItem, ...around], rule.id) ||
    rule.clippyLints.some(({ name, about }) => {
      const isAbout = about?.test(member ?? "") ?? true;
      return allows(isAbout ? [...onItem, ...around, ...inManifest] : onItem, `clippy::${name}`);
    })
  );
}

export function addedSuppressions(
  base: readonly SourceFile[],
  head: readonly SourceFile[],
): AddedSuppression[] {
  const lints = new Set(rules.flatMap(({ clippyLints }) => clippyLints.map(({ name }) => `clippy::${name}`)));
  const listed = (
    files: readonly SourceFile[],
  ): (AddedSuppression & { identity: { key: string; scope: string } })[] =>
    files.flatMap((file) =>
      file.facts.suppressions
        .filter(({ name }) => lints.has(name) || !name.startsWith("clippy::"))
        .map(({ name, reason, at, target }) => ({
          rule: name,
          path: file.path,
          line: file.position(at).line,
          reason,
          identity: { key: `${name} ${target}`, scope: `${file.path} ${reason}` },
        })),
    );
  const current = listed(head);
  const kept = pairByIdentity(listed(base), current);
  return current
    .filter((entry) => !kept.has(entry))
    .map(({ rule, path, line, reason }) => ({ rule, path, line, reason }));
}
