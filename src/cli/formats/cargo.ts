// `--format cargo`: the lines of `cargo check --message-format json`, which rust-analyzer turns into diagnostics and
// quick fixes.

import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { getOrMake } from "../../memo.js";
import type { Layout } from "../../review/layout.js";
import { layoutOf, likelyTargetOf } from "../../review/packages.js";
import type { Finding, Level } from "../../review/report.js";
import { snapshotOf } from "../../review/snapshot.js";
import { pathFrom } from "../sources/disk.js";
import { harmless, noColors } from "../terminal.js";
import { type Span, SpannedFile } from "./cargo-spans.js";
import { placedAtHead } from "./deleted-lines.js";
import { measureFor } from "./excerpt.js";
import { jsonText } from "./json.js";
import { type Remark, remarksOf } from "./remarks.js";
import { type Result, shownPath } from "./result.js";
import { diagnostic } from "./text.js";

interface Diagnostic {
  $message_type?: "diagnostic";
  message: string;
  code: { code: string; explanation: null } | null;
  level: Level | "help";
  spans: Span[];
  children: Diagnostic[];
  rendered: string | null;
}

type FileAt = (path: string) => SpannedFile;

/** Paths start at the current folder, which is where rust-analyzer looks for them. */
export async function formatCargo(result: Result): Promise<string> {
  const { report, root = ".", head = snapshotOf({}) } = result;
  const findings = report.findings.map((finding) => ({ finding, placed: placedAtHead(finding, head) }));
  const remarks = remarksOf(result);
  const paths = [
    ...findings.flatMap(({ placed }) => [placed, placed.related, placed.fix]),
    ...remarks.filter(hasSpan),
  ].flatMap((place) => (place && head.files.has(place.path) ? place.path : []));
  const [layout, contents] = await Promise.all([layoutOf(head), head.read([...new Set(paths)])]);

  const files = new Map<string, SpannedFile>();
  const fileAt: FileAt = (path) =>
    getOrMake(files, path, () => new SpannedFile(pathFrom(".", join(root, path)), contents.get(path)));
  const origins = new Map<string, object>();
  const message = (path: string, content: Diagnostic): object => ({
    reason: "compiler-message",
    ...getOrMake(origins, path, () => originOf(path, root, layout)),
    message: { $message_type: "diagnostic", ...content },
  });
  const showPath = (path: string): string => shownPath(result, path);
  const style = { colors: noColors, measure: await measureFor(report.findings), showPath };

  return [
    ...findings.map(({ finding, placed }) =>
      message(placed.path, ofFinding(placed, `${diagnostic(finding, style).join("\n")}\n\n`, fileAt)),
    ),
    ...remarks.map((remark) => message(remark.path, ofRemark(remark, showPath(remark.path), fileAt))),
    { reason: "build-finished", success: report.conclusion === "success" },
  ]
    .map((line) => jsonText(line, 0))
    .join("");
}

function ofFinding(finding: Finding, rendered: string, fileAt: FileAt): Diagnostic {
  const { rule, level, message, help, related, fix } = finding;
  const children = [
    related && child("note", related.label, [fileAt(related.path).lineSpan(related.line)]),
    help.toLowerCase() === fix?.description.toLowerCase() ? undefined : child("help", help, []),
    // Its message is the title of the quick fix.
    fix &&
      child(
        "help",
        fix.description,
        fix.edits.map((edit) => fileAt(fix.path).suggestion(edit)),
      ),
  ];
  return {
    message,
    code: codeOf(rule),
    level,
    spans: [fileAt(finding.path).span(finding)],
    children: children.filter((entry) => entry !== undefined),
    rendered,
  };
}

/** An editor shows only what has a span. A file that is half typed, or a finding that was silenced, needs no mark. */
function hasSpan({ label }: Remark): boolean {
  return label === "unknown-rule";
}

function ofRemark(remark: Remark, shown: string, fileAt: FileAt): Diagnostic {
  const { label, level, path, line = 1 } = remark;
  const rendered = `${level}[${label}]: ${shown}: ${harmless(remark.message)}\n\n`;
  return {
    message: hasSpan(remark) ? remark.message : `${shown}: ${remark.message}`,
    code: codeOf(label),
    level,
    spans: hasSpan(remark) ? [fileAt(path).lineSpan(line)] : [],
    children: [],
    rendered,
  };
}

function child(level: Diagnostic["level"], message: string, spans: Span[]): Diagnostic {
  return { message, code: null, level, spans, children: [], rendered: null };
}

/** As with `clippy::`, rust-analyzer shows the first part as the source. */
function codeOf(name: string): Diagnostic["code"] {
  return { code: `impl-review::${name}`, explanation: null };
}

/** The package and the target, which a reader of Cargo's messages requires also of a file that has none. */
function originOf(path: string, root: string, layout: Layout): object {
  const { manifest } = layout.packageOf(path);
  const folder = join(root, manifest?.dir ?? "");
  const { name = basename(folder), version = "0.0.0", edition = 2021 } = manifest ?? {};
  const target = likelyTargetOf(path, layout);
  return {
    package_id: `path+${pathToFileURL(folder).href}#${name === basename(folder) ? "" : `${name}@`}${version}`,
    manifest_path: join(folder, "Cargo.toml"),
    target: {
      kind: [target.kind],
      crate_types: [target.kind === "lib" ? "lib" : "bin"],
      name: target.name,
      src_path: join(root, target.path),
      edition: String(edition),
    },
  };
}
