// Lets the event loop turn during a long analysis, since only then are the parser's trees freed, and looks at the
// deadline after each item.

import { setImmediate as nextTurn } from "node:timers/promises";
import { checkDeadline } from "../../deadline.js";

/** Short, as the thread may also be the one that hands out tasks to others. */
const TURN_MILLISECONDS = 20;

export class Pacer {
  private turnStart = performance.now();

  async map<Item, Result>(items: readonly Item[], work: (item: Item) => Result): Promise<Result[]> {
    const results: Result[] = [];
    for (const item of items) {
      results.push(work(item));
      checkDeadline();
      if (performance.now() - this.turnStart >= TURN_MILLISECONDS) {
        await nextTurn();
        this.turnStart = performance.now();
      }
    }
    return results;
  }
}
