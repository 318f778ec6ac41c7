import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { packageFile } from "../src/package.js";

/** The built `impl-review serve` on a loopback port, with only the given settings, for tests and benchmarks. */
export class AppProcess {
  /** Standard output and error so far. */
  output = "";
  /** The exit code, or `null` after a signal. */
  readonly exited: Promise<number | null>;
  readonly #child: ChildProcess;

  private constructor(
    readonly port: number,
    env: Readonly<Record<string, string | undefined>>,
    cwd: string | undefined,
  ) {
    const folder = cwd ?? mkdtempSync(join(tmpdir(), "impl-review-serve-"));
    this.#child = spawn(process.execPath, [fileURLToPath(packageFile("dist/cli/main.js")), "serve"], {
      cwd: folder,
      env: { HOST: "127.0.0.1", PORT: String(port), NO_SMEE_SETUP: "true", ...env },
    });
    for (const stream of [this.#child.stdout, this.#child.stderr]) {
      stream?.setEncoding("utf8").on("data", (text: string) => (this.output += text));
    }
    this.exited = once(this.#child, "close").then(() => {
      if (!cwd) {
        rmSync(folder, { recursive: true });
      }
      return this.#child.exitCode;
    });
  }

  /** Does not wait for it to listen. Without `cwd` it runs in an empty folder, away from any `.env`. */
  static async spawn(env: Readonly<Record<string, string | undefined>>, cwd?: string): Promise<AppProcess> {
    return new AppProcess(Number(env.PORT) || (await freePort()), env, cwd);
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  get url(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  get webhookUrl(): string {
    return `${this.url}/api/github/webhooks`;
  }

  async listening(): Promise<this> {
    while (!(await fetch(`${this.url}/ping`).catch(() => undefined))) {
      if (this.#child.exitCode !== null) {
        throw new Error(`The App did not start:\n${this.output}`);
      }
      await sleep(25);
    }
    return this;
  }

  /** Waits until a sweep has ended and the queue is empty. */
  async settled(): Promise<void> {
    for (;;) {
      const swept = await metricSum(this.url, "impl_review_recovery_sweeps_total");
      if (swept > 0 && (await metricSum(this.url, "impl_review_queue_depth")) === 0) {
        return;
      }
      await sleep(100);
    }
  }

  stop(signal: NodeJS.Signals = "SIGKILL"): Promise<number | null> {
    this.#child.kill(signal);
    return this.exited;
  }
}

/** Adds up the samples of `/metrics` that start with `prefix`. */
export async function metricSum(url: string, prefix: string): Promise<number> {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split("\n");
  return lines
    .filter((line) => line.startsWith(prefix))
    .reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
