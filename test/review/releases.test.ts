import { lastRelease } from "../../src/review/releases.js";
import { isTooLow, neededVersion } from "../../src/review/versions.js";

const crate = (name, version, dir = `crates/${name}`) => ({ name, version, dir });

/** `tags` has the libraries at each tag. */
async function tagOf(library, tags) {
  const release = await lastRelease(library, {
    names: Object.keys(tags),
    librariesAt: async (tag) => tags[tag],
  });
  return release?.tag;
}

describe("a crate's last release", () => {
  it.each([
    ...["v1.2.0", "1.2.0", "V1.2.0", "v/1.2.0", "v1.2", "v1.2.0+build.7", "release-1.2.0", "release/v1.2.0"],
    ...["my_csv-v1.2.0", "my_csv-1.2.0", "my_csv@1.2.0", "my_csv@v1.2.0", "my_csv/v1.2.0", "my_csv-v/1.2.0"],
    ...["my-csv-1.2.0", "csv-1.2.0", "crates/csv/v1.2.0"],
  ])("may be tagged %s", async (tag) => {
    const tags = { names: [tag], librariesAt: async () => [crate("my_csv", "1.2.0", "crates/csv")] };
    expect(await lastRelease(crate("my_csv", "1.3.0", "crates/csv"), tags)).toEqual({
      tag,
      version: "1.2.0",
    });
  });

  it.each([
    "sha-util-1.2.0",
    "sha2-1.2.0",
    "sha-1-v1.2.0",
    "xsha-1.2.0",
    "latest",
    "v1",
    "v1.2.0.1",
    "v01.2.0",
  ])("is not the tag %s", async (tag) => {
    expect(await tagOf(crate("sha", "1.3.0"), { [tag]: [crate("sha", "1.2.0")] })).toBeUndefined();
  });

  it.each([
    ["1.11.0", "a-1.10.0"],
    ["1.10.0", "a-1.10.0"],
    ["1.9.5", "a-1.9.0"],
    ["2.0.0-beta.1", "a-2.0.0-alpha.10"],
    ["1.0.0", undefined],
    [undefined, "a-2.0.0"],
  ])("is the highest that is not above %s", async (version, tag) => {
    const names = ["1.9.0", "2.0.0", "1.10.0", "2.0.0-alpha.9", "2.0.0-alpha.10"].map((it) => [
      `a-${it}`,
      [],
    ]);
    expect(await tagOf(crate("a", version), Object.fromEntries(names))).toBe(tag);
  });

  it("is a tag without a name only for the members that had its version", async () => {
    const tags = {
      "v0.5.0": [crate("a", "0.5.0"), crate("b", "0.5.0"), crate("c", "0.9.0"), crate("d", "0.4.0")],
      "v0.4.0": [crate("a", "0.4.0"), crate("d", "0.4.0")],
    };
    const found = await Promise.all(["a", "b", "c", "d"].map((name) => tagOf(crate(name, "1.0.0"), tags)));
    expect(found).toEqual(["v0.5.0", "v0.5.0", undefined, "v0.4.0"]);
  });

  it("is not a tag of the crate that has its folder's name", async () => {
    const libraries = [crate("jobs-core", "1.2.0", "core"), crate("core", "1.2.0", "other")];
    expect(await tagOf(libraries[0], { "core-1.2.0": libraries })).toBeUndefined();
  });

  it("may disagree with the manifest of a lone crate, unless that has tags with its name", async () => {
    const tags = { "v1.2.0": [crate("a", "1.1.0", "")] };
    expect(await tagOf(crate("a", "1.3.0", ""), tags)).toBe("v1.2.0");
    expect(await tagOf(crate("a", "1.3.0", ""), { ...tags, "a-1.1.0": [] })).toBe("a-1.1.0");
  });

  it("is not looked for in each tag from before the crate", async () => {
    const asked = [];
    const librariesAt = async (tag) => (asked.push(tag), [crate("old", tag)]);
    const names = ["0.1.0", "0.2.0", "0.3.0"];
    expect(await lastRelease(crate("young", "0.3.0"), { names, librariesAt })).toBeUndefined();
    expect(asked).toEqual(["0.3.0"]);
  });
});

it.each([
  ["1.2.3", "2.0.0", "1.3.0"],
  ["0.4.1", "0.5.0", "0.4.2"],
  ["0.0.3", "0.0.4", "0.0.4"],
  ["2.0.0-rc.1", "2.0.0-rc.2", "2.0.0-rc.2"],
  ["1.2.3+build", "2.0.0", "1.3.0"],
])("after %s, a break needs %s and an addition %s", (released, forBreak, forAddition) => {
  const needed = (...impacts) =>
    neededVersion(
      released,
      impacts.map((impact) => ({ impact })),
    );
  expect([needed("compatible", "breaking"), needed("compatible"), needed()]).toEqual([
    forBreak,
    forAddition,
    undefined,
  ]);
});

it.each([
  ["1.3.0", "2.0.0", true],
  ["1.10.0-rc.1", "2.0.0", true],
  ["2.0.0-rc.1", "2.0.0-rc.2", true],
  ["2.0.0", "2.0.0", false],
  ["2.0.0-alpha.1", "2.0.0", false],
  ["2.0.0", "2.0.0-rc.2", false],
  ["0.10.0", "0.9.0", false],
])("says of %s, where %s is needed, that it is too low: %s", (version, needed, expected) => {
  expect(isTooLow(version, needed)).toBe(expected);
});
