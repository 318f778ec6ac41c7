// Lets the event loop turn during a long analysis, since only then are the parser's trees freed, and ends an analysis
// that takes too long.

import { setImmediate as nextTurn } from "node:timers/promises";
import { tookTooLong } from "../limits.js";

/** Short, as the thread may also be the one that hands out tasks to others. */
const TURN_MILLISECONDS = 20;

export class Pacer {
  private readonly start = performance.now();
  private turnStart = this.start;

  constructor(private readonly mostMilliseconds: number) {}

  async map<Item, Result>(items: readonly Item[], work: (item: Item) => Result): Promise<Result[]> {
    const results: Result[] = [];
    for (const item of items) {
      results.push(work(item));
      if (performance.now() - this.start > this.mostMilliseconds) {
        throw tookTooLong(this.mostMilliseconds);
      }
      if (performance.now() - this.turnStart >= TURN_MILLISECONDS) {
        await nextTurn();
        this.turnStart = performance.now();
      }
    }
    return results;
  }
}
