import { applyFixes } from "../../src/review/apply-fixes.js";

/** Each edit replaces a range of columns on the first line. */
const fix = (...edits) => ({
  edits: edits.map(([column, endColumn, text]) => ({ line: 1, endLine: 1, column, endColumn, text })),
});
const applied = (...fixes) => Buffer.from(applyFixes(Buffer.from("abcdefgh"), fixes)).toString();

it("applies fixes that lie apart, in whatever order they come", () => {
  expect(applied(fix([6, 8, "Y"]), fix([1, 3, "X"]))).toBe("XcdeYh");
});

it.each([
  ["overlaps", [4, 7, "Y"]],
  ["lies inside", [4, 4, "Y"]],
  ["surrounds", [2, 7, "Y"]],
  ["inserts at the start of", [3, 3, "Y"]],
  ["inserts at the end of", [5, 5, "Y"]],
])("leaves out a fix that %s an earlier one", (_, edit) => {
  expect(applied(fix([3, 5, "X"]), fix(edit))).toBe("abXefgh");
});

it("leaves out all edits of a fix if one of them overlaps", () => {
  expect(applied(fix([3, 5, "X"]), fix([8, 9, "Z"], [4, 6, "Y"]))).toBe("abXefgh");
});
