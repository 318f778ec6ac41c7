import type { Level, Report } from "../../review/report.js";

/** What a report says beside its findings, in one shape for the formats that list it. */
export interface Remark {
  label: "skipped" | "silenced" | "unknown-rule";
  level: Level;
  path: string;
  line?: number;
  message: string;
}

export function remarksOf({ skipped, silenced }: Report): Remark[] {
  return [
    ...skipped.map(({ path, reason, kind, failsGate }): Remark => {
      if (failsGate) {
        return {
          label: "skipped",
          level: "error",
          path,
          message: `${reason}; this fails the gate (fail-on-skipped)`,
        };
      }
      return { label: "skipped", level: kind === "excluded" ? "note" : "warning", path, message: reason };
    }),
    ...silenced.map(({ rule, item, path, line, by }): Remark => ({
      ...{ label: "silenced", level: "note", path, line },
      message: `${rule} on \`${item}\`, by ${by}`,
    })),
  ];
}
