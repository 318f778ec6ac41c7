// The two kinds of pattern that take files out of a review: the config's `ignore`, and the `linguist-*` lines of
// .gitattributes. They look alike, but follow different rules.

import { createRequire } from "node:module";
import type picomatch from "picomatch";
import { folderOf } from "../rust/cargo/paths.js";

/** Most repositories have no globs, and then the library is never loaded. */
function matcher(globs: readonly string[]): (path: string) => boolean {
  if (!globs.length) {
    return () => false;
  }
  return (createRequire(import.meta.url)("picomatch") as typeof picomatch)([...globs], { dot: true });
}

/** A glob also covers all that is in the folders it names. A backslash separates folders, unless it escapes a sign. */
export function coveredBy(globs: readonly string[]): (path: string) => boolean {
  const expand = (list: readonly string[]): string[] =>
    list
      .map((glob) => glob.replace(/\\(?![[\](){}!?])/g, "/").replace(/^!?(\.?\/)?|\/$/g, ""))
      .filter(Boolean)
      .flatMap((glob) => [glob, `${glob}/**`]);
  const isListed = matcher(expand(globs.filter((glob) => !glob.startsWith("!"))));
  const isExcepted = matcher(expand(globs.filter((glob) => glob.startsWith("!"))));
  return (path) => isListed(path) && !isExcepted(path);
}

/** Whether `linguist-generated` or `linguist-vendored` is set or unset for a path; `undefined` if no line says. */
export type LinguistMarks = (path: string, mark: "generated" | "vendored") => boolean | undefined;

const ATTRIBUTE_LINE = /^\s*(?:"([^"]+)"|([^#\s]\S*))\s+(.*)/;
const LINGUIST_MARK = /(?<!\S)([-!]?)linguist-(generated|vendored)(=\S+)?(?!\S)/g;

/** Takes the text of every .gitattributes by path. */
export function linguistMarks(files: ReadonlyMap<string, string>): LinguistMarks {
  // As in git, a deeper file and a later line win.
  const entries = [...files]
    .sort(([a], [b]) => a.length - b.length)
    .flatMap(([file, text]) => text.split("\n").flatMap((line) => marksOnLine(line, folderOf(file))));
  return (path, mark) => entries.findLast((entry) => entry.mark === mark && entry.covers(path))?.isSet;
}

function marksOnLine(
  line: string,
  folder: string,
): { mark?: string; isSet: boolean; covers: (path: string) => boolean }[] {
  const [, quoted, bare, attributes = ""] = ATTRIBUTE_LINE.exec(line) ?? [];
  const pattern = quoted ?? bare;
  const marks = [...attributes.matchAll(LINGUIST_MARK)];
  if (!pattern || !marks.length) {
    return [];
  }
  const prefix = folder && `${folder}/`;
  const matches = matcher([pattern.includes("/") ? pattern.replace(/^\/(?=.)/, "") : `**/${pattern}`]);
  return marks.map(([, sign, mark, value]) => ({
    mark,
    isSet: !sign && value !== "=false",
    covers: (path) => path.startsWith(prefix) && matches(path.slice(prefix.length)),
  }));
}
