import { Session } from "node:inspector/promises";

const FUNCTIONS_NAMED = 3;

/** Tells where the work's time goes, in milliseconds: WebAssembly as a whole, the costliest functions, and the rest. */
export async function profile(work: () => unknown): Promise<string> {
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.start");
  work();
  const { nodes, samples = [], timeDeltas = [] } = (await session.post("Profiler.stop")).profile;
  const frames = new Map(nodes.map(({ id, callFrame }) => [id, callFrame]));
  const spent = new Map<string, number>();
  // The first sample spans the profiler's own start.
  for (let at = 1; at < samples.length; at++) {
    const { url = "", functionName } = frames.get(samples[at]) ?? {};
    const name = url.startsWith("wasm:") ? "WebAssembly" : functionName || "(anonymous)";
    if (!url.startsWith("node:")) spent.set(name, (spent.get(name) ?? 0) + timeDeltas[at] / 1000);
  }
  const ranked = [...spent].sort(([, first], [, second]) => second - first);
  const rest = ranked.splice(1 + FUNCTIONS_NAMED);
  const parts: [string, number][] = [
    ...ranked,
    [`${rest.length} other functions`, rest.reduce((total, [, time]) => total + time, 0)],
  ];
  return parts.map(([name, time]) => `${name} ${Math.round(time)}`).join(", ");
}
