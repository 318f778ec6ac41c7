// npm's `prepare` script: builds the package, also where npm has left out the development dependencies.
// This is JavaScript because nothing that could run TypeScript is there yet.
import { execSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";

const run = (command) => execSync(command, { stdio: "inherit" });

// Nothing imports a global package, or the one in pre-commit's `node_env`, so these need no type declarations.
const isCommandOnly =
  process.env.npm_config_global === "true" || /node_env-[^\\/]*$/.test(process.env.NODE_VIRTUAL_ENV ?? "");

// Declarations of files that are gone must not be published.
rmSync("dist", { recursive: true, force: true });
if (isCommandOnly) {
  if (!existsSync("node_modules/tsx")) {
    run("node tools/install-light.js");
  }
  run("tsx tools/bundle.ts");
} else {
  if (!existsSync("node_modules/typescript")) {
    run("npm ci --global=false --prefix=. --include=dev --ignore-scripts");
  }
  run("tsx tools/bundle.ts");
  run("tsc -p tsconfig.build.json");
}
