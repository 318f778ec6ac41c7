import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseEnv } from "node:util";
import { type Logger, run } from "probot";
import { packageFile } from "../package.js";

/** Serves Probot's registration page, which saves the new App's credentials to `.env`. */
export async function startRegistration(log: Logger): Promise<{ close(): Promise<void> }> {
  const envFile = resolve(".env");
  const server = await run(() => undefined, { log, updateEnv: (values) => saveEnv(envFile, values) });
  // Probot looks for the manifest in the working folder, which has none when the package is installed.
  if (!existsSync("app.yml")) {
    process.chdir(fileURLToPath(packageFile("")));
  }
  return { close: () => server.stop() };
}

/** Probot's own would follow the change of folder, and leave the key readable by everyone. */
function saveEnv(file: string, values: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const before = existsSync(file) ? `${readFileSync(file, "utf8")}\n` : "";
  // Appended, so that what the user wrote stays as it is. The last line for a name counts.
  const added = Object.entries(values).map(
    ([name, value]) => `${name}=${String(value).replace(/\r?\n/g, "\\n")}\n`,
  );
  writeFileSync(file, before + added.join(""), { mode: 0o600 });
  chmodSync(file, 0o600);
  return Object.assign(process.env, parseEnv(added.join("")));
}
