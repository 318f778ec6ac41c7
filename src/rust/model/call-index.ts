// Macro calls by the words that they may write. This is what keeps expansion lazy: a question about a name expands
// only the calls that have it in their input, or whose macro has it in its definition.

import { MultiMap } from "../collections.js";
import type { DefinitionIndex } from "../macros/definition-index.js";
import { wordsIn } from "../word-search.js";
import type { ItemCall } from "./item-calls.js";

export class CallIndex {
  readonly all: ItemCall[] = [];
  private readonly byWord = new MultiMap<string, ItemCall>();
  private indexed = 0;

  constructor(private readonly definitions: () => DefinitionIndex) {}

  add(call: ItemCall): void {
    this.all.push(call);
  }

  mayWrite(word: string): ItemCall[] {
    if (!this.all.length) {
      return [];
    }
    for (const call of this.all.slice(this.indexed)) {
      wordsIn(call.sourceText).forEach((written) => this.byWord.add(written, call));
    }
    this.indexed = this.all.length;
    const words = [word, ...this.definitions().writing(word)];
    return [...new Set(words.flatMap((each) => this.byWord.get(each)))];
  }
}
