// An analysis that lacks a file is run again with it, unless the snapshot can give the file at once.
import { review } from "../../src/review/review.js";
import { snapshotOf } from "../../src/review/snapshot.js";
import { analyseInline } from "../../src/review/worker-pool.js";
import { commentsIn, manifest } from "../support/rust.js";

const workspace = (method) => ({
  "extras/Cargo.toml": manifest("extras"),
  "extras/src/lib.rs": "pub trait Worth { fn worth(&self) -> u8 { 1 } }\nimpl<T> Worth for T {}",
  "app/Cargo.toml": manifest("app", '[dependencies]\nextras = { path = "../extras" }\n'),
  "app/src/lib.rs": `use extras::Worth;\n#[derive(Default)] pub struct Token(pub u8);\nimpl Token { ${method} }`,
  "unrelated/Cargo.toml": "[package]\nname = ",
  "unrelated/src/lib.rs": "",
});

async function reviewReading(readNow) {
  const snapshot = (files) => ({
    ...snapshotOf(files),
    files: new Map(Object.entries(files).map(([path, id]) => [path, { id }])),
    readNow: readNow && ((paths) => readNow(new Map(paths.map((path) => [path, Buffer.from(files[path])])))),
  });
  let rounds = 0;
  const report = await review({
    head: snapshot(workspace("pub fn worth(&self) -> u8 { self.0 }")),
    base: snapshot(workspace("")),
    analyser: (task, context) => (rounds++, analyseInline(task, context)),
  });
  return { comments: commentsIn(report), skipped: report.skipped, rounds };
}

const RESULT = { comments: ["warning shadowed-trait-method Token::worth"], skipped: [] };

it("takes a second round for a dependency's files", async () => {
  expect(await reviewReading(undefined)).toEqual({ ...RESULT, rounds: 2 });
});

it("takes one round if they can be read at once", async () => {
  expect(await reviewReading((contents) => contents)).toEqual({ ...RESULT, rounds: 1 });
});

it("falls back on a round if that fails", async () => {
  expect(await reviewReading(() => undefined)).toEqual({ ...RESULT, rounds: 2 });
});

it("lists the changes of all code by path, however the packages are shared out", async () => {
  const crate = (name, padding) => ({
    [`${name}/Cargo.toml`]: manifest(name),
    [`${name}/src/lib.rs`]: `pub enum E {}\nimpl E { pub fn f() {} }\n${"//\n".repeat(padding)}`,
  });
  const { changes } = await review({ head: snapshotOf({ ...crate("a", 100), ...crate("b", 10_000) }) });
  expect(changes.map(({ path }) => path)).toEqual(["a/src/lib.rs", "b/src/lib.rs"]);
});
