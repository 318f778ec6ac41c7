// `--all` shares a large workspace out between threads, in a way that depends on the number of cores.
import { Project, typeWithGetter } from "../support/cli.js";

const MEMBERS = ["a", "b", "c", "d", "e", "f"];
const PADDING = "// Enough source to be worth threads.\n".repeat(8000);
const manifest = (name, rest = "") =>
  `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n${rest}`;

/** Each finding on a `Row` needs the facts of `ids`, which another task reviews. */
const memberFiles = (name) => [
  [`${name}/Cargo.toml`, manifest(name, '[dependencies]\nids = { path = "../ids" }\n')],
  [
    `${name}/src/lib.rs`,
    `pub struct Row { id: ids::Id, name: ids::Name }
    impl Row {
        pub fn new(id: ids::Id, name: ids::Name) -> Self { Self { id, name } }
        pub fn id(self) -> ids::Id { self.id }
        pub fn name(self) -> ids::Name { self.name }
    }\n${PADDING}`,
  ],
];

function withCores(cores) {
  const preload = `import os from "node:os";
    import { syncBuiltinESMExports } from "node:module";
    os.availableParallelism = () => ${cores};
    syncBuiltinESMExports();`;
  return { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(preload)}` };
}

it("reports the same on any number of cores", async () => {
  const project = new Project({
    "Cargo.toml": `[workspace]\nmembers = ${JSON.stringify(["ids", ...MEMBERS])}\n`,
    "ids/Cargo.toml": manifest("ids"),
    "ids/src/lib.rs": `#[derive(Clone, Copy)] pub struct Id(pub u8);\npub struct Name(pub String);\n${typeWithGetter("Job")}`,
    ...Object.fromEntries(MEMBERS.flatMap(memberFiles)),
  });
  const run = (cores) => project.check(["--all", "--format", "json"], withCores(cores));

  const alone = await run(1);
  expect(JSON.parse(alone.stdout).findings.map(({ path, item }) => `${path} ${item}`)).toEqual([
    ...MEMBERS.map((name) => `${name}/src/lib.rs Row::id`),
    "ids/src/lib.rs Job::tries",
  ]);
  expect(await run(2)).toEqual(alone);
  expect(await run(4)).toEqual(alone);
});
