import { Octokit } from "@octokit/rest";
import nock from "nock";
import { z } from "zod";
import { RepositoryApi } from "../../src/github/api/repository-api.js";

const ORIGIN = "http://127.0.0.1:9";
const THING = "/repos/acme/shop/thing";
const schema = z.object({ id: z.number() });
const log = { debug() {}, info() {}, warn() {}, error() {} };

function apiWith({ baseUrl = ORIGIN, ...options } = {}) {
  return new RepositoryApi({
    octokit: new Octokit({ baseUrl, log }),
    target: { owner: "acme", repo: "shop" },
    retry: { readBackoffMs: [1, 1] },
    ...options,
  });
}
const read = (options?) => apiWith(options).read("/thing", {}, schema);

beforeAll(() => nock.disableNetConnect());
afterEach(() => {
  const unused = nock.pendingMocks();
  nock.cleanAll();
  expect(unused).toEqual([]);
});
afterAll(() => {
  nock.enableNetConnect();
  nock.restore();
});

it("pins the API version", async () => {
  nock(ORIGIN).matchHeader("x-github-api-version", "2022-11-28").get(THING).reply(200, { id: 1 });
  expect(await read()).toEqual({ id: 1 });
});

it("tries a read three times, then names the request and the status", async () => {
  nock(ORIGIN).get(THING).times(3).reply(502, { message: "Bad gateway" });
  await expect(read()).rejects.toMatchObject({
    kind: "fault",
    message: "GitHub answered 502 to `GET /thing`: `Bad gateway`",
  });
});

it("takes a body that broke off for a fault", async () => {
  nock(ORIGIN)
    .get(THING)
    .reply(200, '{"id": 1', { "content-type": "application/json" })
    .get(THING)
    .reply(200, { id: 12 });
  expect(await read()).toEqual({ id: 12 });
});

it("never repeats a write by itself", async () => {
  nock(ORIGIN).post(THING).reply(502);
  await expect(apiWith().write("POST", "/thing", {}, schema)).rejects.toMatchObject({
    kind: "fault",
    status: 502,
  });
});

it("starts no request after an abort", async () => {
  await expect(read({ signal: AbortSignal.abort("superseded") })).rejects.toBe("superseded");
});

it("follows the pages while there is a next one", async () => {
  nock(ORIGIN)
    .get(`${THING}?per_page=100`)
    .reply(200, [{ id: 1 }], { link: `<${ORIGIN}${THING}?page=2>; rel="next"` })
    .get(`${THING}?per_page=100&page=2`)
    .reply(200, [{ id: 2 }], { link: `<${ORIGIN}${THING}?page=1>; rel="prev"` });
  expect(await apiWith().readPages("/thing", {}, z.array(schema))).toEqual([{ id: 1 }, { id: 2 }]);
});

it.each([
  [403, "Slow down", { "retry-after": "7" }, { kind: "rate-limit", waitMs: 7000 }],
  [429, "Slow down", {}, { kind: "rate-limit", waitMs: 60_000 }],
  [403, "You have exceeded a secondary rate limit", {}, { kind: "rate-limit", waitMs: 60_000 }],
  [422, "was submitted too quickly", {}, { kind: "rate-limit", waitMs: 60_000 }],
  [503, "Unavailable", { "retry-after": "30" }, { kind: "fault", waitMs: 30_000 }],
  [403, "Resource not accessible by integration", { "x-ratelimit-remaining": "4000" }, { kind: "refusal" }],
  [
    403,
    "API rate limit exceeded",
    { "x-ratelimit-limit": "0", "x-ratelimit-remaining": "0" },
    { kind: "refusal" },
  ],
])("makes one request only for %i %j with %j", async (status, message, headers, expected) => {
  nock(ORIGIN).get(THING).reply(status, { message }, headers);
  await expect(read()).rejects.toMatchObject(expected);
});

it.each([
  [false, "refusal"],
  [true, "fault"],
])("repeats a 401, which for a client that renews its token (%s) is a %s", async (renewsToken, kind) => {
  nock(ORIGIN).get(THING).times(3).reply(401, { message: "Bad credentials" });
  await expect(read({ renewsToken })).rejects.toMatchObject({ kind, status: 401 });
});

it("waits for the reset of the primary limit", async () => {
  const reset = Math.round(Date.now() / 1000) + 1800;
  nock(ORIGIN)
    .get(THING)
    .reply(403, { message: "No" }, { "x-ratelimit-remaining": "0", "x-ratelimit-reset": `${reset}` });
  const { waitMs } = await read().catch((error) => error);
  expect(waitMs / 60_000).toBeCloseTo(30, 0);
});

it.each([
  [{ errors: [{ type: "RATE_LIMITED", message: "Wait" }] }, "rate-limit"],
  [{ errors: [{ message: "Something went wrong while executing your query." }], data: null }, "fault"],
  [{ errors: [{ message: "Timed out" }], data: { repository: { b0: null } } }, "fault"],
  [{ errors: [{ type: "FORBIDDEN", message: "No" }], data: { repository: null } }, "refusal"],
])("reads a GraphQL 200 with %j as a %s", async (body, kind) => {
  nock(ORIGIN).post("/graphql").reply(200, body);
  await expect(apiWith().query("{ a }", {}, schema)).rejects.toMatchObject({ kind });
});

it.each([
  ["https://api.github.com", "https://github.com/acme/shop"],
  ["https://api.example.com/api/v3", "https://api.example.com/acme/shop"],
])("finds the web address for %s", (baseUrl, webUrl) => {
  expect(apiWith({ baseUrl }).webUrl).toBe(webUrl);
});
