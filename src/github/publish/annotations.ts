import type { Finding } from "../../review/report.js";
import type { LocatedProblem } from "../read/config.js";
import { printableLine } from "../text/markdown.js";

/** Twenty requests' worth. */
const MOST_ANNOTATIONS = 1000;
const LONGEST_TITLE = 255;
const LONGEST_SENTENCE = 4000;

/** GitHub shows an annotation as plain text. */
export interface Annotation {
  path: string;
  start_line: number;
  end_line: number;
  start_column?: number;
  end_column?: number;
  annotation_level: "warning" | "failure";
  title: string;
  message: string;
}

export function annotationsOf(
  problems: readonly LocatedProblem[],
  findings: readonly Finding[],
): Annotation[] {
  return [...problems.map(ofProblem), ...findings.map(ofFinding)].slice(0, MOST_ANNOTATIONS);
}

function ofProblem({ path, line, message }: LocatedProblem): Annotation {
  return {
    path,
    start_line: line,
    end_line: line,
    annotation_level: "failure",
    title: "Invalid configuration",
    message,
  };
}

function ofFinding(finding: Finding): Annotation {
  const { path, line, endLine, column, endColumn, related, help } = finding;
  const sentences = [
    finding.message,
    ...(related ? [`see: ${related.path}:${related.line}, ${related.label}`] : []),
    ...(help ? [`help: ${help}`] : []),
  ];
  return {
    path,
    start_line: line,
    end_line: endLine,
    ...(line === endLine && { start_column: column, end_column: Math.max(column, endColumn - 1) }),
    annotation_level: finding.level === "error" ? "failure" : "warning",
    title: printableLine(`${finding.rule}: ${finding.item}`, LONGEST_TITLE),
    message: sentences.map((sentence) => printableLine(sentence, LONGEST_SENTENCE)).join("\n"),
  };
}
