import fc from "fast-check";
import { seed } from "../support/seed.js";
import { edit, libraryOf, meaning, style } from "./libraries.js";
import { apiBetween } from "./support.js";

const RUNS = { seed, numRuns: 40 };

it("moves, re-exports and respellings give no entry", () =>
  fc.assert(
    fc.asyncProperty(meaning, style, style, async (what, before, after) => {
      expect(await apiBetween(libraryOf(what, before), libraryOf(what, after))).toEqual([]);
    }),
    RUNS,
  ));

it("an edit gives the same entries with a refactoring as without, and as a comparison of the whole API", () =>
  fc.assert(
    fc.asyncProperty(meaning, edit, style, style, async (what, edited, before, after) => {
      const entries = async (how) => {
        const lines = await apiBetween(libraryOf(what, before), libraryOf({ ...what, ...edited }, how));
        return lines.map((line) => line.replace("Inner", "Pot")).sort();
      };
      expect(await entries(after)).toEqual(await entries(before));
    }),
    RUNS,
  ));
