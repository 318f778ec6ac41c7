// The words of one text, as a hash table in two arrays of numbers. A review may look into 20 MB of text, where a set of
// strings for each file takes far longer to make and to collect.

import type { Span } from "../syntax/facts.js";

/** Past ASCII, code has only the letters of names and five kinds of white space. */
export const WORDS = /[\w\x80-\x84\x86-\u200d\u2010-\u2027\u202a-\uffff]+/g;

/** 1 for each UTF-16 unit that {@link WORDS} takes. From U+2030 on, that is all. */
const IN_WORD = new Uint8Array(0x10000).fill(1, 0x2030);
for (const { 0: run, index } of String.fromCharCode(...Array(0x2030).keys()).matchAll(WORDS)) {
  IN_WORD.fill(1, index, index + run.length);
}

/** Whether no word goes on to the left or to the right of the span. */
export function isWholeWord(text: string, start: number, end: number): boolean {
  const isInWord = (at: number): boolean => at >= 0 && at < text.length && IN_WORD[text.charCodeAt(at)] === 1;
  return !isInWord(start - 1) && !isInWord(end);
}

const FNV_PRIME = 0x01000193;

/** A first guess at the slots that a text needs. */
const CHARACTERS_A_SLOT = 16;

export class WordTable {
  /** In each slot, a hash or 0. */
  private readonly hashes: Int32Array;
  /** In the same slot, where one word with that hash ends. */
  private readonly ends: Int32Array;

  constructor(text: string, skipped: readonly Span[]) {
    const units = unitsOf(text);
    skipped.forEach(({ start, end }) => units.fill(0, start, end));
    let slots = 2 ** Math.ceil(Math.log2(text.length / CHARACTERS_A_SLOT + 32));
    do {
      this.hashes = new Int32Array(slots);
      this.ends = new Int32Array(slots);
      slots *= 4;
    } while (!addWords(units, this.hashes, this.ends));
  }

  /** Where a word with the same hash ends, which may be another word. `undefined` if the text surely lacks this one. */
  endOfWordLike(word: string): number | undefined {
    const slot = slotOf(hashOf(word), this.hashes);
    return this.hashes[slot] === 0 ? undefined : this.ends[slot];
  }

  get allHashes(): Int32Array {
    return this.hashes.filter(Boolean);
  }
}

let buffer = new ArrayBuffer(0);

/** With a 0 after them, until the next call. An array of numbers is read faster than a string. */
function unitsOf(text: string): Uint16Array {
  if (buffer.byteLength < 2 * (text.length + 1)) {
    buffer = new ArrayBuffer(4 * (text.length + 1));
  }
  Buffer.from(buffer).write(text, "utf16le");
  return new Uint16Array(buffer, 0, text.length + 1).fill(0, text.length);
}

/** False if the slots get too full. */
function addWords(units: Uint16Array, hashes: Int32Array, ends: Int32Array): boolean {
  let room = hashes.length - (hashes.length >> 2);
  let hash = 0;
  for (let at = 0; at < units.length && room > 0; at++) {
    const unit = units[at] as number;
    if (IN_WORD[unit] === 1) {
      hash = Math.imul(hash ^ unit, FNV_PRIME) | 1;
    } else if (hash !== 0) {
      const slot = slotOf(hash, hashes);
      if (hashes[slot] === 0) {
        hashes[slot] = hash;
        ends[slot] = at;
        room--;
      }
      hash = 0;
    }
  }
  return room > 0;
}

/** Odd, and unknown to whoever writes a text, who could else crowd its words into neighbouring slots. */
const SCATTER = (Math.random() * 2 ** 32) | 1;

/** The one that has the hash, or else the free one that it would take. */
function slotOf(hash: number, hashes: Int32Array): number {
  const last = hashes.length - 1;
  let slot = Math.imul(hash, SCATTER) >>> Math.clz32(last);
  while (hashes[slot] !== 0 && hashes[slot] !== hash) {
    slot = (slot + 1) & last;
  }
  return slot;
}

/** Never 0 for a word. {@link addWords} works out the same as it goes. */
export function hashOf(word: string): number {
  let hash = 0;
  for (let at = 0; at < word.length; at++) {
    hash = Math.imul(hash ^ word.charCodeAt(at), FNV_PRIME) | 1;
  }
  return hash;
}
