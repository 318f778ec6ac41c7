import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, normalize } from "node:path";
import { parse, stringify } from "smol-toml";

/** File contents by path from the crate's root. */
export type Sources = Record<string, string>;

export interface CompilerMessage {
  isError: boolean;
  code: string;
  path: string;
  line: number;
}

interface RawSpan {
  file_name: string;
  line_start: number;
  is_primary: boolean;
  expansion?: { span: RawSpan } | null;
}

interface RawMessage {
  reason: string;
  manifest_path?: string;
  message?: { level: string; code?: { code: string } | null; spans: RawSpan[] };
}

export function readSources(dir: string): Sources {
  const paths = existsSync(join(dir, "src"))
    ? readdirSync(join(dir, "src"), { recursive: true, encoding: "utf8" })
    : [];
  const rust = paths
    .filter((path) => path.endsWith(".rs"))
    .map((path) => `src/${path.replaceAll("\\", "/")}`);
  const read = (path: string): string => readFileSync(join(dir, path), "utf8").replaceAll("\r\n", "\n");
  return Object.fromEntries(["Cargo.toml", ...rust].map((path) => [path, read(path)]));
}

/** A copy of a crate's library that rustc can be asked about. */
export class ScratchCrate {
  readonly sources: Sources;
  private readonly dir: string;

  /** `registry` is a folder of unpacked crates to take dependencies from, in place of the network. */
  constructor(
    original: string,
    private readonly scratch: string,
    private readonly registry?: string,
  ) {
    this.dir = join(scratch, basename(original));
    cpSync(original, this.dir, {
      recursive: true,
      dereference: true,
      filter: (path) => basename(path) !== "target",
    });
    for (const name of ["Cargo.lock", ".cargo", ".clippy.toml", "rust-toolchain", "rust-toolchain.toml"]) {
      rmSync(join(this.dir, name), { recursive: true, force: true });
    }
    const manifest = parse(readFileSync(join(this.dir, "Cargo.toml"), "utf8"));
    for (const table of [
      manifest,
      ...Object.values((manifest.target ?? {}) as Record<string, unknown>),
    ] as Record<string, unknown>[]) {
      for (const key of ["dev-dependencies", "test", "bench", "example"]) {
        delete table[key];
      }
    }
    writeFileSync(join(this.dir, "Cargo.toml"), stringify({ ...manifest, workspace: {} }));
    writeFileSync(join(this.dir, "clippy.toml"), "avoid-breaking-exported-api = false\n");
    this.sources = readSources(this.dir);
  }

  /** The errors of `cargo check`. Throws if it fails for a reason that is not in the sources. */
  errorsIn(sources: Sources): CompilerMessage[] {
    return this.cargo(sources, "check", []).filter(({ isError }) => isError);
  }

  clippy(lints: readonly string[]): CompilerMessage[] {
    return this.cargo(this.sources, "clippy", [
      "--",
      ...lints.flatMap((lint) => ["--warn", `clippy::${lint}`]),
    ]);
  }

  /** The library's documentation with its default features, in rustdoc's JSON. */
  rustdoc(): unknown {
    const folder = join(this.scratch, "target", "doc");
    rmSync(folder, { recursive: true, force: true });
    this.cargo(this.sources, "rustdoc", [
      "--",
      "-Zunstable-options",
      "--output-format=json",
      "--cap-lints=allow",
    ]);
    const [file] = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".json")) : [];
    if (file === undefined) {
      throw new Error("rustdoc wrote nothing");
    }
    return JSON.parse(readFileSync(join(folder, file), "utf8"));
  }

  private cargo(sources: Sources, command: string, tail: string[]): CompilerMessage[] {
    for (const [path, text] of Object.entries(sources)) {
      writeFileSync(join(this.dir, path), text);
    }
    const offline = this.registry
      ? [
          "--offline",
          "--config",
          'source.crates-io.replace-with="local"',
          "--config",
          `source.local.directory=${JSON.stringify(this.registry)}`,
        ]
      : [];
    const run = spawnSync("cargo", [command, "--lib", "--message-format=json", ...offline, ...tail], {
      cwd: this.dir,
      encoding: "utf8",
      maxBuffer: 2 ** 29,
      env: {
        ...process.env,
        CARGO_TARGET_DIR: join(this.scratch, "target"),
        CARGO_INCREMENTAL: "0",
        RUSTFLAGS: "--cap-lints=warn",
        // rustdoc's JSON is unstable.
        ...(command === "rustdoc" && { RUSTC_BOOTSTRAP: "1" }),
      },
    });
    if (run.error) {
      throw new Error(`cargo could not be run: ${run.error.message}`);
    }
    const messages = run.stdout
      .split("\n")
      .filter((line) => line.startsWith("{"))
      .map((line) => JSON.parse(line) as RawMessage)
      .filter(
        ({ reason, manifest_path }) =>
          reason === "compiler-message" && manifest_path === join(this.dir, "Cargo.toml"),
      )
      .flatMap(({ message }) => {
        let span = message?.spans.find(({ is_primary }) => is_primary);
        while (span?.expansion) {
          span = span.expansion.span;
        }
        if (!message || !span) {
          return [];
        }
        const path = normalize(span.file_name).replaceAll("\\", "/");
        return {
          isError: message.level === "error",
          code: message.code?.code ?? "",
          path,
          line: span.line_start,
        };
      });
    if (run.status !== 0 && !messages.some(({ isError }) => isError)) {
      throw new Error(`cargo failed: ${run.stderr.trim().split("\n").at(-1)}`);
    }
    return messages;
  }
}
