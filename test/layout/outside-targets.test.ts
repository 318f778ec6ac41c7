import { Manifests } from "../../src/rust/cargo/manifest.js";
import { manifest, reviewCrate } from "../support/rust.js";

const getter = (name, receiver = "self") =>
  `pub struct ${name}(pub String);\nimpl ${name} { pub fn size(${receiver}) -> usize { self.0.len() } }\n`;
const pointingAt = (name, path, table = "[lib]") => manifest(name, `${table}\npath = "${path}"\n`);

async function slipsIn(head, base?) {
  const { findings } = await reviewCrate(head, { base, config: { rules: { "breaking-change": "warning" } } });
  return findings.flatMap(({ rule, level, path }) =>
    rule === "consuming-receiver" ? `${level} ${path}` : [],
  );
}

describe.each([
  ["a package", { "src/lib.rs": "", "build.rs": "fn main() {}" }],
  ["a workspace alone", { "Cargo.toml": '[workspace]\nmembers = ["wasm"]\n' }],
])("inside %s", (_, around) => {
  describe.each(["common/", ""])("a library at `../%sjobs.rs`", (folder) => {
    const files = (receiver) => ({
      ...around,
      "wasm/Cargo.toml": pointingAt("wasm", `../${folder}jobs.rs`),
      [`${folder}jobs.rs`]: `pub mod queue;\n${getter("Job")}`,
      [`${folder}queue.rs`]: "pub mod slot;",
      [`${folder}queue/slot.rs`]: getter("Slot", receiver),
    });

    it("is reviewed with its modules", async () => {
      expect(await slipsIn(files("self"))).toEqual([
        `warning ${folder}jobs.rs`,
        `warning ${folder}queue/slot.rs`,
      ]);
    });

    it("is known to export what a change breaks", async () => {
      expect(await slipsIn(files("self"), files("&self"))).toEqual([`error ${folder}queue/slot.rs`]);
    });
  });
});

it("reviews a program or an example outside its package", async () => {
  const program = `${getter("Job")}fn main() {}`;
  const files = {
    "src/lib.rs": "",
    "a/Cargo.toml": pointingAt("a", "../tools/run.rs", '[[bin]]\nname = "run"'),
    "b/Cargo.toml": pointingAt("b", "../shows/show.rs", '[[example]]\nname = "show"'),
    "tools/run.rs": program,
    "shows/show.rs": program,
  };
  expect(await slipsIn(files)).toEqual(["warning shows/show.rs", "warning tools/run.rs"]);
});

it("reviews a folder that packages share once", async () => {
  const files = {
    "src/lib.rs": getter("Top"),
    "a/Cargo.toml": pointingAt("a", "../common/lib.rs"),
    "b/Cargo.toml": pointingAt("b", "../common/lib.rs"),
    "c/Cargo.toml": pointingAt("c", "../common/other.rs"),
    "d/Cargo.toml": pointingAt("d", "../src/lib.rs"),
    "common/lib.rs": "pub mod job;",
    "common/job.rs": getter("Job"),
    "common/other.rs": getter("Other"),
  };
  expect(await slipsIn(files)).toEqual([
    "warning common/job.rs",
    "warning common/other.rs",
    "warning src/lib.rs",
  ]);
});

it("leaves the package around it its own targets", async () => {
  const files = {
    "Cargo.toml": pointingAt("top", "code/lib.rs"),
    "wasm/Cargo.toml": pointingAt("wasm", "../code/wasm.rs"),
    "code/lib.rs": "pub mod id;\nimpl Copy for id::Id {}",
    "code/id.rs": `#[derive(Clone)] pub struct Id(pub u8);\nimpl Id { pub fn get(self) -> u8 { self.0 } }\n${getter("Job")}`,
    "code/wasm.rs": getter("Wasm"),
  };
  expect(await slipsIn(files)).toEqual(["warning code/id.rs", "warning code/wasm.rs"]);
});

it.each([
  ['lib.path = "../a.rs"', true],
  ["bin = [{ name = 'a', path = 'src/../../a.rs' }]", true],
  ['[ "lib" ]\npath = "../a.rs"', true],
  ['[lib]\npath = "\\u002e\\u002e/a.rs"', true],
  ['[dependencies]\nids = { path = "../ids" }', false],
])("takes %j for a manifest that may point outside: %s", (text, answer) => {
  expect(new Manifests(new Map([["a/Cargo.toml", text]])).mayHaveTargetOutside("a")).toBe(answer);
});
