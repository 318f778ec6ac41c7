// The configuration of a local command: a file on disk, and the flags that override it. The parser is loaded only if
// there is a file.

import { existsSync, readFileSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { configPaths } from "../review/config-paths.js";
import { type Config, defaultConfig, withoutUndefined } from "../review/config.js";
import type { Report } from "../review/report.js";
import { CommandError } from "./failure.js";
import type { Repository } from "./sources/repository.js";
import { warn } from "./terminal.js";

export interface ConfigOptions {
  config?: string;
  failOn?: Config["failOn"];
  strict?: boolean;
}

interface LocalConfigFile {
  name: string;
  content: Uint8Array;
}

/** Reads the chosen file, or else the one that the project at `root` may have, and applies the flags. */
export function loadConfig(root: string, options: ConfigOptions): Promise<Config> {
  const name = options.config ?? configPaths.map((path) => relative(".", join(root, path))).find(existsSync);
  return configFrom(name === undefined ? undefined : readConfigFile(name), options);
}

/** The same for a repository that may be bare, where the file is that of the commit `tip`. */
export async function loadConfigAt(
  repository: Repository,
  tip: string,
  options: ConfigOptions,
): Promise<Config> {
  if (repository.hasWorkTree || options.config !== undefined) {
    return loadConfig(repository.root, options);
  }
  const contents = await repository.blobs.read(configPaths.map((name) => `${tip}:${name}`));
  const [file] = configPaths.flatMap((name, index) => {
    const content = contents[index];
    return content ? [{ name, content }] : [];
  });
  return configFrom(file, options);
}

/** A file that --config names is read wherever it lies. */
export function warnOfMisplacedConfigs(
  report: Pick<Report, "misplacedConfigs">,
  { config }: ConfigOptions,
): void {
  for (const { path, message } of config === undefined ? (report.misplacedConfigs ?? []) : []) {
    warn(`\`${path}\`: ${message}`);
  }
}

async function configFrom(
  file: LocalConfigFile | undefined,
  { failOn, strict }: ConfigOptions,
): Promise<Config> {
  return {
    ...(file ? await parse(file) : defaultConfig),
    ...withoutUndefined<Partial<Config>>({ failOn, strict }),
  };
}

function readConfigFile(name: string): LocalConfigFile {
  if (statSync(name, { throwIfNoEntry: false })?.isDirectory() !== false) {
    throw new CommandError(
      `there is no configuration file \`${name}\``,
      "give --config the path of a YAML file, from the current folder",
    );
  }
  return { name, content: readFileSync(name) };
}

async function parse({ name, content }: LocalConfigFile): Promise<Config> {
  const { parseConfig } = await import("../review/config-file.js");
  const parsed = parseConfig(content);
  if ("config" in parsed) {
    return parsed.config;
  }
  throw new CommandError(
    "the configuration is not valid",
    undefined,
    parsed.problems.map(({ line, message }) => `${name}:${line}: ${message}`),
  );
}
