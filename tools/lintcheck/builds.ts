// Runs one build of impl-review on a folder. It relies only on the JSON report of version 1, which every release has.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { z } from "zod";

const jsonReport = z.object({
  version: z.literal(1),
  findings: z.array(
    z.object({
      rule: z.string(),
      level: z.enum(["error", "warning", "note"]),
      item: z.string(),
      path: z.string(),
      line: z.number(),
      message: z.string(),
    }),
  ),
  skipped: z.array(z.object({ path: z.string(), reason: z.string() })),
});

export type Report = z.infer<typeof jsonReport>;
export type Finding = Report["findings"][number];

/** Takes the folder of a built checkout or an installed package, and gives the script of its command. */
export function commandOf(build: string): string {
  const script = join(build, "dist/cli/main.js");
  if (!existsSync(script)) {
    throw new Error(`${build} holds no build of impl-review; run \`npm ci\` there`);
  }
  return script;
}

export function reviewAll(script: string, folder: string): Report {
  const { status, signal, stdout, stderr } = spawnSync(
    process.execPath,
    [script, "check", "--all", "--format", "json"],
    {
      cwd: folder,
      // A repository around the temporary folder must not lend its configuration.
      env: { ...process.env, GIT_CEILING_DIRECTORIES: dirname(folder) },
      encoding: "utf8",
      maxBuffer: 2 ** 30,
    },
  );
  // Exit code 1 is a review that was done and failed the gate, or Node's own for a crash.
  if ((status !== 0 && status !== 1) || !stdout) {
    throw new Error(`${script} ended with ${signal ?? `exit code ${status}`}: ${stderr.trim()}`);
  }
  return jsonReport.parse(JSON.parse(stdout));
}
