// npm's `prepare` script: builds the package, also where npm has left out the development dependencies.
// This is JavaScript because nothing that could run TypeScript is there yet.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const run = (command) => execSync(command, { stdio: "inherit" });

// A global installation from git, as pre-commit makes, builds in a scratch clone with nothing installed. Nothing
// imports a global package, so it needs no type declarations, and no compiler for them.
if (process.env.npm_config_global === "true" && !existsSync("node_modules/typescript")) {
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
