// Makes the README's picture, docs/pull-request.png. It needs `chromium` on the PATH, or a browser like it in $CHROMIUM.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { samplePage, WIDTH } from "./page.js";
import { stamped } from "./stamp.js";

const TELLS_HEIGHT = "<script>document.title = document.body.offsetHeight</script>";

const page = await samplePage();
const folder = mkdtempSync(join(tmpdir(), "impl-review-picture-"));
const [source, picture] = [join(folder, "page.html"), join(folder, "page.png")];

function browse(height: number, action: string): string {
  const flags = [
    ...[
      "--headless",
      "--disable-gpu",
      "--no-first-run",
      "--hide-scrollbars",
      "--force-device-scale-factor=1.5",
    ],
    ...["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
    ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    ...[`--user-data-dir=${join(folder, "profile")}`, `--window-size=${WIDTH},${height}`, action],
  ];
  return execFileSync(process.env.CHROMIUM ?? "chromium", [...flags, pathToFileURL(source).href], {
    encoding: "utf8",
    stdio: "pipe",
  });
}

try {
  writeFileSync(source, page + TELLS_HEIGHT);
  const height = Number(/<title>(\d+)/.exec(browse(WIDTH, "--dump-dom"))?.[1]);
  browse(height, `--screenshot=${picture}`);
  writeFileSync("docs/pull-request.png", stamped(readFileSync(picture), page));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
