// Takes the means and deviations over seeds.
import type { SeedSpread } from "./statistics.js";

/** danfojs takes time quadratic in the groups of one frame. */
const GROUPS_PER_FRAME = 200;

/** This is the only module that loads danfojs, and only when asked. */
export async function loadDataFrames(): Promise<typeof import("danfojs-node")> {
  const danfo = await import("danfojs-node");
  return (danfo as unknown as { default?: typeof danfo }).default ?? danfo;
}

/** For each group of rows, this gives the mean and the standard deviation of each column that has no gap there. */
export async function spreadsOf<Column extends string>(
  groups: (number | undefined)[][][],
  columns: readonly Column[],
): Promise<Partial<Record<Column, SeedSpread>>[]> {
  if (groups.length === 0) return [];
  const { DataFrame } = await loadDataFrames();
  // A user's names could clash with the suffixes that danfojs adds.
  const safeNames = columns.map((_, at) => `c${at}`);
  const operations = Object.fromEntries(safeNames.map((name) => [name, ["mean", "std"]]));
  const spreads: Partial<Record<Column, SeedSpread>>[] = [];
  for (let start = 0; start < groups.length; start += GROUPS_PER_FRAME) {
    // The groups have integer ids, because groupby joins its keys into text and guesses their types again.
    const rows = groups
      .slice(start, start + GROUPS_PER_FRAME)
      .flatMap((group, at) => group.map((row) => [start + at, ...row.map((value) => value ?? 0)]));
    const summary = new DataFrame(rows, { columns: ["group", ...safeNames] }).groupby(["group"]).agg(operations);
    for (const row of summary.values as number[][]) {
      const read = (name: string): number => row[summary.columns.indexOf(name)];
      const entries = columns.flatMap((column, at) => {
        const values = groups[read("group")].map((each) => each[at]);
        if (values.includes(undefined)) return [];
        const [mean, std] = ["mean", "std"].map((operation) => read(`${safeNames[at]}_${operation}`));
        // The mean of equal numbers can round away from them, which would give them a deviation.
        const deviation = new Set(values).size > 1 ? std : 0;
        return [[column, { mean, std: values.length > 1 ? deviation : undefined, values }]];
      });
      spreads[read("group")] = Object.fromEntries(entries);
    }
  }
  return spreads;
}
