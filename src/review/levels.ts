// The levels that hold at a path: the config's own, and on top of them each of its `overrides` that covers the path.

import { memoize } from "../memo.js";
import type { Config } from "./config.js";
import { coveredBy } from "./globs.js";

export type Levels = Pick<Config, "rules" | "strict">;

const overridesOf = memoize(({ overrides = [] }: Config) =>
  overrides.map((override) => ({ ...override, covers: coveredBy(override.paths) })),
);

export function levelsAt(config: Config, path: string): Levels {
  return overridesOf(config)
    .filter(({ covers }) => covers(path))
    .reduce<Levels>(
      (levels, { rules, strict }) => ({
        rules: { ...levels.rules, ...rules },
        strict: strict ?? levels.strict,
      }),
      config,
    );
}
