import { parsePullUrl } from "../../src/cli/pull-url.js";

describe("a URL", () => {
  it.each([
    ["https://github.com/a/b.rs/pull/7", "https://api.github.com"],
    ["http://www.GitHub.com/a/b.rs/pull/7.diff", "https://api.github.com"],
    ["github.com/a/b.rs/pull/7/files?w=1", "https://api.github.com"],
    ["https://acme.ghe.com/a/b.rs/pull/7", "https://api.acme.ghe.com"],
    ["https://github.com@git.example:8443/a/b.rs/pull/7", "https://git.example:8443/api/v3"],
  ])("such as %s is served by %s", (url, apiUrl) => {
    expect(parsePullUrl(url)).toEqual({ owner: "a", repo: "b.rs", number: 7, apiUrl });
  });

  it.each([
    "7",
    "a/b#7",
    "https://github.com/a/b/issues/7",
    "https://github.com/a/b/pull/7x",
    "ftp://h/a/b/pull/7",
  ])("such as %s is refused", (url) =>
    expect(() => parsePullUrl(url)).toThrow("is not the URL of a pull request"),
  );
});
