import { LRUCache } from "lru-cache";

const MOST_ENTRIES = 15_000;

/** Drops the least recently used entry when it is full. Bounded by size, as `max` would allocate every slot at once. */
export function boundedMap<Key extends string | number, Value extends string | number>(
  ttl?: number,
): LRUCache<Key, Value> {
  return new LRUCache<Key, Value>({ maxSize: MOST_ENTRIES, sizeCalculation: () => 1, ttl });
}
