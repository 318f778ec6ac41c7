import { expand } from "../../src/rust/macros/expand.js";
import { Budget, orUndefined } from "../../src/rust/macros/limits.js";
import { readRules } from "../../src/rust/macros/macro-rules.js";
import { render } from "../../src/rust/macros/render.js";
import { readTrees } from "../../src/rust/macros/token-trees.js";

const treesOf = (text, role) => readTrees({ text, role }, { start: 0, end: text.length });

/** Expands `m!(input)`. `macros` has the rules of `m` and of the macros that it calls. `undefined` is doubt. */
export function expandText(macros, input, budget = new Budget()) {
  return orUndefined(() => {
    const rules = new Map(
      Object.entries(macros).map(([name, body]) => [name, readRules(treesOf(body, "definition"))]),
    );
    const trees = expand(rules.get("m"), treesOf(input, "input"), (path) => rules.get(path.at(-1)), budget);
    return render(trees, budget);
  });
}

export const withoutSpace = (text) => text?.replace(/\s/g, "");
