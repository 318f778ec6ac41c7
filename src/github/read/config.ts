import { z } from "zod";
import { configPaths, parseConfig, type ConfigProblem } from "../../review/config-file.js";
import { defaultConfig, type Config } from "../../review/config.js";
import { limits } from "../../review/limits.js";
import { ReviewError } from "../../review/review-error.js";
import { unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { rememberJson, type ScopedCache } from "../blob-cache.js";
import { quote } from "../text/markdown.js";
import { changedPaths, type Snapshots } from "./snapshots.js";

export type LocatedProblem = ConfigProblem & { path: string };

/** The file that governs a change. */
export interface ConfigFile {
  path: string;
  /** Where it is, as part of a sentence. */
  origin: string;
  /** GitHub withholds the content of a large file. */
  content: { kind: "given"; base64: string } | { kind: "too-large" };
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
  z.object({ content: z.string(), encoding: z.string().default("base64") }),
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
  const onBase = (): Promise<ConfigFile | null> =>
    firstConfigFile(api, "on the base branch", baseTip ?? baseRef);
  const own = await (baseTip ? rememberJson(cache, `config:${baseTip}`, onBase) : onBase());
  if (own || api.fullName.endsWith("/.github")) {
    return own ?? undefined;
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
  const file = await unlessRefused(firstConfigFile(api, `in ${quote(api.fullName)}`), 403, 409);
  cache.set(key, Buffer.from(String(file ? 0 : Date.now() + ABSENCE_TRUSTED_MS)));
  return file ?? undefined;
}

async function firstConfigFile(api: RepositoryApi, origin: string, ref?: string): Promise<ConfigFile | null> {
  const answers = await Promise.all(
    configPaths.map(async (path) => {
      const file = await api.readIfExists(`/contents/${path}`, ref ? { ref } : {}, contentsSchema);
      if (!file) {
        return undefined;
      }
      const content: ConfigFile["content"] =
        file.encoding === "base64" ? { kind: "given", base64: file.content } : { kind: "too-large" };
      return { path, origin, content };
    }),
  );
  return answers.find(Boolean) ?? null;
}

/** Decides what the review runs with, and validates the version that the change proposes. */
export async function settleConfig(
  file: ConfigFile | undefined,
  snapshots: Snapshots,
): Promise<SettledConfig> {
  const edited = changedPaths(snapshots).filter((path) => configPaths.includes(path));
  const problems = (await Promise.all(edited.map((path) => problemsAtHead(snapshots, path)))).flat();
  const isValidEdit = edited.length > 0 && problems.length === 0;
  const notices = isValidEdit
    ? ["The configuration that this change proposes is valid. It takes effect once it is merged."]
    : problems.map(describeProblem);
  if (!file) {
    return { config: defaultConfig, problems, notices };
  }

  const { content } = file;
  const parsed = content.kind === "given" ? parseConfig(Buffer.from(content.base64, "base64")) : TOO_LARGE;
  if ("config" in parsed) {
    return { config: parsed.config, problems, notices };
  }
  if (edited.length === 0) {
    throw new InvalidConfigError(file, parsed.problems);
  }
  notices.push(`${quote(file.path)} ${file.origin} is invalid, so this review used the defaults.`);
  return { config: defaultConfig, problems, notices };
}

async function problemsAtHead({ head }: Snapshots, path: string): Promise<LocatedProblem[]> {
  const file = head.files.get(path);
  if (!file) {
    return [];
  }
  const content = (file.size ?? 0) > limits.fileBytes ? undefined : (await head.read([path])).get(path);
  const parsed = content ? parseConfig(content) : TOO_LARGE;
  return "problems" in parsed ? parsed.problems.map((problem) => ({ path, ...problem })) : [];
}

function describeProblem({ path, line, message }: LocatedProblem): string {
  return `${quote(path)}, line ${line}: ${message}`;
}
