import colors from "picocolors";
import type { CheckRun, Comment, Pull } from "../stand-in/index.js";

const CONTEXT_LINES = 2;

export function renderReview(pull: Pull): string {
  const [review] = pull.reviews;
  if (!review) {
    return heading("No review: there was nothing to comment on");
  }
  const comments = pull.comments.map(
    (comment) =>
      `${colors.cyan(`${comment.path}:${comment.original_line}`)}\n${excerpt(pull, comment)}\n${boxed(comment.body)}`,
  );
  return [heading(`Review by ${review.user.login}`), readable(review.body), ...comments].join("\n\n");
}

export function renderCheck({ name, conclusion, output, annotations }: CheckRun): string {
  const paint = conclusion === "success" ? colors.green : colors.red;
  return [
    heading(`Check run ${name}: ${paint(conclusion)} (${output.title})`),
    boxed(output.summary ?? ""),
    ...annotations.map(
      ({ path, start_line, title, message }) =>
        `${colors.cyan(`${path}:${start_line}`)} ${title}\n${boxed(message)}`,
    ),
  ].join("\n\n");
}

function excerpt(
  { repository: { git }, head }: Pull,
  { path, original_line, original_start_line }: Comment,
): string {
  const lines = String(git.blob(git.entry(head, path)?.sha ?? "")).split(/\r?\n/);
  const first = Math.max((original_start_line ?? original_line) - CONTEXT_LINES, 1);
  return lines
    .slice(first - 1, original_line)
    .map((line, index) => `${colors.dim(String(first + index).padStart(4))}  ${line}`)
    .join("\n");
}

function heading(text: string): string {
  return colors.bold(`━━ ${text}`);
}

function boxed(markdown: string): string {
  return readable(markdown).replace(/^/gm, colors.dim("   │ "));
}

/** Roughly what GitHub shows: no markers, links by their text, and folded parts closed. */
function readable(markdown: string): string {
  return markdown
    .replace(/^<!--.*-->\s*/, "")
    .replace(/<details><summary>(.*?)<\/summary>[^]*?<\/details>/g, (_, title: string) =>
      colors.dim(`▸ ${title.replace(/<\/?\w+>/g, "")}`),
    )
    .replaceAll("<br>", "\n  ")
    .replace(/\[(`.*?`)\]\(http\S+?\)/g, "$1")
    .replace(/\*\*(.+?)\*\*|^### (.+)/gm, (_, strong?: string, title?: string) =>
      colors.bold(strong ?? title),
    );
}
