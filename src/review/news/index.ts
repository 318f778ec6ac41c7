// Whether a break is news: it is in the crate's last release, nothing announces it, the crate keeps compatibility, and
// the base has not broken that release already. The cheap questions come first, and the first "no" is the reason given.

import semver from "semver";
import { groupBy } from "../../collections.js";
import { code } from "../../rules/wording.js";
import type { Config } from "../config.js";
import type { Layout } from "../layout.js";
import { levelsAt } from "../levels.js";
import { librariesOf, type Library } from "../libraries.js";
import type { ApiChange, Report } from "../report.js";
import type { Snapshot } from "../snapshot.js";
import type { BySide, News } from "../task.js";
import { isTooLow, neededVersion } from "../versions.js";
import { Breaks } from "./breaks.js";
import { announcingChangelogs, isChangelogOf } from "./changelogs.js";
import { disclaimingFiles } from "./disclaimers.js";
import { COMPATIBLE_RUN, mayKeepCompatibility, ReleaseFinder } from "./last-release.js";
import type { NewsOptions } from "./options.js";
import { ReleaseComparer } from "./since-release.js";
import { messageAnnounces, namesBreaking } from "./wording.js";

export interface NewsContext extends NewsOptions {
  config: Config;
  snapshots: BySide<Snapshot>;
  layouts: BySide<Layout>;
  /** The whole API of one crate, between two commits. */
  compare(sides: BySide<Snapshot>, crate: string): Promise<Report>;
}

/** Gives `api` with a reason on each break that is not news, and those that are. */
export async function judgeBreaks(
  api: readonly ApiChange[],
  context: NewsContext,
): Promise<{ api: ApiChange[]; news: News[] }> {
  const judge = new Judge(context);
  const breaks = api.filter(({ impact }) => impact === "breaking");
  for (const ofCrate of groupBy(breaks, ({ crate }) => crate).groups()) {
    await judge.judge(new Breaks(ofCrate, judge.reasons));
  }
  return {
    api: api.map((change) =>
      judge.reasons.has(change) ? { ...change, notNews: judge.reasons.get(change) } : change,
    ),
    news: judge.news,
  };
}

function whyNothingIsPromised(version: string): string {
  return semver.major(version) > 0
    ? `version ${code(version)} is a pre-release`
    : `version ${code(version)} is below 1.0, and does not end a run of ${COMPATIBLE_RUN} compatible releases`;
}

class Judge {
  readonly reasons = new Map<ApiChange, string>();
  readonly news: News[] = [];
  private readonly libraries: BySide<Library[]>;
  private readonly finder: ReleaseFinder;
  private readonly comparer: ReleaseComparer;
  private messages?: Promise<readonly string[]>;
  private changelogs?: Promise<string[]>;

  constructor(private readonly context: NewsContext) {
    const { layouts, snapshots, releases } = context;
    this.libraries = {
      head: librariesOf(layouts.head, snapshots.head),
      base: librariesOf(layouts.base, snapshots.base),
    };
    this.finder = new ReleaseFinder(releases, this.libraries.base);
    this.comparer = new ReleaseComparer(context, this.finder, this.libraries.base);
  }

  async judge(breaks: Breaks): Promise<void> {
    const [now, old] = [this.libraries.head, this.libraries.base].map((libraries) =>
      libraries.find(({ name }) => name === breaks.crate),
    );
    const version = semver.valid(old?.version);
    if (!now || !old || !version) {
      breaks.dismiss(
        now ? "the crate has had no release" : "the library is gone, and its releases stay as they are",
      );
      return;
    }
    const isUsual = (change: ApiChange): boolean => !this.wantsEveryBreak(change);
    if (
      breaks.dismiss("`breaking-change` is off", (change) => this.isOff(change)) ||
      breaks.dismiss(this.announcementAtHand()) ||
      breaks.dismiss(!mayKeepCompatibility(version) && whyNothingIsPromised(version), isUsual) ||
      breaks.dismiss(
        "only unusual code notices it",
        (change) => change.isSubtle === true && isUsual(change),
      ) ||
      breaks.dismiss(await this.writtenAnnouncement(now))
    ) {
      return;
    }
    const disclaiming = await disclaimingFiles(
      this.context.snapshots.base,
      breaks.open.map(({ path }) => path),
    );
    if (
      breaks.dismiss(
        "the docs of its module promise no stable API",
        (change) => isUsual(change) && disclaiming.has(change.path),
      )
    ) {
      return;
    }
    const release = await this.finder.find({ ...old, version });
    const needs = release && neededVersion(release.version, breaks.open);
    if (!release || !needs) {
      breaks.dismiss("the crate has had no release");
      return;
    }
    const isRaised = now.version !== undefined && !isTooLow(now.version, needs);
    if (
      breaks.dismiss(isRaised && `version ${code(`${now.version}`)} announces it`) ||
      breaks.dismiss(!release.keepsCompatibility && whyNothingIsPromised(release.version), isUsual)
    ) {
      return;
    }
    if (release.tagged) {
      await this.comparer.judge({ ...old, version }, release.tagged, breaks, isUsual);
    }
    this.news.push(...breaks.open.map((change) => ({ ...change, released: release.version, needs })));
  }

  /** A receiver rule may still ask about a receiver. */
  private isOff({ kind, path }: ApiChange): boolean {
    return kind !== "receiver" && levelsAt(this.context.config, path).rules["breaking-change"] === "off";
  }

  private wantsEveryBreak({ kind, path }: ApiChange): boolean {
    const { rules } = levelsAt(this.context.config, path);
    const asking = kind === "receiver" ? ["breaking-change", "receiver-tightened"] : ["breaking-change"];
    return asking.some((id) => (rules[id] ?? "off") !== "off");
  }

  private announcementAtHand(): string | undefined {
    const { announcements: { title = "", labels = [], isPending } = {}, config } = this.context;
    const isNamed = (label: string): boolean =>
      !!config.breakingLabels?.some((name) => name.toLowerCase() === label.toLowerCase());
    const label = labels.find((name) => isNamed(name) || namesBreaking(name));
    if (isPending) {
      return "the message of the commit, which may announce it, is not written yet";
    }
    return messageAnnounces(title)
      ? "the title announces it"
      : label && `the label ${code(label)} announces it`;
  }

  private async writtenAnnouncement(library: Library): Promise<string | undefined> {
    const { announcements, snapshots } = this.context;
    const messages = await (this.messages ??= announcements?.commitMessages?.());
    if (messages?.some(messageAnnounces)) {
      return "a commit's message announces it";
    }
    const changelogs = await (this.changelogs ??= announcingChangelogs(snapshots));
    const path = changelogs.find((one) => isChangelogOf(one, library, this.libraries.head));
    return path && `${code(path)} announces it`;
  }
}
