// These charts explain the method with a small sample's fairlets, their tree, and φ. A parameter named `swap` picks the
// state.
import { max } from "d3-array";
import { significant } from "../../results/format.js";
import type { WorkedExample } from "../../results/worked-example.js";
import { elbowsOf } from "./dendrogram.js";
import type { ColorChannel, Encoding, Layer, PositionChannel, Transform } from "./spec.js";
import { type Chart, chartOf, INK, LINE_COLORS, MUTED } from "./theme.js";

const HEIGHT = 200;
const [BLUE, ORANGE] = LINE_COLORS;
const GROUP: ColorChannel = {
  field: "group",
  type: "nominal",
  scale: { domain: [0, 1], range: [ORANGE, BLUE] },
  legend: null,
};
const AT_SWAP: Transform = { filter: "datum.swap === swap" };

/** The three charts hold only the states after these swaps, and open on the last of them. */
export function methodCharts(example: WorkedExample, swaps: number[], idEnding = ""): Chart[] {
  const params = [{ name: "swap", value: swaps[swaps.length - 1] }];
  return [
    chartOf(`method-fairlets${idEnding}`, "1. Each triangle is a fairlet", {
      params,
      height: HEIGHT + 30,
      layer: fairletLayers(example, swaps),
    }),
    chartOf(`method-phi${idEnding}`, "2. Swaps make the fairlets tighter", {
      params,
      height: HEIGHT,
      layer: phiLayers(example),
    }),
    chartOf(`method-tree${idEnding}`, "3. The tree joins whole fairlets", {
      params,
      height: HEIGHT + 30,
      layer: treeLayers(example, swaps),
    }),
  ];
}

function unlabelled(field: string, domain?: number[]): PositionChannel {
  return { field, type: "quantitative", axis: null, scale: { domain, zero: false, nice: false, padding: 8 } };
}

function fairletLayers({ points, steps }: WorkedExample, swaps: number[]): Layer[] {
  const position = { x: unlabelled("x"), y: unlabelled("y") };
  return [
    {
      data: {
        values: swaps.flatMap((swap) => steps[swap].fairlets.map((point, fairlet) => ({ swap, fairlet, point }))),
      },
      transform: [
        AT_SWAP,
        { flatten: ["point"] },
        {
          lookup: "point",
          from: {
            data: { values: points.map(({ x, y }, point) => ({ point, x, y })) },
            key: "point",
            fields: ["x", "y"],
          },
        },
      ],
      mark: {
        type: "line",
        interpolate: "linear-closed",
        fill: MUTED,
        fillOpacity: 0.16,
        stroke: MUTED,
        strokeWidth: 0.8,
      },
      encoding: { ...position, detail: { field: "fairlet" } },
    },
    {
      data: { values: points },
      mark: { type: "point", filled: true, opacity: 1, size: 48 },
      encoding: { ...position, color: GROUP },
    },
  ];
}

function phiLayers({ steps }: WorkedExample): Layer[] {
  const data = { values: steps.map(({ phi }, swap) => ({ swap, phi: significant(phi, 4) })) };
  const encoding: Encoding = {
    x: {
      field: "swap",
      type: "quantitative",
      title: "Swaps",
      scale: { nice: false, padding: 6 },
      axis: { grid: false },
    },
    y: { field: "phi", type: "quantitative", title: "φ, the distances inside fairlets", axis: { tickCount: 5 } },
  };
  const tooltip = [
    { field: "swap", title: "Swaps" },
    { field: "phi", title: "φ" },
  ];
  return [
    { data, mark: { type: "line", stroke: MUTED, strokeWidth: 2 }, encoding },
    {
      data,
      mark: { type: "point", filled: true, fill: INK, size: 90 },
      encoding: { ...encoding, tooltip, opacity: { condition: { test: "datum.swap === swap", value: 1 }, value: 0 } },
    },
  ];
}

function treeLayers({ points, steps }: WorkedExample, swaps: number[]): Layer[] {
  const top = max(steps.flatMap(({ tree }) => tree.heights)) as number;
  const [x, y] = [unlabelled("x", [0, points.length]), unlabelled("height", [0, 1.12 * top])];
  const links = swaps.flatMap((swap) =>
    elbowsOf(steps[swap].tree).map(({ merge, x: across, height }) => ({
      swap,
      merge,
      x: across,
      height: height.map((each) => significant(each, 3)),
    })),
  );
  const states = swaps.map((swap) => ({
    swap,
    value: significant(steps[swap].value, 3),
    group: steps[swap].tree.tips.map((counts) => counts.indexOf(1)),
  }));
  const fairletSize = steps[0].fairlets[0].length;
  return [
    {
      data: { values: links.filter(({ height }) => height[1] > 0) },
      transform: [AT_SWAP, { flatten: ["x", "height"] }, { window: [{ op: "row_number", as: "corner" }] }],
      mark: { type: "line", stroke: INK, strokeWidth: 1.2 },
      encoding: { x, y, detail: { field: "merge" }, order: { field: "corner" } },
    },
    {
      data: {
        values: steps[0].fairlets.map((_, at) => ({ x: fairletSize * at + 0.15, end: fairletSize * (at + 1) - 0.15 })),
      },
      mark: { type: "rect", fill: MUTED, opacity: 0.22, cornerRadius: 5, y: HEIGHT + 14, y2: HEIGHT + 30 },
      encoding: { x, x2: { field: "end" } },
    },
    {
      data: { values: states },
      transform: [
        AT_SWAP,
        { flatten: ["group"] },
        { window: [{ op: "row_number", as: "tip" }] },
        { calculate: `datum.tip - 0.5 - 0.2 * ((datum.tip - 1) % ${fairletSize} - 1)`, as: "x" },
        { calculate: "0", as: "height" },
      ],
      mark: { type: "point", filled: true, opacity: 1, size: 42 },
      encoding: { x, y, color: GROUP },
    },
    {
      data: { values: states },
      transform: [
        AT_SWAP,
        { calculate: "'Its value is ' + format(datum.value, '.1%') + ' of the plain tree’s'", as: "text" },
      ],
      mark: { type: "text", align: "left", x: 8, y: 8, fill: INK, fontSize: 12 },
      encoding: { text: { field: "text" } },
    },
  ];
}
