const LINE_PIXELS = 13;

export interface ChartLabel {
  /** This is the label's ideal place, in pixels from the top. */
  at: number;
}

/** Returns each label's place, moved just far enough that none covers another or leaves the chart. */
export function dodged(labels: ChartLabel[], height: number): number[] {
  const order = [...labels.keys()].sort((first, second) => labels[first].at - labels[second].at);
  const places = labels.map(({ at }) => Math.min(Math.max(at, LINE_PIXELS / 2), height - LINE_PIXELS / 2));
  for (const step of [1, -1]) {
    for (const [rank, label] of order.entries()) {
      if (step < 0) places[label] = Math.min(places[label], height - LINE_PIXELS / 2);
      for (const other of order.slice(0, rank))
        places[label] = step * Math.max(step * places[label], step * places[other] + LINE_PIXELS);
    }
    order.reverse();
  }
  return places.map(Math.round);
}

/** Imitates a Vega scale of this type, because labels are placed before Vega is loaded. */
export function pixelsFor(
  { type, constant = 1 }: { type?: string; constant?: number },
  domain: number[],
  [from, to]: number[],
): (value: number) => number {
  const transformed = (value: number): number =>
    type === "log"
      ? Math.log(value)
      : type === "symlog"
        ? Math.sign(value) * Math.log1p(Math.abs(value / constant))
        : value;
  const [low, high] = domain.map(transformed);
  return (value) => from + ((to - from) * (transformed(value) - low)) / (high - low || 1);
}
