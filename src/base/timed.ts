export function timed<Result>(work: () => Result): [result: Result, seconds: number] {
  const start = performance.now();
  return [work(), (performance.now() - start) / 1000];
}
