// Draws what `check` prints for the sample pull request as docs/check.svg, which the README shows.
// Run it after `npm run build`, with `npm run generate:picture`. A test notices when the picture is out of date.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const COLUMNS = 112;
const [CHARACTER_WIDTH, LINE_HEIGHT, MARGIN] = [7.9, 18, 16];
const FOREGROUND = "#d0d7de";
const COLOURS = new Map([
  ["31", "#ff7b72"],
  ["32", "#7ee787"],
  ["33", "#e3b341"],
  ["34", "#79c0ff"],
  ["36", "#56d4dd"],
  ["39", FOREGROUND],
]);

interface Cell {
  character: string;
  style: string;
}

function checkSample(): string {
  const folder = mkdtempSync(join(tmpdir(), "impl-review-picture-"));
  // Fixed dates, and nobody's own git settings, keep the commit's hash the same from run to run.
  const date = "2026-01-01T00:00:00Z";
  const env = { PATH: process.env.PATH, FORCE_COLOR: "1", GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date };
  const git = (...words: string[]): unknown =>
    execFileSync("git", ["-c", "user.name=sample", "-c", "user.email=sample@example.com", ...words], {
      cwd: folder,
      env,
    });
  try {
    cpSync("fixtures/retry-policy/base", folder, { recursive: true });
    git("init", "-q", "-b", "main");
    git("add", "-A");
    git("commit", "-qm", "base");
    cpSync("fixtures/retry-policy/change", folder, { recursive: true });
    const run = spawnSync("node", [resolve("dist/cli/main.js"), "check"], {
      cwd: folder,
      encoding: "utf8",
      env,
    });
    if (run.status !== 0 && run.status !== 1) {
      throw new Error(`check exited ${run.status}: ${run.stderr}`);
    }
    return `$ impl-review check\n${run.stdout.trimEnd()}`;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Applies the escape codes, and breaks long lines between words. */
function rowsOf(output: string): Cell[][] {
  const rows: Cell[][] = [[]];
  let [colour, isBold] = [FOREGROUND, false];
  // eslint-disable-next-line no-control-regex
  for (const [character, code] of output.matchAll(/\x1b\[(\d+)m|[^]/gu)) {
    const row = rows.at(-1) ?? [];
    if (code !== undefined) {
      colour = COLOURS.get(code) ?? colour;
      isBold = code === "1" || (isBold && code !== "22");
    } else if (character === "\n") {
      rows.push([]);
    } else if (
      row.push({ character, style: `fill="${colour}"${isBold ? ' font-weight="bold"' : ""}` }) > COLUMNS
    ) {
      rows.push(row.splice(row.findLastIndex((cell) => cell.character === " ") + 1));
    }
  }
  return rows;
}

function textElement(row: readonly Cell[], index: number): string {
  const spans = row.map(({ character, style }, at) => {
    const open = row[at - 1]?.style === style ? "" : `<tspan ${style}>`;
    const close = row[at + 1]?.style === style ? "" : "</tspan>";
    return open + character.replace(/[&<>]/, (special) => `&#${special.charCodeAt(0)};`) + close;
  });
  return `<text x="${MARGIN}" y="${MARGIN + LINE_HEIGHT * (index + 1) - 5}" xml:space="preserve">${spans.join("")}</text>`;
}

const rows = rowsOf(checkSample());
const size = `width="${Math.ceil(COLUMNS * CHARACTER_WIDTH) + 2 * MARGIN}" height="${rows.length * LINE_HEIGHT + 2 * MARGIN}"`;
const picture = [
  `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="ui-monospace, Menlo, Consolas, monospace" font-size="13">`,
  `<rect ${size} rx="8" fill="#161b22"/>`,
  ...rows.map(textElement),
  "</svg>\n",
];
writeFileSync(process.argv[2] ?? "docs/check.svg", picture.join("\n"));
