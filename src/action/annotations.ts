// The runner keeps only ten annotations of each level. So findings have `error` and `warning` to themselves, and all
// else is a `notice`.
import { annotation, workflowCommand } from "../cli/formats/workflow-commands.js";
import type { Reviewed } from "../github/review-on-github.js";
import { counted } from "../review/counted.js";

const KEPT_OF_A_LEVEL = 10;

export function annotationsFor({ published, uncommented, notices }: Reviewed): string {
  const findings = published.check ? [] : uncommented;
  const shown = ["error", "warning"].flatMap((level) =>
    findings.filter((finding) => finding.level === level).slice(0, KEPT_OF_A_LEVEL),
  );
  const leftOut = findings.length - shown.length;
  const remarks = [
    ...(leftOut > 0 ? [`The job's summary has ${counted(leftOut, "more finding")}.`] : []),
    ...notices,
  ];
  return [
    ...shown.map(annotation),
    ...remarks.map((remark) => workflowCommand("notice", { title: "impl-review" }, [remark])),
  ].join("");
}
