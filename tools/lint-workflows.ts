// Runs actionlint on the repository's workflows, and on each one that its Markdown offers for pasting.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { lexer, type Tokens, walkTokens } from "marked";
import { parse } from "yaml";

interface Workflow {
  place: string;
  text: string;
}

const AROUND_STEPS = "on: push\njobs:\n  job:\n    runs-on: ubuntu-latest\n    steps:\n";

function tracked(pattern: string): string[] {
  return execFileSync("git", ["ls-files", pattern], { encoding: "utf8" }).split("\n").filter(Boolean);
}

function workflowsIn(page: string): Workflow[] {
  const markdown = readFileSync(page, "utf8");
  const blocks: Tokens.Code[] = [];
  void walkTokens(lexer(markdown), (token) => {
    if (token.type === "code" && /^ya?ml\b/.test(String(token.lang))) {
      blocks.push(token as Tokens.Code);
    }
  });
  return blocks.flatMap(({ text }, index) => {
    const whole = asWorkflow(text);
    return whole ? { place: `${page}, YAML block ${index + 1}`, text: whole } : [];
  });
}

/** A list of steps is put into a job. Other YAML, such as a configuration, gives nothing. */
function asWorkflow(text: string): string | undefined {
  const value = parse(text) as object | null;
  if (Array.isArray(value)) {
    const areSteps = value.some(
      (entry: object) => Object.hasOwn(entry, "uses") || Object.hasOwn(entry, "run"),
    );
    return areSteps ? AROUND_STEPS + text.replaceAll(/^/gm, "      ") : undefined;
  }
  return value && Object.hasOwn(value, "jobs") ? text : undefined;
}

const workflows = [
  ...tracked(".github/workflows").map((place) => ({ place, text: readFileSync(place, "utf8") })),
  ...tracked("*.md").flatMap(workflowsIn),
];
for (const { place, text } of workflows) {
  const { status, error } = spawnSync("actionlint", ["-stdin-filename", place, "-"], {
    input: text,
    stdio: ["pipe", "inherit", "inherit"],
  });
  if (error) {
    throw new Error("this needs actionlint on the PATH", { cause: error });
  }
  console.log(`${status === 0 ? "passed" : "failed"}: ${place}`);
  process.exitCode ||= Number(status !== 0);
}
