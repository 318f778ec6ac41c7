// Uses the copy of the package that is installed in the given folder. Throws if any part does not work.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { packageVersion } from "../src/package.js";
import { freePort } from "./app-process.js";
import { StandIn } from "./stand-in/index.js";

const cwd = resolve(process.argv[2] ?? ".");
const bin = join(cwd, "node_modules/.bin/impl-review");
const source = "pub struct Job { tries: u32 }\nimpl Job {\n    pub fn tries(self) -> u32 { self.tries }\n}\n";

function run(command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, encoding: "utf8" });
}

async function untilHealthy(url: string): Promise<void> {
  for (let tries = 0; tries < 300; tries++) {
    if ((await fetch(url).catch(() => undefined))?.ok) {
      return;
    }
    await setTimeout(100);
  }
  throw new Error("the server did not start");
}

async function reviewThroughServer(github: StandIn): Promise<void> {
  const port = await freePort();
  const env = { PATH: process.env.PATH, ...github.appEnv, HOST: "127.0.0.1", PORT: String(port) };
  const server = spawn(bin, ["serve"], { cwd, env, stdio: "inherit" });
  const exited = once(server, "exit");
  try {
    await untilHealthy(`http://127.0.0.1:${port}/healthz`);
    github.webhooks.url = `http://127.0.0.1:${port}/api/github/webhooks`;
    const pull = github
      .createRepository("acme/jobs", { "src/lib.rs": "" })
      .openPull({ "src/lib.rs": source });
    await pull.deliver("opened");
    assert.equal((await pull.completedCheck()).conclusion, "success");
    assert.match(pull.comments.map(({ body }) => body).join(), /consuming-receiver/);
  } finally {
    server.kill();
  }
  assert.deepEqual(await exited, [0, null]);
}

mkdirSync(join(cwd, "sample"));
writeFileSync(join(cwd, "sample/lib.rs"), source);
assert.equal(run(bin, "--version").trim(), packageVersion());
assert.match(run(bin, "check", "sample", "--all"), /warning\[consuming-receiver\]/);
assert.match(run(bin, "explain", "missing-new"), /^missing-new\n=/);
assert.match(run("node", "--eval", "import('impl-review').then(console.log)"), /review: \[\w*Function/);

const github = await StandIn.start();
await reviewThroughServer(github).finally(() => github.stop());
console.log("check, explain, serve and the exports work");
