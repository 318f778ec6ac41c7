import { Octokit } from "@octokit/rest";
import { StandIn } from "../../tools/stand-in/index.js";

// The flow tests prove little unless the stand-in refuses what GitHub refuses.
const lines = (count) => Array.from({ length: count }, (_, index) => `line ${index + 1}\n`).join("");
const silent = { debug() {}, info() {}, warn() {}, error() {} };
const where = { owner: "acme", repo: "shop" };
let github, pull, octokit;

const clientWith = (auth?) => new Octokit({ auth, baseUrl: github.apiUrl, log: silent });
const comment = (anchor) =>
  octokit.rest.pulls.createReview({
    ...where,
    pull_number: 1,
    event: "COMMENT",
    body: "Review",
    comments: [{ path: "é b.txt", body: "Comment", ...anchor }],
  });
const createCheck = (output, client = octokit) =>
  client.rest.checks.create({
    ...where,
    name: "check",
    head_sha: pull.head,
    output: { title: "t", ...output },
  });

beforeEach(async () => {
  github = await StandIn.start();
  pull = github
    .createRepository("acme/shop", { "é b.txt": lines(20) }, { private: true })
    .openPull({ "é b.txt": lines(21) });
  octokit = clientWith(github.tokens.installation(1));
});
afterEach(() => github.stop());

it.each([{ line: 17 }, { line: 22 }, { start_line: 17, line: 21 }, { start_line: 21, line: 21 }])(
  "refuses a review with a comment at %j",
  async (anchor) => {
    await expect(comment(anchor)).rejects.toMatchObject({ status: 422 });
    expect(pull.reviews).toEqual([]);
  },
);

it("moves a comment with its line, and outdates it when the line changes", async () => {
  await comment({ line: 21 });
  pull.push({ "é b.txt": "first\n" + lines(21) });
  expect(pull.position(pull.comments[0]).line).toBe(22);
  pull.push({ "é b.txt": lines(20) + "other\n" });
  expect(pull.position(pull.comments[0]).line).toBeNull();
});

it("refuses 51 annotations, and a summary over the limit in bytes", async () => {
  const annotation = { path: "a", start_line: 1, end_line: 1, annotation_level: "notice", message: "m" };
  await createCheck({ summary: "s", annotations: Array(50).fill(annotation) });
  await expect(createCheck({ summary: "s", annotations: Array(51).fill(annotation) })).rejects.toMatchObject({
    status: 422,
  });
  await expect(createCheck({ summary: "é".repeat(40_000) })).rejects.toMatchObject({ status: 422 });
});

it("hides a private repository from strangers, and check runs from people", async () => {
  for (const stranger of [clientWith(), clientWith(github.tokens.installation(2))]) {
    await expect(stranger.rest.repos.get(where)).rejects.toMatchObject({ status: 404 });
  }
  await expect(createCheck({ summary: "s" }, clientWith(github.tokens.user("ana")))).rejects.toMatchObject({
    status: 403,
  });
});

it("pages a list", async () => {
  pull.push(Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`${index}.txt`, `${index}\n`])));
  const request = { ...where, pull_number: 1 };
  expect((await octokit.rest.pulls.listFiles(request)).data).toHaveLength(30);
  expect(await octokit.paginate(octokit.rest.pulls.listFiles, request)).toHaveLength(41);
});
