import { randomBytes } from "node:crypto";
import { GitBlobReader } from "../../src/cli/sources/git-blob-reader.js";
import { Project } from "../support/cli.js";

it("answers reads that overlap, whatever the size of each blob and where the pipe cuts it", async () => {
  const contents = [0, 1, 65_535, 65_536, 3, 1_000_000, 7].map((size) => randomBytes(size));
  const names = contents.map((_, index) => `${index}.bin`);
  const project = Project.onBranch(Object.fromEntries(names.map((name, index) => [name, contents[index]])));
  const reader = new GitBlobReader({ root: project.path, env: process.env });
  const ids = names.map((name) => `HEAD:${name}`);

  const [first, second] = await Promise.all([reader.read(ids), reader.read(["HEAD:nope", "HEAD", ids[4]])]);
  expect(first.map((content, index) => content.equals(contents[index]))).toEqual(names.map(() => true));
  expect(second).toEqual([undefined, undefined, contents[4]]);
  expect(reader.readNow(["HEAD:nope", ids[3], ids[0]])).toEqual([undefined, contents[3], contents[0]]);
  reader.start().stdin.end();
});

it("rejects, and does not wait, when git fails", async () => {
  const reader = new GitBlobReader({ root: new Project().path, env: { ...process.env, GIT_DIR: "nope" } });
  expect(reader.readNow(["HEAD"])).toBeUndefined();
  await expect(reader.read(["HEAD"])).rejects.toThrow("`git cat-file` failed");
  await expect(reader.read(["HEAD"])).rejects.toThrow("`git cat-file` failed");
});
