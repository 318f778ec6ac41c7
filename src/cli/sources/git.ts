import { spawn } from "node:child_process";
import { CommandError } from "../failure.js";

export class GitError extends CommandError {
  constructor(
    command: string,
    readonly stderr: string,
  ) {
    super(`\`git ${command}\` failed`, undefined, stderr.split("\n").filter(Boolean));
  }
}

/** Runs git and gives its standard output. */
export function git(cwd: string, args: readonly [string, ...string[]], input = ""): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Messages in English can be recognised, and the literal setting would disable our own patterns.
    const env = { ...process.env, LC_ALL: "C", GIT_LITERAL_PATHSPECS: "0" };
    const child = spawn("git", args, { cwd, env });
    const stdout: Buffer[] = [];
    const stderr: Buffer[] = [];
    child.stdout.on("data", (chunk: Buffer) => stdout.push(chunk));
    child.stderr.on("data", (chunk: Buffer) => stderr.push(chunk));
    child.on("error", (error) => {
      const help = "install git, or add --all to review all code without it";
      reject(new CommandError(`could not run git: ${error.message}`, help));
    });
    child.on("close", (status) => {
      if (status === 0) {
        resolve(Buffer.concat(stdout));
      } else {
        reject(new GitError(args[0], Buffer.concat(stderr).toString()));
      }
    });
    // If git ends before it has read its input, its status says why.
    child.stdin.on("error", () => {}).end(input);
  });
}

/** Runs git and splits its output into lines, or into entries if it was given `-z`. */
export async function gitRecords(cwd: string, args: readonly [string, ...string[]]): Promise<string[]> {
  const output = await git(cwd, args);
  return output
    .toString()
    .split(args.includes("-z") ? "\0" : "\n")
    .slice(0, -1);
}

export function isRegularFileMode(mode: string): boolean {
  return mode.startsWith("100");
}
