// A label accepts the findings that were there when it was set. GitHub keeps who set it and when, but not on which head.
// So the first review that can tell posts a receipt with those findings, and later reviews go by that.
import { z } from "zod";
import type { Finding } from "../../review/report.js";
import { GitHubError, unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { type Account, type Author, authorSchema, isBy } from "../api/account.js";
import { readAnyonesRuns, readCheckRuns, runsOf } from "../read/check-runs.js";
import { type IssueEvent, readIssueEvents, wasForcePushedSince } from "../read/issue-events.js";
import type { Labelling } from "../read/labelling.js";
import { atCommit, type Proposal, type PullProposal } from "../read/proposal.js";
import { quote } from "../text/markdown.js";
import { digestOfIdentity, parseReceiptMarker, type ReceiptMarker } from "../text/marker.js";
import type { Waiver } from "../text/waiver.js";
import type { Access } from "./access.js";
import { accessUnknown, type Answers } from "./answers.js";

export interface Receipt {
  /** Of the event in which the label was set. */
  eventId: string;
  waiver: Waiver;
  findings: readonly Finding[];
}

export interface LabelAnswers extends Answers {
  /** Still to be posted. */
  receipt?: Receipt;
}

export interface LabelContext {
  api: RepositoryApi;
  origin: PullProposal;
  self?: Account;
  labellings?: readonly Labelling[];
  accessOf: (user: Author) => Promise<Access>;
  /** The errors, and then the warnings, of the pull request in an earlier state, or in this one. */
  findingsOf: (state: Proposal) => Promise<Finding[]>;
}

const BASE_CHANGES = ["base_ref_changed", "automatic_base_change_succeeded"];
const conversationSchema = z.array(z.object({ user: authorSchema, body: z.string().default("") }));

export async function readLabelWaiver(label: string, context: LabelContext): Promise<LabelAnswers> {
  const { api, origin, self, accessOf } = context;
  const { number, labels } = origin.pull;
  const isIt = (name: string | undefined): boolean => name?.toLowerCase() === label.toLowerCase();
  const nothing = (why: string, isIncomplete = false): LabelAnswers => ({
    waivers: [],
    notices: [`The label ${quote(label)} accepts nothing, as ${why}`],
    isIncomplete,
  });
  if (!labels.some(isIt)) {
    return { waivers: [], notices: [] };
  }

  const lastAbout = (events: readonly IssueEvent[] = []): IssueEvent | undefined =>
    events.findLast((event) => isIt(event.label?.name));
  const events = await api.readUntil(
    () => readIssueEvents(api, number),
    (listed) => !listed || lastAbout(listed)?.event === "labeled",
  );
  const setting = lastAbout(events);
  if (!events || setting?.event !== "labeled" || !setting.actor) {
    return nothing("GitHub does not say who set it.", true);
  }
  const { login } = setting.actor;
  const access = await accessOf(setting.actor);
  if (access instanceof GitHubError) {
    return { waivers: [], notices: [accessUnknown(login, access)], isIncomplete: true };
  }
  if (access === "other") {
    return nothing(`it was set by ${quote(login)}, and not by a person with write access.`);
  }

  const eventId = setting.id ?? String(setting.created_at);
  const recorded = await readReceipt(api, number, self?.login, eventId);
  if (recorded) {
    return {
      waivers: [{ login, why: { label }, identities: recorded.identities, errors: recorded.errors }],
      notices: [],
    };
  }
  const state = await stateWhenSet(setting, events, context);
  const findings = (state && (await unlessRefused(context.findingsOf(state), 404))) ?? [];
  if (findings.length === 0) {
    return nothing("no finding is known to have been there when it was set. Remove it and set it again.");
  }
  const waiver = {
    login,
    why: { label },
    identities: findings.map(({ identity }) => digestOfIdentity(identity)),
    errors: findings.filter(({ level }) => level === "error").length,
  };
  return { waivers: [waiver], notices: [], receipt: { eventId, waiver, findings } };
}

export async function readReceipt(
  api: RepositoryApi,
  number: number,
  login: string | undefined,
  eventId: string,
): Promise<ReceiptMarker | undefined> {
  const comments = await unlessRefused(
    api.readPages("/issues/{number}/comments", { number }, conversationSchema),
  );
  return comments
    ?.filter((comment) => isBy(login, comment))
    .map(({ body }) => parseReceiptMarker(body))
    .find((receipt) => receipt?.eventId === eventId);
}

/** The head, the title and the labels decide the findings. So does the base, but an earlier one cannot be had. */
async function stateWhenSet(
  setting: IssueEvent,
  events: readonly IssueEvent[],
  context: LabelContext,
): Promise<Proposal | undefined> {
  const later = events.slice(events.indexOf(setting) + 1);
  if (later.some(({ event }) => BASE_CHANGES.includes(event))) {
    return undefined;
  }
  const { origin } = context;
  const headSha =
    headInWebhook(setting, events, context) ??
    ((await hasKeptItsHeadSince(setting, events, context)) ? origin.headSha : undefined);
  const title = later.find(({ rename }) => rename)?.rename?.from ?? origin.pull.title;
  const labels = new Set(origin.pull.labels);
  for (const { event, label } of later.toReversed()) {
    if (label && event === "labeled") {
      labels.delete(label.name);
    } else if (label) {
      labels.add(label.name);
    }
  }
  const pull = { ...origin.pull, title, labels: [...labels].sort() };
  return headSha === undefined ? undefined : atCommit({ ...origin, pull }, headSha);
}

/**
 * A webhook may be about an earlier setting of the label. Times are whole seconds, so if they cannot rule that out, it
 * counts only where the head is the same either way.
 */
function headInWebhook(
  setting: IssueEvent,
  events: readonly IssueEvent[],
  { labellings = [], origin }: LabelContext,
): string | undefined {
  const name = setting.label?.name;
  const earlier = events.filter((it) => it !== setting && it.event === "labeled" && it.label?.name === name);
  const isAboutSetting = ({ headSha, at = 0 }: Labelling): boolean => {
    const rival = earlier.find(({ created_at }) => created_at >= at);
    const hasKeptHead =
      rival && headSha === origin.headSha && !wasForcePushedSince(events.slice(events.indexOf(rival)), 0);
    return earlier.length === 0 || (at >= setting.created_at && (hasKeptHead ?? true));
  };
  return labellings.findLast((labelling) => labelling.label === name && isAboutSetting(labelling))?.headSha;
}

/** A check run from before the label shows that the head was there. A fork's workflow has none of ours, so any will do. */
async function hasKeptItsHeadSince(
  setting: IssueEvent,
  events: readonly IssueEvent[],
  { api, origin: { headSha, pull }, self }: LabelContext,
): Promise<boolean> {
  const own = self ? await readCheckRuns(api, self, headSha) : [];
  const runs =
    self?.appId === undefined && own.length === 0
      ? await readAnyonesRuns(api, headSha)
      : runsOf({ kind: "pull", number: pull.number }, own);
  return runs.some(
    ({ startedAt = Infinity }) => startedAt < setting.created_at && !wasForcePushedSince(events, startedAt),
  );
}
