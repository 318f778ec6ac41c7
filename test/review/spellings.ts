// Writes a generated item in other ways that mean the same to Rust, each of which a search of the text could trip on.
import fc from "fast-check";
import { TYPES } from "./programs.js";

const GAPS = [" ", " ", " ", "\n", " /* impl } ; */ ", " // For the impl. {\n", "\u2028"];
/** The same name with one character for the accent, and with two. */
const accented = (name) => [`${name}\u00e9`, `${name}e\u0301`];
const NAMES = {
  size: ["size", "r#size"],
  helper: ["helper", "r#helper"],
  LIMIT: accented("LIMIT"),
  part: accented("part"),
  weigh: accented("weigh"),
  Beta: accented("Beta"),
};

/** Each takes a type and an impl for it. */
const DETOURS = [
  (_, code) => code,
  (_, code) => code,
  (_, code) => `pass ! { ${code} }`,
  (type, code) => `const _ : ( ) = { type Own = ${type} ; ${code.replace(` ${type} {`, " Own {")} } ;`,
  (type, code) =>
    `const _ : ( ) = { use crate :: ${type} as Own ; ${code.replace(` ${type} {`, " Own {")} } ;`,
];

/** A function that respells one item. It depends on the item's head alone, so an edit leaves all others as they were. */
export const spelling = fc.nat(2 ** 20).map((seed) => (written) => {
  let state = [...written.slice(0, 40)].reduce((sum, char) => (sum * 31 + char.charCodeAt(0)) % 65521, seed);
  const pick = (choices) => choices[(state = (state * 48271 + 1) % 2147483647) % choices.length];
  const type = TYPES.find(
    (name) =>
      written.includes(`impl `) &&
      written.includes(` ${name} { `) &&
      !/\/\/|\$/.test(written) &&
      written.indexOf(` ${name} {`) < written.indexOf("{"),
  );
  const code = type ? pick(DETOURS)(type, written) : written;
  // Comments, attributes and strings stay as they are.
  return code.replace(/\/\/.*|#\[.*?\]|".*?"|\w+| /g, (found) =>
    found === " " ? pick(GAPS) : pick(Object.hasOwn(NAMES, found) ? NAMES[found] : [found]),
  );
});
