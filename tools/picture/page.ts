// The sample pull request's check and one of its comments as a web page, laid out roughly as GitHub does.
import { Marked, type Tokens } from "marked";
import { reviewSample } from "../demo/review.js";
import { defaultSample } from "../demo/sample.js";
import type { Comment, Pull } from "../stand-in/index.js";

export const WIDTH = 1180;
const CONTEXT_LINES = 2;

const STYLE = `
body { margin: 0; padding: 12px; display: flex; gap: 12px; align-items: flex-start; background: #fff; color: #1f2328;
  font: 13px/1.45 "Noto Sans", "Liberation Sans", sans-serif }
section { flex: 1; min-width: 0; border: 1px solid #d1d9e0; border-radius: 6px; overflow: hidden }
section:first-child { flex: 1.35 }
header { padding: 8px 14px; background: #f6f8fa; border-bottom: 1px solid #d1d9e0 }
main { padding: 0 14px 10px }
h2, h3, h4 { font-size: 14px; margin: 12px 0 6px }
p, ul { margin: 8px 0 } ul { padding-left: 20px } a { color: #0969da; text-decoration: none }
code, pre { font: 11.5px/1.5 "DejaVu Sans Mono", monospace }
code { padding: 1px 4px; border-radius: 4px; background: #818b981f }
pre { margin: 8px 0; background: #f6f8fa; white-space: pre-wrap } pre div { padding: 0 8px }
section > pre { margin: 0; border-bottom: 1px solid #d1d9e0 }
table { border-collapse: collapse } td, th { border: 1px solid #d1d9e0; padding: 3px 8px }
.added { background: #dafbe1 } .removed { background: #ffebe9 } .failure { color: #d1242f } .success { color: #1a7f37 }`;

export async function samplePage(): Promise<string> {
  const { pull, check } = await reviewSample(defaultSample);
  const comment = pull.comments.find(({ body }) => body.includes("```suggestion"));
  if (!comment) {
    throw new Error("the sample draws no comment with a suggestion");
  }
  const { context, marked } = linesUnder(comment, pull);
  const mark = `<b class="${check.conclusion}">${check.conclusion === "success" ? "✔" : "✘"}</b>`;
  return `<!doctype html><meta charset="utf-8"><style>${STYLE}</style>
<section><header>${mark} <b>${check.name}</b> ${escaped(check.output.title ?? "")}</header>
<main>${rendered(check.output.summary ?? "", [])}</main></section>
<section><header><code>${escaped(comment.path)}</code></header>${diff([...context, ...marked].map((line) => `+${line}`))}
<main><p><b>${escaped(comment.user.login)}</b></p>${rendered(comment.body, marked)}</main></section>`;
}

function linesUnder(
  comment: Comment,
  { repository: { git }, head }: Pull,
): Record<"context" | "marked", string[]> {
  const lines = String(git.blob(git.entry(head, comment.path)?.sha ?? "")).split("\n");
  const first = (comment.original_start_line ?? comment.original_line) - 1;
  return {
    context: lines.slice(Math.max(0, first - CONTEXT_LINES), first),
    marked: lines.slice(first, comment.original_line),
  };
}

/** Links lose their addresses, which have the stand-in's port. */
function rendered(markdown: string, replaced: readonly string[]): string {
  const code = ({ text, lang }: Tokens.Code): string => {
    const lines = text.split("\n");
    return lang === "suggestion"
      ? `<p>Suggested change</p>${diff([...replaced.map((line) => `-${line}`), ...lines.map((line) => `+${line}`)])}`
      : diff(lines);
  };
  return new Marked({ renderer: { code } })
    .parse(markdown, { async: false })
    .replaceAll(/<a href="[^"]*"/g, "<a")
    .replaceAll(/<!--.*?-->/gs, "");
}

function diff(lines: readonly string[]): string {
  const classOf = (line: string): string => ({ "+": "added", "-": "removed" })[line.charAt(0)] ?? "";
  return `<pre>${lines.map((line) => `<div class="${classOf(line)}">${escaped(line)}</div>`).join("")}</pre>`;
}

function escaped(text: string): string {
  return text.replaceAll(/[&<>]/g, (special) => `&#${special.charCodeAt(0)};`);
}
