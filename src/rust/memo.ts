// The model answers questions on demand. Remembering the answers by object lets them go when the model does.

/** Remembers the answer for each object, for as long as the object lives. */
export function memoize<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const answers = new WeakMap<Key, Value>();
  return (key) => {
    if (!answers.has(key)) {
      answers.set(key, compute(key));
    }
    return answers.get(key) as Value;
  };
}
