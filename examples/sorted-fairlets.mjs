// A fairlet method for fairhc: sort each group along the widest axis, and deal the groups out in step.
export default function sortedFairlets({ points, colors, settings }) {
  const spreadOf = (axis) => {
    const values = points.map((point) => point[axis]).sort((a, b) => a - b);
    return values.at(-1) - values[0];
  };
  const spreads = points[0].map((_, axis) => spreadOf(axis));
  const widest = spreads.indexOf(Math.max(...spreads));
  const sorted = [...points.keys()].sort((a, b) => points[a][widest] - points[b][widest]);
  const byColor = settings.color_names.map((_, color) => sorted.filter((point) => colors[point] === color));
  const count = Math.min(...byColor.map((members) => members.length));
  const fairlets = [];
  for (const members of byColor) {
    for (const [rank, point] of members.entries()) fairlets[point] = Math.floor((rank * count) / members.length);
  }
  return { fairlets };
}
