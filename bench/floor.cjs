// The least that any review of a commit must do: start Node, and parse the changed files at the base and at the head.
const { execFileSync } = require("node:child_process");
const Parser = require("tree-sitter");

const [clone, commit] = process.argv.slice(2);
const git = (args, input) => execFileSync("git", ["-C", clone, ...args], { input, maxBuffer: 2 ** 30 });
const parser = new Parser();
parser.setLanguage(require("tree-sitter-rust"));

const changes = git(["diff-tree", "-r", `${commit}^`, commit, "--", "*.rs"]).toString();
const ids = (changes.match(/\b[0-9a-f]{40}\b/g) ?? []).filter((id) => /[^0]/.test(id));
let rest = git(["cat-file", "--batch"], ids.map((id) => `${id}\n`).join(""));
while (rest.length > 0) {
  const start = rest.indexOf("\n") + 1;
  const end = start + Number(rest.toString("latin1", 0, start).split(" ")[2]);
  parser.parse(rest.toString("utf8", start, end));
  rest = rest.subarray(end + 1);
}
