// Finds the configuration that governs a change, and validates the one that the change proposes.
import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { configPaths, parseConfig, type ConfigProblem } from "../../review/config-file.js";
import { defaultConfig, type Config } from "../../review/config.js";
import { ReviewError } from "../../review/review-error.js";
import { unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { rememberJson, type ScopedCache } from "../blob-cache.js";
import { quote } from "../text/markdown.js";

export type LocatedProblem = ConfigProblem & { path: string };

interface StoredConfig {
  path: string;
  /** It is a symlink, so an edit to another file can change it. */
  isLink: boolean;
  /** GitHub withholds the content of a large file. */
  content: { kind: "given"; base64: string } | { kind: "too-large" };
}

/** The file that governs a change. */
export interface ConfigFile extends StoredConfig {
  /** Where it is, as part of a sentence. */
  origin: string;
}

export interface ConfigChange {
  mergeBase: string;
  headSha: string;
  /** Those that the change is known to touch. */
  paths: readonly string[];
}

export interface SettledConfig {
  config: Config;
  /** Those of the version that the change proposes. */
  problems: LocatedProblem[];
  notices: string[];
}

export class InvalidConfigError extends ReviewError {
  readonly summary: string;
  readonly details: string[];

  constructor({ path, origin }: ConfigFile, problems: ConfigProblem[]) {
    const summary = `${quote(path)} ${origin} is invalid. A pull request that repairs it can pass.`;
    const details = problems.map((problem) => describeProblem({ path, ...problem }));
    super([summary, ...details].join("\n"));
    this.summary = summary;
    this.details = details;
  }
}

const ABSENCE_TRUSTED_MS = 5 * 60_000;
const TOO_LARGE = { problems: [{ line: 1, message: "the file is too large" }] };
const contentsSchema = z.union([
  z.object({ path: z.string().optional(), content: z.string(), encoding: z.string().default("base64") }),
  // A folder, a submodule or a dangling link.
  z
    .union([z.array(z.unknown()), z.object({ type: z.enum(["submodule", "symlink"]) })])
    .transform(() => undefined),
]);

export interface ConfigSearch {
  baseRef: string;
  baseTip?: string;
  pullNumber?: number;
  /** A Re-run, which trusts nothing that can have changed. */
  force?: boolean;
}

/** Looks on the base branch, then in the owner's `.github` repository. Never at the head, which could loosen its gate. */
export async function findConfigFile(
  api: RepositoryApi,
  cache: ScopedCache,
  search: ConfigSearch,
): Promise<ConfigFile | undefined> {
  const { baseRef, baseTip } = search;
  const [own] = await (baseTip ? configsAtCommit(api, cache, baseTip) : readConfigs(api, baseRef));
  if (own || api.fullName.endsWith("/.github")) {
    return own && { ...own, origin: "on the base branch" };
  }
  return ownersConfigFile(api.sibling(".github"), cache, search);
}

/** Most owners have none, so pushes in quick succession to one pull request do not ask again. */
async function ownersConfigFile(
  api: RepositoryApi,
  cache: ScopedCache,
  { pullNumber, force }: ConfigSearch,
): Promise<ConfigFile | undefined> {
  const key = `owner-has-no-config-until:${pullNumber}`;
  if (pullNumber && !force && Date.now() < Number(new TextDecoder().decode(cache.get(key)))) {
    return undefined;
  }
  const [file] = (await unlessRefused(readConfigs(api), 403, 409)) ?? [];
  cache.set(key, Buffer.from(String(file ? 0 : Date.now() + ABSENCE_TRUSTED_MS)));
  return file && { ...file, origin: `in ${quote(api.fullName)}` };
}

function configsAtCommit(api: RepositoryApi, cache: ScopedCache, sha: string): Promise<StoredConfig[]> {
  return rememberJson(cache, `configs:${sha}`, () => readConfigs(api, sha));
}

/** In order of precedence. Unlike a tree, this call follows a symlink. */
async function readConfigs(api: RepositoryApi, ref?: string): Promise<StoredConfig[]> {
  const answers = await Promise.all(
    configPaths.map(async (path): Promise<StoredConfig[]> => {
      const file = await api.readIfExists(`/contents/${path}`, ref ? { ref } : {}, contentsSchema);
      if (!file) {
        return [];
      }
      const content: StoredConfig["content"] =
        file.encoding === "base64" ? { kind: "given", base64: file.content } : { kind: "too-large" };
      return [{ path, isLink: (file.path ?? path) !== path, content }];
    }),
  );
  return answers.flat();
}

/** Decides what the review runs with, and validates the version that the change proposes. */
export async function settleConfig(
  api: RepositoryApi,
  cache: ScopedCache,
  file: ConfigFile | undefined,
  change: ConfigChange,
): Promise<SettledConfig> {
  const parsed = file ? parse(file) : { config: defaultConfig };
  const mayBeEdited =
    file?.isLink || "problems" in parsed || change.paths.some((path) => configPaths.includes(path));
  const proposed = mayBeEdited ? await proposedConfigs(api, cache, change) : undefined;
  const problems = (proposed ?? []).flatMap((each) => {
    const result = parse(each);
    return "problems" in result ? result.problems.map((problem) => ({ path: each.path, ...problem })) : [];
  });
  const notices =
    proposed && problems.length === 0
      ? ["The configuration that this change proposes is valid. It applies to the changes that build on it."]
      : problems.map(describeProblem);
  if (file && "problems" in parsed) {
    if (!proposed) {
      throw new InvalidConfigError(file, parsed.problems);
    }
    notices.push(`${quote(file.path)} ${file.origin} is invalid, so this review used the defaults.`);
  }
  return { config: "config" in parsed ? parsed.config : defaultConfig, problems, notices };
}

/** The files that the change adds or edits. None if it only deletes one, and `undefined` if it leaves them alone. */
async function proposedConfigs(
  api: RepositoryApi,
  cache: ScopedCache,
  { mergeBase, headSha }: ConfigChange,
): Promise<StoredConfig[] | undefined> {
  const [before, after] = await Promise.all([
    configsAtCommit(api, cache, mergeBase),
    configsAtCommit(api, cache, headSha),
  ]);
  const edited = after.filter((file) => !before.some((earlier) => isDeepStrictEqual(earlier, file)));
  return edited.length > 0 || after.length < before.length ? edited : undefined;
}

function parse({ content }: StoredConfig): ReturnType<typeof parseConfig> {
  return content.kind === "given" ? parseConfig(Buffer.from(content.base64, "base64")) : TOO_LARGE;
}

function describeProblem({ path, line, message }: LocatedProblem): string {
  return `${quote(path)}, line ${line}: ${message}`;
}
