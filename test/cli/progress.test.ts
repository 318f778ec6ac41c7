import { jest } from "@jest/globals";
import { withProgress } from "../../src/cli/progress.js";

/** What is written to standard error while work of the given length is done. */
async function shown(isTTY, milliseconds) {
  const written = [];
  const stderr = { isTTY, write: (text) => written.push(text) };
  jest.spyOn(process, "stderr", "get").mockReturnValue(stderr);
  jest.replaceProperty(process, "env", { TERM: "xterm" });
  jest.useFakeTimers();
  await withProgress("Reviewing", async (onProgress) => {
    onProgress(1, 3);
    jest.advanceTimersByTime(milliseconds);
  });
  return written;
}

afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
});

it("shows long work on a terminal, and clears the line after", async () => {
  expect((await shown(true, 2000)).slice(-2)).toEqual([
    "\r\u001B[KReviewing: 1 of 3 packages (2 s)",
    "\r\u001B[K",
  ]);
});

it.each([
  ["for short work", true, 100],
  ["off a terminal", false, 2000],
])("shows nothing %s", async (_, isTTY, milliseconds) => {
  expect(await shown(isTTY, milliseconds)).toEqual([]);
});
