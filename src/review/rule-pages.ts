// The pages in docs/rules, which ship with the package. `explain`, SARIF and comments all quote them, so a rule
// is described in one place.

import { readPackageFile } from "../package.js";

export function rulePage(id: string): string {
  return readPackageFile(`docs/rules/${id}.md`).replaceAll("\r\n", "\n");
}

/** The page's short form: its paragraph on why the rule matters. */
export function ruleRationale(id: string): string {
  return /^## Why it matters\n\n(.*?)\n\n/ms.exec(rulePage(id))?.[1]?.replaceAll("\n", " ") ?? "";
}
