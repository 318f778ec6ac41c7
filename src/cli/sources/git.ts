import {
  type ChildProcessWithoutNullStreams,
  spawn,
  type SpawnOptionsWithoutStdio,
  spawnSync,
} from "node:child_process";
import { dirname } from "node:path";
import { CommandError } from "../failure.js";

/** Where git runs, and with which environment. */
export interface GitContext {
  root: string;
  env: NodeJS.ProcessEnv;
}

export type GitArguments = readonly [string, ...string[]];

export class GitError extends CommandError {
  constructor(
    command: string,
    readonly stderr: string,
  ) {
    super(`\`git ${command}\` failed`, undefined, stderr.split("\n").filter(Boolean));
  }
}

/**
 * Git is sent to the repository with `-C`, and not started in it: Windows would look for the program there first.
 * Messages in English can be recognised, and the literal setting would disable our own patterns.
 */
function invocation({ root, env }: GitContext, args: GitArguments): [string[], SpawnOptionsWithoutStdio] {
  return [
    ["-C", root, ...args],
    {
      cwd: dirname(process.execPath),
      env: { ...env, LC_ALL: "C", GIT_LITERAL_PATHSPECS: "0" },
      windowsHide: true,
    },
  ];
}

/** Runs git while this thread waits, and gives its standard output, or nothing if it fails in any way. */
export function tryGitNow(context: GitContext, args: GitArguments, input: string): Buffer | undefined {
  const [allArgs, options] = invocation(context, args);
  const { status, stdout } = spawnSync("git", allArgs, { ...options, input, maxBuffer: 2 ** 28 });
  return status === 0 ? stdout : undefined;
}

/** `onEnd` is called with nothing if git succeeded. */
export function startGit(
  context: GitContext,
  args: GitArguments,
  onEnd: (error?: CommandError) => void,
): ChildProcessWithoutNullStreams {
  const child = spawn("git", ...invocation(context, args));
  const stderr: Buffer[] = [];
  child.stderr.on("data", (chunk: Buffer) => stderr.push(chunk));
  child.on("error", (error) => {
    const help = "install git; only `check --all` works without it";
    onEnd(new CommandError(`could not run git: ${error.message}`, help));
  });
  child.on("close", (status) => {
    onEnd(status === 0 ? undefined : new GitError(args[0], Buffer.concat(stderr).toString()));
  });
  // If git ends before it has read its input, its status says why.
  child.stdin.on("error", () => {});
  return child;
}

/** Runs git and gives its standard output. */
export function git(context: GitContext, args: GitArguments): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const stdout: Buffer[] = [];
    const child = startGit(context, args, (error) =>
      error ? reject(error) : resolve(Buffer.concat(stdout)),
    );
    child.stdout.on("data", (chunk: Buffer) => stdout.push(chunk));
    child.stdin.end();
  });
}

/** Runs git and splits its output into lines, or into entries if it was given `-z`. */
export async function gitRecords(context: GitContext, args: GitArguments): Promise<string[]> {
  const output = await git(context, args);
  return output
    .toString()
    .split(args.includes("-z") ? "\0" : "\n")
    .slice(0, -1);
}

/** For a question to which git may have no answer. Any other failure, such as a missing git, still rejects. */
export async function unlessGitFails<Answer>(answer: Promise<Answer>): Promise<Answer | undefined> {
  try {
    return await answer;
  } catch (error) {
    if (error instanceof GitError) {
      return undefined;
    }
    throw error;
  }
}

export function isRegularFileMode(mode: string): boolean {
  return mode.startsWith("100");
}
