// `// impl-review: allow(..)` comments and Clippy's `allow`: which of them hides a finding, which a change adds, and
// which name no rule. Added ones are listed in the report, so that nothing is hidden unseen.

import { ruleIds, rules } from "../../rules/index.js";
import type { Diagnosis, Rule, Site } from "../../rules/rule.js";
import { siteOfSubject } from "../../rules/sites.js";
import type { Manifest } from "../../rust/cargo/manifest.js";
import type { Module } from "../../rust/load/module.js";
import { outermostCall, writtenText } from "../../rust/load/written-text.js";
import type { Suppression } from "../../rust/syntax/facts.js";
import type { SourceFile } from "../../rust/syntax/source-file.js";
import { containsOffset } from "../../rust/syntax/spans.js";
import { ownerFor } from "../../rust/types/owner.js";
import { parentOf, type Subject } from "../../rust/types/subjects.js";
import type { Config } from "../config.js";
import { pairByIdentity } from "../identity.js";
import { nearMiss } from "../near-miss.js";
import type { AddedSuppression, ApiPlace, Identity, UnknownRule } from "../report.js";
import type { Exclusion, Side } from "../task.js";
import { type Change, writtenModulesAt } from "./change.js";
import { isSource } from "./skipped.js";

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

/** What somebody wrote to hide a finding. */
export interface Hiding {
  /** In words, such as "an `allow` comment". */
  by: string;
  /** The change adds it, or there is no base. It is then an answer to this finding. */
  isAnswer: boolean;
  /** Why the config does not let it count, in words. */
  refusal?: string;
}

type Written = Pick<Suppression, "name" | "reason" | "target"> & { isAdded: boolean };

const OUR_COMMENT = "an `impl-review: allow` comment";

export class Suppressions {
  /** Those that the change adds. One that only moved is not added. */
  readonly added: AddedSuppression[];
  private readonly addedAt: ReadonlySet<string>;

  constructor(private readonly change: Change) {
    const sourcesAt = (side: Side, paths: readonly string[]): SourceFile[] =>
      paths.filter((path) => isSource(change[side], path)).flatMap((path) => change[side]?.file(path) ?? []);
    const current = listedIn(
      sourcesAt(
        "head",
        change.paths.head.filter((path) => change.isReportedOn(path)),
      ),
    );
    const kept = pairByIdentity(listedIn(sourcesAt("base", change.paths.base)), current);
    const added = current.filter((entry) => !kept.has(entry));
    this.added = added.map(({ rule, path, line, reason }) => ({ rule, path, line, reason }));
    this.addedAt = new Set(added.map(({ path, line }) => `${path}:${line}`));
  }

  of(
    rule: Rule,
    subject: Subject,
    { at, related, member }: Pick<Diagnosis, "at" | "related" | "member">,
  ): Hiding | undefined {
    const { def } = parentOf(subject);
    const impls = subject.kind === "owner" && !member ? subject.impls : [];
    const parties = [
      at,
      related,
      ...[subject, ...impls].map(siteOfSubject),
      def && siteOfSubject(ownerFor(def)),
    ].filter((site) => site !== undefined);
    const onItem = parties.flatMap((site) => this.covering(site)).filter(({ target }) => target);
    const onModuleLines = at.module.ancestry.flatMap(({ parent, placement: { declaration } }) =>
      parent && declaration ? this.covering({ module: parent, span: declaration.nameSpan }) : [],
    );
    // A `//!` comment speaks for its own file, where an attribute also covers the modules below.
    const around = [
      ...this.covering(at),
      ...onModuleLines.filter(({ name, target }) => target || isLint(name)),
    ];
    const lints = rule.clippyLints.flatMap(({ name, about }) => {
      const isAbout = about?.test(member ?? "") ?? true;
      const entries = isAbout ? [...onItem, ...around, ...this.inManifest(at.module)] : onItem;
      return entries.filter((entry) => entry.name === `clippy::${name}`);
    });
    return this.hidingBy([...this.naming(rule, member, [...onItem, ...around]), ...lints]);
  }

  /** For a finding that has no subject. An item that is gone is answered on its type, on an impl of that, or for the file. */
  ofBreak(rule: Rule, { path, line, side, item }: ApiPlace): Hiding | undefined {
    const [owner] = item.split("::");
    const written = writtenModulesAt(this.change.head, path)
      .slice(0, 1)
      .flatMap((module) => {
        const { file } = module;
        const isOnIt = ({ covers, target }: Suppression): boolean =>
          target.split("<")[0] === owner ||
          (side === "head" ? containsOffset(covers, file.lineSpan(line).end - 1) : !target);
        return file.facts.suppressions.filter(isOnIt).map((one) => this.written(one, module));
      });
    return this.hidingBy(this.naming(rule, item.split("::").at(-1), written));
  }

  /** Whether a macro writes an `allow` on the code. Those in files of the repository are listed as silenced. */
  isAllowedInMacro({ id, clippyLints }: Rule, subject: Subject, { at, related }: Diagnosis): boolean {
    const names = [id, ...clippyLints.map(({ name }) => `clippy::${name}`)];
    const own = subject.kind === "owner" ? undefined : siteOfSubject(subject);
    // The finding may be anchored in the definition, far from an `allow` above the call.
    return [at, related, own]
      .flatMap((site) => (site?.module.expansion ? [site, outermostCall(site.module)] : []))
      .flatMap((site) => this.covering(site))
      .some((one) => names.includes(one.name) && !this.refusalOf(one));
  }

  /** A new file that marks itself as generated hides its findings, and can give no reason. */
  ofExclusion({ reason, isSelfDeclared }: Exclusion): Hiding {
    const isRefused = isSelfDeclared && !!this.change.base && this.policy !== "allowed";
    const refusal = "this repository lets only a maintainer accept the findings of a new generated file";
    return { by: `its file, which is ${reason}`, isAnswer: false, ...(isRefused && { refusal }) };
  }

  private get policy(): Config["suppressions"] {
    return this.change.task.config.suppressions ?? "allowed";
  }

  private naming(
    { id, isAboutOneChange }: Rule,
    item: string | undefined,
    written: readonly Written[],
  ): Written[] {
    return written.filter(
      ({ name, target, isAdded }) =>
        ruleNamed(name) === id && (!isAboutOneChange || isAdded || target !== item),
    );
  }

  private hidingBy(written: readonly Written[]): Hiding | undefined {
    const first = written.find((one) => !this.refusalOf(one)) ?? written[0];
    return (
      first && {
        by: isLint(first.name) ? `an \`allow\` of \`${first.name}\`` : OUR_COMMENT,
        isAnswer: !this.change.base || written.some(({ isAdded }) => isAdded),
        refusal: this.refusalOf(first),
      }
    );
  }

  private refusalOf({ isAdded, reason }: Written): string | undefined {
    if (isAdded && this.policy === "need-waiver") {
      return "this repository lets only a maintainer accept a finding, so the new `allow` does not count";
    }
    const lacksReason = isAdded && this.policy === "need-reason" && !/[\p{L}\p{N}]/u.test(reason);
    return lacksReason ? "in this repository a new `allow` counts only if it gives a reason" : undefined;
  }

  private covering({ module, span }: Site): Written[] {
    return module.file.facts.suppressions
      .filter(({ covers }) => containsOffset(covers, span.start))
      .map((one) => this.written(one, module));
  }

  private written({ name, reason, target, at }: Suppression, module: Module): Written {
    return { name, reason, target, isAdded: this.isAdded(module, at) };
  }

  private isAdded(module: Module, at: number): boolean {
    const { head, base } = this.change;
    const source = writtenText(module, { start: at, end: at + 1 });
    const { file, crate } = source.module;
    if (!base || crate.pkg.workspace !== head || !this.change.isChanged(file.path)) {
      return false;
    }
    const { line } = file.position(source.span.start);
    // What a macro writes is no suppression of the file that it stands in, so its text tells.
    return module.expansion
      ? !base.file(file.path)?.text.includes(file.slice(file.lineSpan(line)).trim())
      : this.addedAt.has(`${file.path}:${line}`);
  }

  private inManifest({ crate: { pkg }, file }: Module): Written[] {
    const allowedIn = (manifest?: Manifest): string[] =>
      manifest?.lints.filter(({ level }) => level === "allow").map(({ name }) => name) ?? [];
    const { base } = this.change;
    const before = allowedIn((base ?? pkg.workspace).packageOf(file.path)?.manifest);
    return allowedIn(pkg.manifest).map((name) => ({
      name,
      reason: "",
      target: "",
      isAdded: !before.includes(name),
    }));
  }
}

function listedIn(files: readonly SourceFile[]): (AddedSuppression & { identity: Identity })[] {
  return files.flatMap((file) =>
    file.facts.suppressions.filter(bearsOnRules).map(({ name, reason, at, target }) => ({
      rule: ruleNamed(name),
      path: file.path,
      line: file.position(at).line,
      reason,
      identity: { key: `${ruleNamed(name)} ${target}`, scope: `${file.path} ${reason}` },
    })),
  );
}

export function unknownRulesAmong(suppressions: readonly AddedSuppression[]): UnknownRule[] {
  return suppressions
    .filter(({ rule }) => !isLint(rule) && !ruleIds.includes(rule))
    .map(({ rule, path, line }) => ({ name: rule, path, line, nearest: nearMiss(rule, ruleIds) }));
}
