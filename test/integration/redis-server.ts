import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort } from "../../tools/app-process.js";

/** A real Redis on a free loopback port. Unless it is `persistent`, it comes back from a kill empty. */
export async function startRedis({ persistent = false } = {}) {
  const port = await freePort();
  const dir = mkdtempSync(join(tmpdir(), "impl-review-redis-"));
  const settings = { port, dir, bind: "127.0.0.1", save: "", appendonly: persistent ? "yes" : "no" };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  let child, exited;
  const redis = {
    url: `redis://127.0.0.1:${port}`,
    start: () =>
      new Promise((resolve, reject) => {
        child = spawn("redis-server", args, { stdio: ["ignore", "pipe", "inherit"] });
        child.stdout.on("data", (text) => String(text).includes("Ready to accept") && resolve(redis));
        exited = once(child, "exit").then(
          () => reject(new Error("redis-server exited")),
          (cause) => reject(new Error("These tests need redis-server on the PATH", { cause })),
        );
      }),
    command: (...words) => execFileSync("redis-cli", ["-h", "127.0.0.1", "-p", String(port), ...words]),
    async kill() {
      child.kill("SIGKILL");
      await exited;
    },
    async remove() {
      await redis.kill();
      rmSync(dir, { recursive: true });
    },
  };
  return redis.start();
}
