import { distinct } from "../../base/arrays.js";
import { significant } from "../../results/format.js";
import type { Unit } from "../../results/metrics.js";
import { extentOf } from "../../results/statistics.js";
import type { PositionChannel, TooltipField } from "./spec.js";

export interface Quantity {
  title: string;
  unit?: Unit;
  isLog?: boolean;
  /** Puts the ticks at the data's own values, if they are few. */
  ticksAtValues?: boolean;
  fromZero?: boolean;
}

export const SAMPLE_SIZE: Quantity = { title: "Sample size (points)", isLog: true };

/** These are d3-format specifiers. */
const FORMATS: Record<Unit, { axis: string; tooltip: string }> = {
  percent: { axis: "~%", tooltip: ".2%" },
  scientific: { axis: "~e", tooltip: ".2e" },
  count: { axis: ",~f", tooltip: ",.1~f" },
  seconds: { axis: ",~g", tooltip: ".3~g" },
  number: { axis: ",~r", tooltip: ",.5~g" },
};
const MOST_TICKS = 10;

export function tooltipFor(field: string, title: string, { unit }: Quantity): TooltipField {
  return { field, title, type: "quantitative", format: unit ? FORMATS[unit].tooltip : ",.4~f" };
}

/** This position channel is sure to have a scale, an axis and a title, so that a chart can add to them. */
export type Position = PositionChannel & {
  scale: NonNullable<PositionChannel["scale"]> & { constant?: number };
  axis: NonNullable<PositionChannel["axis"]>;
  title: string;
};

/**
 * Returns a position channel for these values. A log scale becomes symmetric-log if there is a zero, and linear if the
 * greatest value is less than eight times the least.
 */
export function quantitative(field: string, quantity: Quantity, values: number[] = []): Position {
  const positive = values.filter((value) => value > 0);
  const [low, high] = extentOf(positive);
  const own = distinct(values);
  const ownTicks =
    quantity.ticksAtValues && own.length <= MOST_TICKS ? own.sort((first, second) => first - second) : undefined;
  const format = quantity.unit ? FORMATS[quantity.unit].axis : ",.3~f";
  const channel = { field, type: "quantitative", title: quantity.title } as const;
  if (!quantity.isLog || !(high >= 8 * low)) {
    const scale = { zero: quantity.fromZero ?? false, ...(!quantity.fromZero && { padding: 8 }) };
    // Left to itself, Vega picks the digits that tell the ticks apart.
    const digits = quantity.unit === "scientific" || high >= 1e7 ? ".2~e" : format;
    const isWhole = quantity.unit === "count" || (quantity.ticksAtValues && own.every(Number.isInteger));
    return {
      ...channel,
      scale,
      axis: { format: digits, tickCount: 5, ...(isWhole && { tickMinStep: 1 }) },
    };
  }
  const hasZero = positive.length < values.length;
  const scale = hasZero ? ({ type: "symlog", constant: low, zero: true } as const) : ({ type: "log" } as const);
  const ticks = ownTicks ?? [...(hasZero ? [0] : []), ...roundSteps(low, high)];
  return {
    ...channel,
    title: `${quantity.title}, log scale`,
    scale: { ...scale, nice: false, padding: 8 },
    axis: { format: quantity.unit ? format : ",~g", values: ticks, tickCount: 2 * MOST_TICKS },
  };
}

/** Returns a position channel that has a row for each name, in the order of the data. */
export function namedRows(field: string, axis: PositionChannel["axis"]): PositionChannel {
  return { field, type: "nominal", title: null, sort: null, axis };
}

function roundSteps(low: number, high: number): number[] {
  const first = Math.floor(Math.log10(low));
  const decades = Math.ceil(Math.log10(high)) - first;
  const steps = high / low < 100 ? [1, 2, 5] : [1];
  const all = Array.from({ length: decades + 1 }, (_, decade) =>
    steps.map((step) => significant(step * 10 ** (first + decade), 1)),
  ).flat();
  return all.filter((tick) => tick >= low * 0.9 && tick <= high * 1.1);
}
