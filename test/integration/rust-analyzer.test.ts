// The settings of docs/editor.md, with the real rust-analyzer, spoken to as an editor does.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { delimiter } from "node:path";
import { pathToFileURL } from "node:url";
import { until } from "../../tools/stand-in/index.js";
import { bin, Project, typeWithGetter } from "../support/cli.js";

const SETTING = "rust-analyzer.check.overrideCommand";
const [alone, besideCargo] = [
  ...readFileSync("docs/editor.md", "utf8").matchAll(/^```json\n(.*?)^```/gms),
].map(([, json]) => JSON.parse(json)[SETTING]);

const tools = new Project();
symlinkSync(bin, tools.file("impl-review"));

let server;
afterEach(() => server.stop());

/** Just enough of the Language Server Protocol. `diagnostics` has the latest for each file. */
async function startServer(project, overrideCommand) {
  const child = spawn("rust-analyzer", {
    cwd: project.path,
    env: { ...process.env, PATH: tools.path + delimiter + process.env.PATH },
    stdio: ["pipe", "pipe", "ignore"],
  });
  await once(child, "spawn");
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const [answers, diagnostics] = [new Map(), new Map()];
  let unread = Buffer.alloc(0);
  child.stdout.on("data", (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString("latin1", 0, 40)));) {
      const end = header[0].length + Number(header[1]);
      if (unread.length < end) {
        return;
      }
      const message = JSON.parse(unread.toString("utf8", header[0].length, end));
      unread = unread.subarray(end);
      if (message.method === "textDocument/publishDiagnostics") {
        diagnostics.set(message.params.uri, message.params.diagnostics);
      } else if (!message.method) {
        answers.set(message.id, message);
      }
    }
  });
  let requests = 0;
  const request = async (method, params) => {
    const id = ++requests;
    send({ id, method, params });
    return (await until(() => answers.get(id), method)).result;
  };
  const stop = () => Promise.all([once(child, "close"), child.kill()]);
  server = { diagnostics, request, stop, notify: (method, params) => send({ method, params }) };

  await request("initialize", {
    rootUri: pathToFileURL(project.path).href,
    capabilities: {
      textDocument: { codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } } },
    },
    // The standard library is not needed, and takes long to read.
    initializationOptions: {
      check: { overrideCommand },
      cargo: { sysroot: null, buildScripts: { enable: false } },
      procMacro: { enable: false },
    },
  });
  server.notify("initialized", {});
}

const source = typeWithGetter("Job").replace("pub fn tries", "/* 🦀 */ pub fn tries");

/** The workspace lies in a folder of its repository, and the finding in a member. */
function workspaceWith(text) {
  const repository = Project.onBranch({
    "rust/Cargo.toml": '[workspace]\nmembers = ["queue"]\nresolver = "2"\n',
    "rust/queue/Cargo.toml": '[package]\nname = "queue"\nversion = "0.1.0"\nedition = "2021"\n',
    "rust/queue/src/lib.rs": "",
  });
  const save = (content) => repository.write({ "rust/queue/src/lib.rs": content });
  save(text);
  return {
    path: repository.file("rust"),
    uri: pathToFileURL(repository.file("rust/queue/src/lib.rs")).href,
    save,
  };
}

const shown = (uri, code) =>
  server.diagnostics.get(uri)?.find((entry) => entry.code === code && entry.severity === 2);

it("shows a finding, offers its fix, and takes it away once the fix is saved", async () => {
  const { uri, save, ...workspace } = workspaceWith(source);
  await startServer(workspace, alone);
  server.notify("textDocument/didOpen", {
    textDocument: { uri, languageId: "rust", version: 1, text: source },
  });
  const diagnostic = await until(() => shown(uri, "consuming-receiver"), "the finding");
  const lines = source.split("\n");
  // The protocol counts in UTF-16, as JavaScript does.
  const at = (offset) => ({ line: 10, character: lines[10].indexOf("self") + offset });
  expect(diagnostic).toMatchObject({ source: "impl-review", range: { start: at(0), end: at(4) } });

  const params = {
    textDocument: { uri },
    range: diagnostic.range,
    context: { diagnostics: [], only: ["quickfix"] },
  };
  let actions;
  // While the workspace loads, a request is cancelled or finds nothing.
  for (const deadline = Date.now() + 60_000; !actions?.length && Date.now() < deadline;) {
    actions = await server.request("textDocument/codeAction", params);
  }
  expect(actions).toMatchObject([{ title: expect.stringContaining("Take `&self`"), isPreferred: true }]);
  const [{ range, newText }] = actions[0].edit.changes[uri];
  lines[10] = lines[10].slice(0, range.start.character) + newText + lines[10].slice(range.end.character);
  expect(lines[10]).toBe("    /* 🦀 */ pub fn tries(&self) -> u32 {");

  const text = lines.join("\n");
  server.notify("textDocument/didChange", { textDocument: { uri, version: 2 }, contentChanges: [{ text }] });
  save(text);
  server.notify("textDocument/didSave", { textDocument: { uri } });
  await until(() => !shown(uri, "consuming-receiver"), "the finding to go");
});

it("shows it beside the compiler's own errors and warnings", async () => {
  const { uri, ...workspace } = workspaceWith(
    `${source}pub fn broken() -> u8 {\n    missing\n}\nuse std::fs;\n`,
  );
  // Clippy writes what `cargo check` does, and is not installed everywhere.
  const hasClippy = spawnSync("cargo", ["clippy", "--version"]).status === 0;
  const command = besideCargo.map((word) => (hasClippy ? word : word.replace("cargo clippy", "cargo check")));
  await startServer(workspace, command);
  await until(() => shown(uri, "consuming-receiver"), "the finding");
  expect(server.diagnostics.get(uri).map(({ code }) => code)).toEqual(
    expect.arrayContaining(["E0425", "unused_imports"]),
  );
});
