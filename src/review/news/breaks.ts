// The breaks of one crate as they are judged: each question takes away those that it shows not to be news.

import type { ApiChange } from "../report.js";

export class Breaks {
  readonly crate: string;

  constructor(
    public open: readonly ApiChange[],
    private readonly reasons: Map<ApiChange, string>,
  ) {
    this.crate = open[0]?.crate ?? "";
  }

  /** With a reason, those that it holds for are not news. Says whether none is left. */
  dismiss(reason: string | false | undefined, holds: (change: ApiChange) => boolean = () => true): boolean {
    if (reason) {
      this.open.filter(holds).forEach((change) => this.reasons.set(change, reason));
      this.open = this.open.filter((change) => !this.reasons.has(change));
    }
    return this.open.length === 0;
  }
}
