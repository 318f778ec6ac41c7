import { markdownAsText } from "../../src/cli/markdown-as-text.js";
import { noColors } from "../../src/cli/terminal.js";
import { rulePage } from "../../src/review/rule-pages.js";
import { ruleIds } from "../../src/rules/index.js";
import { cli } from "../support/cli.js";

it("lays out headings, lists, examples and tables for a terminal", () => {
  const page = `# a-rule

Finds **one** thing in \`Vec<T>\` & more,
as [the guide](../guide.md) says.

\`\`\`rust bad
fn a() {}
\`\`\`

| Case | Level |
| ---- | ----- |
| \`a \\| b\`, in a cell that is long | note |

- An entry that needs a second line here
`;
  expect(markdownAsText(page, { width: 30, colors: noColors })).toBe(`a-rule
======

Finds one thing in \`Vec<T>\` &
more, as the guide says.

Reported:

    fn a() {}

- \`a | b\`, in a cell that is
  long
  Level: note

- An entry that needs a second
  line here
`);
});

it.each(ruleIds)("keeps every word of %s, and no Markdown", (id) => {
  const page = rulePage(id);
  const text = markdownAsText(page, { width: 100, colors: noColors });
  expect(text).not.toMatch(/^(```|#|\|)/m);
  const words = page.replaceAll(/^```.*|\]\(.*?\)|^\|.*\n\| -.*/gm, "").match(/[a-z]+/gi);
  expect(words.filter((word) => !text.includes(word))).toEqual([]);
});

it("is what the command prints", async () => {
  expect((await cli(["explain", "missing-new"])).stdout).toMatch(/^missing-new\n=+\n/);
});
