#!/usr/bin/env node
// The command of the `impl-review-light` hook. For a Node hook, pre-commit installs all of a package's dependencies,
// the server's too. A script hook is only cloned, so this one installs the light set when it first runs.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const inClone = (path) => new URL(`../${path}`, import.meta.url);
const command = inClone("dist/cli/main.js");

// The build writes the command last, so a first run that was interrupted starts again.
if (!existsSync(command) || !existsSync(inClone("node_modules"))) {
  try {
    execSync("node tools/install-light.js && node --import tsx tools/bundle.ts", {
      cwd: inClone(""),
      stdio: "pipe",
    });
  } catch (error) {
    process.stderr.write(
      `error: could not install impl-review; it needs npm and its registry\n${error.stderr}`,
    );
    process.exit(2);
  }
}
await import(command.href);
