import { BlobCache } from "../../src/github/blob-cache.js";
import { decodeExternalId, encodeExternalId } from "../../src/github/external-id.js";
import { formatMarker, markerOf, parseMarker } from "../../src/github/text/marker.js";

// These formats live on in open pull requests, so the values here must not change.
describe("the marker", () => {
  const marker = "<!-- impl-review:v1 rule=missing-new key=aa scope=bb text=cc -->";

  it("is read from the start of a comment, with fields added later too", () => {
    const expected = { rule: "missing-new", identities: [{ key: "aa", scope: "bb" }], text: "cc" };
    expect(parseMarker(`${marker}\n\nText`)).toEqual(expected);
    expect(parseMarker(marker.replace(" -->", " later=1 -->"))).toEqual(expected);
  });

  it("does not count in quoted text, or in another version", () => {
    expect(parseMarker(`> ${marker}`)).toBeUndefined();
    expect(parseMarker(marker.replace("v1", "v2"))).toBeUndefined();
  });

  it("holds stable digests of the identity", () => {
    expect(markerOf([{ message: "", identity: { key: "key", scope: "scope" } }]).identities).toEqual([
      { key: "c0c1baf2fa65372c", scope: "2e543a502d97d308" },
    ]);
  });

  it("names the group and the other findings of a shared comment in fields at the end", () => {
    const shared = marker.replace(" -->", " group=dd also=ee.ff,00.11 -->");
    const others = [
      { key: "ee", scope: "ff" },
      { key: "00", scope: "11" },
    ];
    expect(parseMarker(shared)).toMatchObject({ group: "dd", identities: [{ key: "aa" }, ...others] });
    expect(formatMarker(parseMarker(shared))).toBe(shared);
  });
});

it.each([
  ["v1:pull:12:digest", { kind: "pull", number: 12 }],
  [
    "v1:merge-group:aa:bb:refs/heads/1.x:digest",
    { kind: "merge-group", headSha: "aa", baseSha: "bb", baseRef: "refs/heads/1.x" },
  ],
])("writes and reads the external id %s", (id, subject) => {
  expect(encodeExternalId(subject, { inputs: "digest" })).toBe(id);
  expect(decodeExternalId(id)).toEqual({ subject, record: { inputs: "digest", passedAlone: false } });
  expect(decodeExternalId(encodeExternalId(subject))).toEqual({ subject, record: { passedAlone: false } });
});

it("adds what a run remembers at the end of its external id", () => {
  const id = "v1:pull:12:aa:comments=bb:alone=success";
  const { subject, record } = decodeExternalId(id);
  expect(record).toEqual({ inputs: "aa", comments: "bb", passedAlone: true });
  expect(encodeExternalId(subject, record)).toBe(id);
});

it("adds the digests of what people can answer with, and a merge group's pull request", () => {
  const id = "v1:pull:12:aa:commands=bb:title=cc:labels=dd";
  expect(decodeExternalId(id).record).toMatchObject({
    inputs: "aa",
    commands: "bb",
    title: "cc",
    labels: "dd",
  });
  const group = "v1:merge-group:aa:bb:refs/heads/main:cc:pull=7";
  const { subject, record } = decodeExternalId(group);
  expect([subject.pullNumber, encodeExternalId(subject, record)]).toEqual([7, group]);
});

it.each([null, "", "12", "v2:pull:12", "v1:pull:x"])("finds no subject in the external id %j", (id) => {
  expect(decodeExternalId(id)).toBeUndefined();
});

it("bounds the blob cache by bytes, and keeps scopes apart", () => {
  const cache = new BlobCache(25_000);
  const scope = cache.scoped("1", "acme");
  for (const key of ["a", "b", "c"]) {
    scope.set(key, new Uint8Array(10_000));
  }

  expect(["a", "b", "c"].map((key) => scope.get(key)?.length)).toEqual([undefined, 10_000, 10_000]);
  expect(cache.scoped("2", "acme").get("c")).toBeUndefined();
});
