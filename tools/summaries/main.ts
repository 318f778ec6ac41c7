// Writes summaries of crates to data/summaries, from a folder of their unpacked sources.
// Usage: npm run generate:summaries -- FOLDER [CRATE...]. Without names, it renews the summaries that are there.
import { setImmediate as nextTurn } from "node:timers/promises";
import { isShipped } from "../../src/rust/summaries/summary.js";
import { SOLVER_LIMITS } from "../../src/rust/types/solve.js";
import { writeSummary } from "./file.js";
import { idOf, packagesIn } from "./libraries.js";
import { summarise } from "./summarise.js";

const [folder, ...names] = process.argv.slice(2);
if (!folder) {
  console.error("usage: npm run generate:summaries -- FOLDER [CRATE...]");
  process.exit(2);
}

// A client or a runtime holds types a hundred levels deep.
Object.assign(SOLVER_LIMITS, { depth: 300, steps: 200_000 });

const packages = packagesIn(folder).filter((pkg) =>
  names.length ? names.includes(pkg.manifest?.name ?? "") : isShipped(idOf(pkg)),
);
const absent = names.filter((name) => !packages.some(({ manifest }) => manifest?.name === name));
if (absent.length || !packages.length) {
  console.error(
    `${folder} has no library ${absent.length ? `named ${absent.join(" or ")}` : "with a summary"}`,
  );
  process.exit(2);
}

for (const { library } of packages) {
  if (library) {
    const summary = summarise(library);
    writeSummary(idOf(library.pkg), summary);
    console.log(
      `${summary.crate} ${summary.version}: ${Object.keys(summary.items).length} types and aliases`,
    );
  }
  // The parser's trees are freed only when the event loop turns.
  await nextTurn();
}
