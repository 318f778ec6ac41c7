// Small data structures and searches that the engine shares. Nothing here knows about Rust.

/** Most lists in a file's facts are empty, and sharing one spares making and collecting them. */
export const NONE: readonly never[] = [];

export class MultiMap<Key, Value> {
  private readonly lists = new Map<Key, Value[]>();

  add(key: Key, value: Value): void {
    const list = this.lists.get(key);
    if (list) {
      list.push(value);
    } else {
      this.lists.set(key, [value]);
    }
  }

  get(key: Key): readonly Value[] {
    return this.lists.get(key) ?? NONE;
  }

  pop(key: Key): Value | undefined {
    return this.lists.get(key)?.pop();
  }

  remove(key: Key, value: Value): void {
    const list = this.lists.get(key) ?? [];
    const index = list.indexOf(value);
    list.splice(index, Number(index >= 0));
  }

  /** The number of keys. */
  get size(): number {
    return this.lists.size;
  }

  keys(): Iterable<Key> {
    return this.lists.keys();
  }

  groups(): Iterable<Value[]> {
    return this.lists.values();
  }
}

/** All that can be reached from `roots` by `next`, the roots included. Cycles are harmless. */
export function closure<Node>(roots: Iterable<Node>, next: (node: Node) => Iterable<Node>): Node[] {
  const reached = new Set(roots);
  for (const node of reached) {
    for (const neighbour of next(node)) {
      reached.add(neighbour);
    }
  }
  return [...reached];
}

/** The index of the last of the ascending numbers that is at most `value`. */
export function lastAtMost(ascending: readonly number[], value: number): number {
  let low = 0;
  for (let high = ascending.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if ((ascending[middle] as number) <= value) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

export function groupBy<Key, Value>(
  values: Iterable<Value>,
  keyOf: (value: Value) => Key,
): MultiMap<Key, Value> {
  const groups = new MultiMap<Key, Value>();
  for (const value of values) {
    groups.add(keyOf(value), value);
  }
  return groups;
}

/** By code units, and so the same in every locale. */
export function compareTexts(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
