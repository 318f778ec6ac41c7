// A break of the public API that is news. It has no hook: the API report finds the breaks, and review/news judges them.

import type { Rule } from "./rule.js";

export const breakingChange: Rule = {
  id: "breaking-change",
  summary: "A change breaks the last release, and nothing announces it",
  defaultLevel: "warning",
  isAboutOneChange: true,
  clippyLints: [],
};
