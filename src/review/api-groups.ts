// How every format sorts and counts the changes to an API, so that they all say the same.

import { groupBy } from "../collections.js";
import type { ApiChange, ImplChange, Report, UncheckedApi } from "./report.js";

export type ApiLists = Pick<Report, "api" | "apiNotChecked">;

export interface ApiGroups {
  breaking: ApiChange[];
  /** Compatible changes to what was there. */
  changed: ApiChange[];
  added: ApiChange[];
  notChecked: UncheckedApi[];
}

export interface CrateApi extends ApiGroups {
  crate: string;
}

export function apiGroups({ api = [], apiNotChecked = [] }: ApiLists): ApiGroups {
  const compatible = api.filter(({ impact }) => impact === "compatible");
  return {
    breaking: api.filter(({ impact }) => impact === "breaking"),
    changed: compatible.filter(({ action }) => action !== "added"),
    added: compatible.filter(({ action }) => action === "added"),
    notChecked: apiNotChecked,
  };
}

/** The crates with a break come first. */
export function apiByCrate({ api = [], apiNotChecked = [] }: ApiLists): CrateApi[] {
  const changes = groupBy(api, ({ crate }) => crate);
  const doubts = groupBy(apiNotChecked, ({ crate }) => crate);
  return [...new Set([...changes.keys(), ...doubts.keys()])]
    .map((crate) => ({
      crate,
      ...apiGroups({ api: [...changes.get(crate)], apiNotChecked: [...doubts.get(crate)] }),
    }))
    .sort((a, b) => Number(b.breaking.length > 0) - Number(a.breaking.length > 0));
}

/** Such as "2 breaking, 5 added". Empty if there is nothing to count. */
export function apiCounts(groups: Record<keyof ApiGroups, { length: number }>): string {
  const { breaking, added, changed, notChecked } = groups;
  return Object.entries({ breaking, added, changed, "not checked": notChecked })
    .filter(([, { length }]) => length > 0)
    .map(([word, { length }]) => `${length} ${word}`)
    .join(", ");
}

/** What an addition is shown as: its item and its signature, or the signature alone if that has the whole name. */
export function additionParts({ item, after }: ApiChange): string[] {
  return after ? [...(after.split(/[^\p{ID_Continue}]+/u).includes(item) ? [] : [item]), after] : [];
}

/** The changes to `impl` blocks that the API does not tell of, without test code. Additions come last. */
export function otherImplChanges({ changes }: Pick<Report, "changes">): ImplChange[] {
  return changes
    .filter(({ isApi, isTest }) => !isApi && !isTest)
    .sort((a, b) => Number(a.kind === "added") - Number(b.kind === "added"));
}

/** Such as "trait impl added". */
export function implChangeWords({ subject, kind }: ImplChange): string {
  return `${subject.replace("-", " ")} ${kind}`;
}

/** A sentence for each reason why some of these breaks draw no comment, written like a message. */
export function whyBreaksDrawNoComment(breaking: readonly ApiChange[]): string[] {
  return [...groupBy(breaking, ({ notNews }) => notNews).groups()].flatMap((group) => {
    const reason = group[0]?.notNews;
    const items = [...new Set(group.map(({ item }) => `\`${item}\``))];
    const more = items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : "";
    const which =
      group.length === breaking.length ? "" : ` on ${items.slice(0, MOST_NAMED).join(", ")}${more}`;
    return reason ? `No comment${which}, as ${reason}.` : [];
  });
}

const MOST_NAMED = 3;
