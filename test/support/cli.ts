import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { text } from "node:stream/consumers";

export const bin = resolve("dist/cli/main.js");

/** Nothing of the developer's own: no token, no git settings, no colour. */
const cleanEnv = {
  PATH: process.env.PATH,
  // Git knows this name on Windows too.
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "Test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "Test",
  GIT_COMMITTER_EMAIL: "test@example.com",
};

export const manifest = '[package]\nname = "jobs"\nversion = "0.1.0"\nedition = "2021"\n';

/** A type with a constructor and one getter, on line 11, which draws a warning if it takes `self`. */
export function typeWithGetter(name, receiver = "self") {
  return `pub struct ${name} {
    tries: u32,
}

impl ${name} {
    pub fn new() -> Self {
        Self { tries: 0 }
    }

    #[must_use]
    pub fn tries(${receiver}) -> u32 {
        self.tries
    }
}
`;
}

export function start(command, args, { cwd = ".", env = {} } = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...cleanEnv, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const finished = Promise.all([once(child, "close"), text(child.stdout), text(child.stderr)]).then(
    ([[status], stdout, stderr]) => ({ status, stdout, stderr }),
  );
  return { child, finished };
}

export function cli(args, options?) {
  return start(process.execPath, [bin, ...args], options).finished;
}

const folders = [];
afterAll(() => folders.forEach((path) => rmSync(path, { recursive: true, force: true })));

/** A scratch folder to run the built CLI in. */
export class Project {
  path = realpathSync(mkdtempSync(join(tmpdir(), "impl-review-")));

  constructor(files = {}) {
    folders.push(this.path);
    this.write(files);
  }

  /** A crate committed to `main`, with the branch `change` checked out. */
  static onBranch(files) {
    const project = new Project();
    project.git("init", "--initial-branch=main");
    project.commit({ "Cargo.toml": manifest, ...files });
    project.git("checkout", "-b", "change");
    return project;
  }

  clone(...flags) {
    const copy = new Project();
    copy.git("clone", ...flags, `file://${this.path}`, ".");
    return copy;
  }

  file(name) {
    return join(this.path, name);
  }

  read(name) {
    return readFileSync(this.file(name), "utf8");
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.file(name)), { recursive: true });
      writeFileSync(this.file(name), content);
    }
    return this;
  }

  git(...args) {
    return execFileSync("git", args, { cwd: this.path, env: cleanEnv, encoding: "utf8", stdio: "pipe" });
  }

  commit(files, subject = "Change") {
    this.write(files).git("add", "--all");
    this.git("commit", `--message=${subject}`);
    return this;
  }

  check(args = [], env = {}) {
    return cli(["check", ...args], { cwd: this.path, env });
  }

  async report(...args) {
    const { stdout, stderr } = await this.check([...args, "--format", "json"]);
    expect(stderr).toBe("");
    return JSON.parse(stdout);
  }

  /** Each finding as "path item". */
  async found(...args) {
    return (await this.report(...args)).findings.map(({ path, item }) => `${path} ${item}`);
  }
}

/** What a run that could not review must look like. */
export function refusal(cause) {
  return { status: 2, stdout: "", stderr: expect.stringMatching(cause) };
}

/** Callers can build it by a literal, so its missing constructor is a warning only under `strict`. */
export const plainStruct =
  "pub struct Point { pub x: u8 }\nimpl Point { pub fn x(&self) -> u8 { self.x } }\n";
