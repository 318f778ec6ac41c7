import { setImmediate as nextTurn } from "node:timers/promises";
import { BORROWING_NAMES } from "../../src/rust/body/conventions.js";
import { selfIsCopy } from "../../src/rust/types/copy.js";
import { inherentFunctions } from "./inventory.js";
import { readSources } from "./scratch-crate.js";

/** For each naming convention that the engine trusts: how the public methods with such a name take `self`. */
export async function countConventions(dirs: readonly string[]): Promise<string[][]> {
  const counts = BORROWING_NAMES.map(({ pattern }) => ({ pattern, all: 0, consume: 0, mutate: 0 }));
  for (const dir of dirs) {
    for (const method of inherentFunctions(readSources(dir))) {
      const { name, receiver, visibility } = method.fact;
      const count = receiver && visibility === "pub" && counts.find(({ pattern }) => pattern.test(name));
      if (!count) {
        continue;
      }
      count.all++;
      if (receiver.kind === "mut") {
        count.mutate++;
      }
      if (receiver.kind === "value" && selfIsCopy(method) === "no") {
        count.consume++;
      }
    }
    await nextTurn();
  }
  return [
    ["Name", "Methods", "Consume a type that is not Copy", "Take &mut self"],
    ...counts.map(({ pattern, all, consume, mutate }) => [
      pattern.source,
      ...[all, consume, mutate].map(String),
    ]),
  ];
}
