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
import { ReviewError } from "../review-error.js";
import type { Snapshot } from "../snapshot.js";
import type { BySide, News } from "../task.js";
import { isTooLow, neededVersion } from "../versions.js";
import { announcingChangelogs, isChangelogOf } from "./changelogs.js";
import { COMPATIBLE_RUN, mayKeepCompatibility, ReleaseFinder } from "./last-release.js";
import type { NewsOptions } from "./options.js";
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

/** The breaks of one crate that may still be news. */
class Breaks {
  readonly crate: string;

  constructor(
    public open: readonly ApiChange[],
    private readonly reasons: Map<ApiChange, string>,
  ) {
    this.crate = open[0]?.crate ?? "";
  }

  /** With a reason, those that it holds for are not news. Says whether none is left. */
  dismiss(reason: string | false | undefined, holds: (change: ApiChange) => boolean = () => true): boolean {
    if (reason) {
      this.open.filter(holds).forEach((change) => this.reasons.set(change, reason));
      this.open = this.open.filter((change) => !this.reasons.has(change));
    }
    return this.open.length === 0;
  }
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
  private messages?: Promise<readonly string[]>;
  private changelogs?: Promise<string[]>;

  constructor(private readonly context: NewsContext) {
    const { layouts, snapshots, releases } = context;
    this.libraries = {
      head: librariesOf(layouts.head, snapshots.head),
      base: librariesOf(layouts.base, snapshots.base),
    };
    this.finder = new ReleaseFinder(releases, this.libraries.base);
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
      breaks.dismiss(await this.writtenAnnouncement(now))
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
    if (release.snapshot) {
      await this.compareWith(await release.snapshot(), release.version, breaks, isUsual);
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

  private async compareWith(
    released: Snapshot,
    version: string,
    breaks: Breaks,
    isUsual: (change: ApiChange) => boolean,
  ): Promise<void> {
    const { snapshots, compare } = this.context;
    const since = async (head: Snapshot): Promise<ApiChange[]> =>
      ((await compare({ base: released, head }, breaks.crate)).api ?? []).filter(
        ({ crate }) => crate === breaks.crate,
      );
    try {
      const atBase = await since(snapshots.base);
      const earlier = atBase.find(({ impact }) => impact === "breaking");
      const reason = earlier && `the base already breaks release ${version}, at ${code(earlier.item)}`;
      if (atBase.length > 0 && !breaks.dismiss(reason, isUsual)) {
        const isReleased = releasedAmong(breaks.open, atBase, await since(snapshots.head));
        breaks.dismiss(
          `release ${version} does not have it as the base does`,
          (change) => !isReleased(change),
        );
      }
    } catch (error) {
      if (!(error instanceof ReviewError)) {
        throw error;
      }
      breaks.dismiss(`release ${version} could not be compared: ${error.message}`);
    }
  }
}

/** Takes the changes from the release to the base and to the head. A released break is among the second alone. */
function releasedAmong(
  breaks: readonly ApiChange[],
  atBase: readonly ApiChange[],
  atHead: readonly ApiChange[],
): (change: ApiChange) => boolean {
  const keyOf = ({ item, kind }: ApiChange): string => `${item} ${kind}`;
  const alike = groupBy(breaks, keyOf);
  const broken = groupBy(
    atHead.filter(({ impact }) => impact === "breaking"),
    keyOf,
  );
  const earlier = groupBy(atBase, ({ item }) => item);
  // The impls of a type share its item, so messages and signatures tell them apart.
  return (change) =>
    broken
      .get(keyOf(change))
      .some(({ message }) => message === change.message || alike.get(keyOf(change)).length === 1) &&
    !earlier.get(change.item).some(({ after }) => after !== undefined && after === change.before);
}
