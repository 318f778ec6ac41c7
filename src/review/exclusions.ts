// Decides which files are generated, vendored or ignored, and so read only for context. For a file that the base has,
// the base decides: a change cannot take its own code out of the review. A new file may mark itself.

import { memoize } from "../memo.js";
import { isWithin } from "../rust/load/package.js";
import { decode, isUnread } from "../rust/syntax/decode.js";
import { isMarkedGenerated } from "./generated.js";
import { coveredBy, type LinguistMarks } from "./globs.js";
import type { Layout } from "./layout.js";
import type { Exclusion, ReadFile } from "./task.js";

/** What one commit says about its files. */
export interface Markings {
  has(path: string): boolean;
  layout: Layout;
  marks: LinguistMarks;
  /** Those read so far. */
  files: ReadonlyMap<string, ReadFile>;
}

export const GENERATED_BY_COMMENT = "generated, as a comment at its top says";

const OPENING_BYTES = 8000;

export class Exclusions {
  private readonly isIgnored: (path: string) => boolean;

  constructor(
    private readonly head: Markings,
    private readonly base: Markings | undefined,
    ignore: readonly string[],
    private readonly within: readonly string[],
  ) {
    this.isIgnored = coveredBy(ignore);
  }

  /** A comment in the file counts once the file is read. */
  of(path: string): Exclusion | undefined {
    if (this.isIgnored(path)) {
      return { reason: "ignored by the configuration", isSelfDeclared: false };
    }
    const { head, base } = this;
    const deciding = base?.has(path) ? base : head;
    const reason = this.reasonByPath(path, deciding) ?? reasonByComment(deciding.files.get(path));
    if (reason === undefined) {
      return undefined;
    }
    const isNew = base !== undefined && deciding === head;
    const wouldBeExcluded = isNew && this.reasonByPath(path, { marks: base.marks, layout: head.layout });
    return { reason, isSelfDeclared: isNew && !wouldBeExcluded };
  }

  private reasonByPath(
    path: string,
    { marks, layout }: Pick<Markings, "marks" | "layout">,
  ): string | undefined {
    const isVendored = marks(path, "vendored");
    if (isVendored) {
      return "vendored, as .gitattributes says";
    }
    if (isVendored === undefined && this.isInVendoredPackage(path, layout)) {
      return "vendored, as its package lies under `vendor/`";
    }
    return marks(path, "generated") ? "generated, as .gitattributes says" : undefined;
  }

  /** Whoever asks for a vendored package by name wants it reviewed. */
  private isInVendoredPackage(path: string, layout: Layout): boolean {
    const vendorFolder = /^(.*\/)?vendor(?=\/)/.exec(layout.packageOf(path).dir ?? "")?.[0];
    return (
      vendorFolder !== undefined &&
      !this.within.some((place) => isWithin(place, vendorFolder) && isWithin(path, place))
    );
  }
}

function reasonByComment(file: ReadFile | undefined): string | undefined {
  return file && opensAsGenerated(file) ? GENERATED_BY_COMMENT : undefined;
}

const opensAsGenerated = memoize(
  ({ content }: ReadFile) =>
    !isUnread(content) && isMarkedGenerated(decode(content.subarray(0, OPENING_BYTES)).text),
);
