const LINE_PIXELS = 13;

export interface Label {
  /** Where it would like to be, in pixels from the top. */
  at: number;
  /** The pixels that it takes from left to right. */
  span?: [number, number];
}

/** Each label's place, moved just far enough that none covers another or leaves the chart. */
export function dodged(labels: Label[], height: number): number[] {
  const order = [...labels.keys()].sort((first, second) => labels[first].at - labels[second].at);
  const places = labels.map(({ at }) => Math.min(Math.max(at, LINE_PIXELS / 2), height - LINE_PIXELS / 2));
  const meet = ({ span: first = [0, 1] }: Label, { span: second = [0, 1] }: Label): boolean =>
    first[0] < second[1] && second[0] < first[1];
  for (const step of [1, -1]) {
    for (const [rank, label] of order.entries()) {
      if (step < 0) places[label] = Math.min(places[label], height - LINE_PIXELS / 2);
      for (const other of order.slice(0, rank).filter((each) => meet(labels[label], labels[each])))
        places[label] = step * Math.max(step * places[label], step * places[other] + LINE_PIXELS);
    }
    order.reverse();
  }
  return places.map(Math.round);
}

/** Where a Vega scale of this type puts a value. Labels are placed before Vega is loaded. */
export function pixelsFor(
  { type, constant = 1 }: { type?: string; constant?: number },
  domain: number[],
  [from, to]: number[],
): (value: number) => number {
  const bent = (value: number): number =>
    type === "log"
      ? Math.log(value)
      : type === "symlog"
        ? Math.sign(value) * Math.log1p(Math.abs(value / constant))
        : value;
  const [low, high] = domain.map(bent);
  return (value) => from + ((to - from) * (bent(value) - low)) / (high - low || 1);
}
