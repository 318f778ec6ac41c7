// `--format sarif`, for GitHub's code scanning and other readers of SARIF 2.1.0.

import { createHash } from "node:crypto";
import type * as Sarif from "sarif";
import { packageVersion } from "../../package.js";
import type { Finding, Range } from "../../review/report.js";
import { rulePage } from "../../review/rule-pages.js";
import { ruleIds, rules } from "../../rules/index.js";
import { placedAtHead } from "./deleted-lines.js";
import { jsonText } from "./json.js";
import { remarksOf } from "./remarks.js";
import type { Result } from "./result.js";

/** Paths start at the repository's root whatever folder was reviewed, as code scanning needs them. */
export function formatSarif({ report, head }: Result): string {
  const fingerprintOf = createFingerprinter();
  const log: Sarif.Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "impl-review", version: packageVersion(), rules: rules.map(describeRule) } },
        columnKind: "unicodeCodePoints",
        invocations: [
          {
            executionSuccessful: true,
            // Not results with `suppressions`: code scanning would show silenced findings as alerts.
            toolExecutionNotifications: remarksOf({ report }).map(
              ({ label, level, path, line, message }) => ({
                level,
                descriptor: { id: label },
                message: { text: message },
                locations: [location(path, line === undefined ? undefined : { startLine: line })],
              }),
            ),
          },
        ],
        results: report.findings.map((finding) =>
          describeFinding(placedAtHead(finding, head), fingerprintOf(finding)),
        ),
      },
    ],
  };
  return jsonText(log);
}

function describeRule({ id, summary, defaultLevel }: (typeof rules)[number]): Sarif.ReportingDescriptor {
  return {
    id,
    shortDescription: { text: summary },
    fullDescription: { text: summary },
    help: { text: `Run \`impl-review explain ${id}\`.`, markdown: rulePage(id) },
    defaultConfiguration: defaultLevel === "off" ? { enabled: false } : { level: defaultLevel },
  };
}

function describeFinding(finding: Finding, fingerprint: string): Sarif.Result {
  const { rule, path, related, fix } = finding;
  return {
    ruleId: rule,
    ruleIndex: ruleIds.indexOf(rule),
    level: finding.level,
    message: { text: `${finding.message}\nhelp: ${finding.help}` },
    locations: [{ ...location(path, region(finding)), logicalLocations: [{ name: finding.item }] }],
    relatedLocations: related && [
      { id: 1, ...location(related.path, { startLine: related.line }), message: { text: related.label } },
    ],
    // Code scanning matches alerts by the first key alone, and without it would hash the text around the line.
    partialFingerprints: { primaryLocationLineHash: fingerprint, "implReview/v1": fingerprint },
    fixes: fix && [
      {
        description: { text: fix.description },
        artifactChanges: [
          {
            artifactLocation: artifact(fix.path),
            replacements: fix.edits.map((edit) => ({
              deletedRegion: region(edit),
              insertedContent: { text: edit.text },
            })),
          },
        ],
      },
    ],
  };
}

/** A fingerprint holds no line number. Findings of one identity, as under two `cfg`s, are counted apart. */
function createFingerprinter(): (finding: Finding) => string {
  const counts = new Map<string, number>();
  return ({ identity }) => {
    const hash = createHash("sha256").update(`${identity.key}\0${identity.scope}`).digest("hex").slice(0, 32);
    const count = (counts.get(hash) ?? 0) + 1;
    counts.set(hash, count);
    return `${hash}:${count}`;
  };
}

function location(path: string, region?: Sarif.Region): Sarif.Location {
  return { physicalLocation: { artifactLocation: artifact(path), region } };
}

function artifact(path: string): Sarif.ArtifactLocation {
  return { uri: path.split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" };
}

function region({ line, column, endLine, endColumn }: Range): Sarif.Region {
  return { startLine: line, startColumn: column, endLine, endColumn };
}
