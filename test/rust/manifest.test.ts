import fc from "fast-check";
import { Manifests } from "../../src/rust/cargo/manifest.js";
import { targetsOf } from "../../src/rust/cargo/targets.js";
import { commentsIn, manifest, reviewCrate } from "../support/rust.js";
import { seed } from "../support/seed.js";
import { layouts, rootsIn } from "./layouts.js";

/** Takes the texts by folder, and gives the package in `app`. */
function app(texts) {
  const files = Object.entries(texts).map(([dir, text]) => [dir ? `${dir}/Cargo.toml` : "Cargo.toml", text]);
  const manifests = new Manifests(new Map(files));
  return manifests.at(manifests.packageFolders.find((dir) => dir.endsWith("app")));
}

const dependenciesOf = (texts) => app(texts).dependencies.map(({ name, dir }) => `${name} ${dir ?? "-"}`);

it.each(layouts)("finds the crate roots: $title", (layout) => {
  expect(rootsIn(layout)).toEqual(layout.roots);
});

it("reviews a module named `bin` with the rest of its crate", async () => {
  const files = {
    "src/lib.rs": "pub mod bin;",
    "src/bin/mod.rs": "pub mod tin;\nimpl tin::Tin { pub fn size(self) -> usize { self.0.len() } }",
    "src/bin/tin.rs": "pub struct Tin(pub String);",
  };
  const report = await reviewCrate({ ...files, "Cargo.toml": manifest("sample", "autobins = false") });
  expect(commentsIn(report)).toEqual(["warning consuming-receiver Tin::size"]);
});

describe("a member inherits its edition, whatever else the root's manifest holds", () => {
  const workspace = '[workspace.package]\nedition = "2018"\n';
  const quoted = '\n[workspace.package]\nedition = "2021"\n[other]\n';

  it.each([
    ["examples", `[[example]]\nname = "a"\n${workspace}[[example]]\nname = "b"`],
    ["a header in a string", `[package.metadata]\ntext = """\\"""${quoted}"""\n${workspace}`],
    ["a header in a literal string", `[package.metadata]\ntext = '''${quoted}'''\n${workspace}`],
    ["quotes in a comment", `[features]\n# """\n${workspace}# """`],
    ["an array like a header", `[workspace.metadata]\nsteps = [\n["build"]\n]\n${workspace}`],
    ["a quoted header", '[features]\n  [ "workspace".package ]\nedition = "2018"'],
    ["dotted keys", 'workspace.package.edition = "2018"\n[features]'],
    ["CRLF", `[features]\n${workspace}`.replaceAll("\n", "\r\n")],
  ])("%s", (_, root) => {
    expect(app({ "": root, app: '[package]\nname = "app"\nedition.workspace = true' }).edition).toBe(2018);
  });
});

describe("the packages that a change of manifests redefines", () => {
  const before = {
    "Cargo.toml": '[workspace.package]\nedition = "2018"',
    "app/Cargo.toml": '[package]\nname = "app"\n[dependencies]\nengine.path = "../engine"',
    "engine/Cargo.toml": '[package]\nname = "engine"\nedition.workspace = true\n',
  };
  const manifestsOf = (texts) => new Manifests(new Map(Object.entries(texts)));
  const engineWith = (text) => ({ "engine/Cargo.toml": before["engine/Cargo.toml"] + text });

  it.each([
    ["a comment", engineWith("# The engine."), []],
    ["a feature", engineWith("[features]\nfast = []"), ["engine"]],
    ["the name of a library", engineWith('[lib]\nname = "motor"'), ["app", "engine"]],
    ["an inherited value", { "Cargo.toml": '[workspace.package]\nedition = "2021"' }, ["engine"]],
    ["a new member", { "tool/Cargo.toml": '[package]\nname = "tool"' }, ["tool"]],
  ])("%s", (_, edits, folders) => {
    expect(manifestsOf({ ...before, ...edits }).differingFrom(manifestsOf(before))).toEqual(folders);
  });
});

describe("a dependency", () => {
  const engine = manifest("big-engine", '[lib]\nname = "motor"');

  it.each([
    ["has its library's name", '[dependencies]\nbig-engine.path = "../engine"', "motor engine"],
    [
      "has its key if it is renamed",
      '[dependencies]\nv-8 = { path = "../engine", package = "big-engine" }',
      "v_8 engine",
    ],
    ["may be under an old heading", '[dev_dependencies]\nbig-engine.path = "../engine"', "motor engine"],
    ["may be for one platform", "[target.'cfg(unix)'.build_dependencies]\nc-lib = '1'", "c_lib -"],
  ])("%s", (_, section, expected) => {
    expect(dependenciesOf({ app: manifest("app", section), engine })).toEqual([expected]);
  });

  it("is inherited with its path and its new name", () => {
    expect(
      dependenciesOf({
        "": '[workspace.dependencies]\nv8 = { path = "engine", package = "big-engine" }',
        app: manifest("app", "[dependencies]\nv8.workspace = true"),
        engine,
      }),
    ).toEqual(["v8 engine"]);
  });

  it.each([
    ['"0.1"', "crates-io", "motor engine"],
    ['"*"', "crates-io", "motor engine"],
    ['"0.10"', "crates-io", "big_engine -"],
    ['"1"', "crates-io", "big_engine -"],
    ['{ git = "https://example.invalid/e.git" }', '"https://example.invalid/e"', "motor engine"],
    ['{ git = "https://example.invalid/e.git" }', "crates-io", "big_engine -"],
  ])("given as %s, with a patch of %s, is %s", (spec, source, expected) => {
    expect(
      dependenciesOf({
        "": `[workspace]\n[patch.${source}]\nbig-engine.path = "engine"`,
        app: manifest("app", `[dependencies]\nbig-engine = ${spec}`),
        engine,
      }),
    ).toEqual([expected]);
  });
});

describe("a member of a workspace", () => {
  const member = (rest = "") =>
    `lints.workspace = true\n[package]\nname = "app"\n${rest}\n` +
    ["edition", "version", "publish"].map((key) => `${key}.workspace = true`).join("\n");
  const root = (edition, rest = "") => `[workspace]\n${rest}
    package = { edition = "${edition}", version = "2.0.0", publish = false }
    lints.clippy = { new-ret-no-self = "allow", all = { level = "deny", priority = -1 } }`;

  it("inherits from it", () => {
    expect(app({ "": root(2018), app: member() })).toMatchObject({
      edition: 2018,
      version: "2.0.0",
      isPublished: false,
      lints: [
        { name: "clippy::all", level: "deny" },
        { name: "clippy::new_ret_no_self", level: "allow" },
      ],
    });
  });

  it.each([
    ["the nearest", { "": root(2018), a: root(2021), "a/app": member() }, 2021],
    [
      "one that does not exclude it",
      { "": root(2018), a: root(2021, 'exclude = ["app"]'), "a/app": member() },
      2018,
    ],
    ["one that it names", { "": root(2018), b: root(2021), app: member('workspace = "../b"') }, 2021],
    ["none", { app: member() }, 2024],
  ])("belongs to %s", (_, texts, edition) => {
    expect(app(texts).edition).toBe(edition);
  });
});

it.each([
  ['version = "1.0.0"', true],
  ['version = "1.0.0"\npublish = ["own"]', true],
  ['version = "1.0.0"\npublish = []', false],
  ['version = "1.0.0"\npublish = false', false],
  ["", false],
])("takes a package with %j for published: %s", (keys, expected) => {
  expect(app({ app: `[package]\nname = "app"\n${keys}` }).isPublished).toBe(expected);
});

it.each([
  ["", true],
  ['crate-type = ["cdylib", "rlib"]', true],
  ['crate-type = ["cdylib"]', false],
  ["proc-macro = true", false],
  ["proc_macro = true", false],
])("takes a library with %j for one that Rust code can use: %s", (keys, expected) => {
  expect(app({ app: manifest("app", `[lib]\n${keys}`) }).isRustLibrary).toBe(expected);
});

it("gives a package with usable paths, whatever the types of a manifest's values", () => {
  const keys = [
    ...["name", "edition", "build", "publish", "workspace", "autobins"].map((key) => `package.${key}`),
    ...["lib", "bin", "dependencies", "target", "patch", "lints", "features", "workspace"],
  ];
  const values = ["1", "true", '"x"', "[]", "[1, [2]]", "[{ path = 1 }]", "{ a = { b = 1 } }", "2020-01-01"];
  const entries = fc.dictionary(fc.constantFrom(...keys), fc.constantFrom(...values));
  fc.assert(
    fc.property(entries, (table) => {
      const lines = Object.entries(table).map(([key, value]) => `${key} = ${value}`);
      const parsed = app({ app: ['package.version = "1.0.0"', ...lines].join("\n") });
      for (const { path } of targetsOf(parsed, ["app/src/lib.rs", "app/src/main.rs"])) {
        expect(path).toMatch(/^app\//);
      }
    }),
    { seed },
  );
});
