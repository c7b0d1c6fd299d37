import { writeFileSync } from "node:fs";
import { svgOf } from "../src/report/charts/svg.js";
import { chartOf, INK } from "../src/report/charts/theme.js";
import { gaussianSample } from "./inputs.js";
import { race } from "./race.js";
import { agreement, heading, row, shown, times } from "./table.js";

const COUNTS = [2_000, 4_000, 8_000, 16_000, 32_000];
const DIMENSIONS = [2, 8, 12, 16, 64, 384];
const PLOT = "docs/ratios.svg";

/** Gaussian points, on which boxes prune least. One run of each. */
export async function grid(): Promise<void> {
  heading("Gaussian points, one run", "fairhc", "fastcluster", "speed-up", "target", "trees");
  const values = DIMENSIONS.flatMap((dimensions) =>
    COUNTS.flatMap((count) => {
      const sample = gaussianSample(count, dimensions);
      const results = race(sample, ["fairhc", "fastcluster"], 1);
      const { fairhc, fastcluster } = results;
      const isLong = (fastcluster?.seconds ?? 0) > 1;
      row(
        `${count} × ${dimensions}`,
        shown(fairhc),
        shown(fastcluster),
        times(fastcluster, fairhc),
        isLong ? "1×" : "",
        agreement(sample, "fairhc", "fastcluster", results),
      );
      const peer = isLong ? "fastcluster takes over 1 s" : "under 1 s";
      return fairhc && fastcluster ? [{ count, dimensions, peer, ratio: fastcluster.seconds / fairhc.seconds }] : [];
    }),
  );
  if (values.length === 0) return;
  const axis = (field: string, title: string, ticks: number[]): object => ({
    field,
    title,
    type: "quantitative",
    scale: { type: "log", nice: false, padding: 10 },
    axis: { values: ticks, format: ",~g" },
  });
  const y = axis("ratio", "Speed-up over fastcluster", [0.2, 0.5, 1, 2, 5, 10, 20, 50]);
  const encoding = {
    x: axis("count", "Points", COUNTS),
    y,
    color: { field: "dimensions", type: "nominal", legend: { labelExpr: "datum.label + ' dim.'" } },
  };
  const shape = {
    field: "peer",
    scale: { domain: ["fastcluster takes over 1 s", "under 1 s"], range: ["circle", "cross"] },
  };
  const layer = [
    { data: { values: [{ ratio: 1 }] }, mark: { type: "rule", stroke: INK, strokeDash: [4, 3] }, encoding: { y } },
    { mark: "line", encoding },
    { mark: { type: "point", filled: true, size: 50, opacity: 1 }, encoding: { ...encoding, shape } },
  ];
  const { spec } = chartOf("ratios", "Speed-up over fastcluster", {
    width: 520,
    height: 260,
    background: "white",
    data: { values },
    layer,
  });
  writeFileSync(PLOT, await svgOf(spec));
  console.log(`\nWrote ${PLOT}.`);
}
