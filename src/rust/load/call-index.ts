// Macro calls by the words that they may write. This is what keeps expansion lazy: a question about a name expands
// only the calls that have it in their input, or whose macro has it in its definition.

import { MultiMap } from "../../collections.js";
import type { ItemCall } from "./item-calls.js";
import type { DefinitionIndex } from "./macro-definitions.js";
import { withoutComments, wordsIn } from "./word-search.js";

export class CallIndex {
  readonly all: ItemCall[] = [];
  private readonly byWord = new MultiMap<string, ItemCall>();
  private indexed = 0;

  constructor(private readonly definitions: () => DefinitionIndex) {}

  add(call: ItemCall): void {
    this.all.push(call);
  }

  mayWrite(word: string): readonly ItemCall[] {
    if (!this.all.length) {
      return [];
    }
    for (let call; (call = this.all[this.indexed]);) {
      this.indexed++;
      for (const written of wordsIn(withoutComments(call.source.text))) {
        this.byWord.add(written, call);
      }
    }
    const writers = this.definitions().writing(word);
    if (!writers.size) {
      return this.byWord.get(word);
    }
    const words = [word, ...writers];
    return [...new Set(words.flatMap((each) => this.byWord.get(each)))];
  }
}
