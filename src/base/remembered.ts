/** Returns a function that does its work only once for each key. By default the key is the first argument. */
export function remembered<Given extends unknown[], Result>(
  work: (...given: Given) => Result,
  keyOf: (...given: Given) => unknown = (...given) => given[0],
): (...given: Given) => Result {
  const results = new Map<unknown, Result>();
  return (...given) => {
    const key = keyOf(...given);
    if (!results.has(key)) results.set(key, work(...given));
    return results.get(key) as Result;
  };
}
