import { existsSync, readFileSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { configPaths } from "../review/config-paths.js";
import { type Config, defaultConfig } from "../review/config.js";
import { CommandError } from "./failure.js";

/** Reads the chosen file, or else the one that the project at `root` may have. */
export async function loadConfig(root: string, chosen: string | undefined): Promise<Config> {
  const file = chosen ?? configPaths.map((path) => relative(".", join(root, path))).find(existsSync);
  if (file === undefined) {
    return defaultConfig;
  }
  if (statSync(file, { throwIfNoEntry: false })?.isDirectory() !== false) {
    throw new CommandError(
      `there is no configuration file \`${file}\``,
      "give --config the path of a YAML file, from the current folder",
    );
  }

  const { parseConfig } = await import("../review/config-file.js");
  const parsed = parseConfig(readFileSync(file));
  if ("config" in parsed) {
    return parsed.config;
  }
  throw new CommandError(
    "the configuration is not valid",
    undefined,
    parsed.problems.map(({ line, message }) => `${file}:${line}: ${message}`),
  );
}
