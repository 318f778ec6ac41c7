import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { defaultSample, readSample } from "../../tools/demo/sample.js";
import { LIB, rustType, useFlow } from "../support/flow.js";

const flow = useFlow();

/** As "Commit suggestion" does: the block replaces the lines under the comment. */
function withSuggestions(files, comments) {
  const result = { ...files };
  for (const comment of comments.toSorted((a, b) => b.original_line - a.original_line)) {
    const [, , text] = /^(`{3,})suggestion\n([^]*?)\n\1$/m.exec(comment.body);
    const lines = String(result[comment.path]).split("\n");
    const first = comment.original_start_line ?? comment.original_line;
    lines.splice(first - 1, comment.original_line - first + 1, text);
    result[comment.path] = lines.join("\n");
  }
  return result;
}

function compile(files) {
  const folder = mkdtempSync(join(tmpdir(), "impl-review-suggestions-"));
  try {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), content);
    }
    const args = ["--edition=2021", "--crate-type=lib", "--emit=metadata", "--cap-lints=allow", LIB];
    const { status, stderr, error } = spawnSync("rustc", args, { cwd: folder, encoding: "utf8" });
    return { status, stderr, error };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const severalLines = `#[derive(PartialEq)]
pub enum Mode {
    Fast,
    Slow(String),
}

impl Mode {
    pub fn hurries(self) -> bool {
        self == Mode::Fast
    }
}
`;
const generic = `pub struct Page<'a, T: Clone> {
    items: &'a [T],
    kind: std::marker::PhantomData<T>,
}

impl<'a, T: Clone> Page<'a, T> {
    /// \`\`\`
    /// assert!(true);
    /// \`\`\`
    pub fn size(self) -> usize {
        self.items.len()
    }
}
`;
const changeOf = (source) => ({ base: {}, change: { [LIB]: source } });

it.each([
  ["the demo's sample", readSample(defaultSample), 2],
  ["a fix of several lines", changeOf(severalLines), 1],
  ["two fixes in one generic impl", changeOf(generic), 2],
  ["CRLF and no last newline", changeOf(rustType("Cart").trimEnd().replaceAll("\n", "\r\n")), 1],
])(
  "the suggestions for %s compile, alone and together, and settle their comments",
  async (_, { base, change }, count) => {
    const { pull } = await flow.open(change, { base });
    const suggesting = pull.comments.filter(({ body }) => /^`{3,}suggestion$/m.test(body));
    expect(suggesting).toHaveLength(count);

    const head = { ...base, ...change };
    for (const chosen of [[], ...suggesting.map((comment) => [comment]), suggesting]) {
      expect(compile(withSuggestions(head, chosen))).toEqual({ status: 0, stderr: "" });
    }
    await flow.push(pull, withSuggestions(head, suggesting));
    expect(pull.comments.filter((comment) => suggesting.includes(comment))).toEqual([]);
    expect(pull.reviews).toHaveLength(1);
  },
);
