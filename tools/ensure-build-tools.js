// npm runs `prepare` without the development dependencies in a global install from git, and under
// NODE_ENV=production. This is JavaScript because nothing that could run TypeScript is there yet.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/tsx")) {
  execSync("npm ci --global=false --prefix=. --include=dev --ignore-scripts", { stdio: "inherit" });
}
