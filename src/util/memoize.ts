interface Store<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The stored value for `key`, computed and stored on first use. */
export function memoize<Key, Value>(
  store: Store<Key, Value>,
  key: Key,
  compute: () => NoInfer<Value>,
): Value {
  if (!store.has(key)) store.set(key, compute());
  return store.get(key) as Value;
}

export function lazy<Value>(compute: () => Value): () => Value {
  let result: { value: Value } | undefined;
  return () => (result ??= { value: compute() }).value;
}
