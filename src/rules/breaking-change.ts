// A break of the public API that is news. It has no hook: the API report finds the breaks, and review/news judges them.

import type { Forced, Rule } from "./rule.js";
import { code } from "./wording.js";

export const breakingChange: Rule = {
  id: "breaking-change",
  summary: "A change breaks the last release, and nothing announces it",
  defaultLevel: "warning",
  isAboutOneChange: true,
  clippyLints: [],
};

/** Ends the message of any finding about a break. */
export function versionForced({ released, needs }: Forced): string {
  return `after ${code(released)}, that needs version ${code(needs)}`;
}

/** `remedy` says how to keep what users have. */
export function keepOrAnnounce(remedy: string): string {
  return `${remedy}. If the break is meant, announce it: put \`!\` in the title or a commit (\`feat!: ...\`), list it under "Breaking" in the changelog, or raise the version`;
}
