// One module for `check` to load, and only for --fix or --diff.
export { fixInMemory } from "./in-memory.js";
export { printPatch } from "./patch.js";
export { writeFixedFiles } from "./write-files.js";
