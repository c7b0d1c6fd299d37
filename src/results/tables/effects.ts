// The table of effects, which opens the page of a sweep or a comparison, and the one sentence above it.
import { joined, plural } from "../../base/words.js";
import type { Objective } from "../../trees/objectives.js";
import { settingAxesOf } from "../changes.js";
import { type Effect, type Effects, effectsCsvRows, inOrder } from "../effects.js";
import { capitalized, formatSigned } from "../format.js";
import { betterOf, headingOf, type PageMeasure } from "../measures.js";
import { extentOf, meanOf } from "../statistics.js";
import { type Entry, type TableModel, texts } from "./model.js";

const OPEN_ROWS = 4;
const SIGNIFICANCE = 0.05;

export type EffectColumn = [PageMeasure, Objective];

/** Each objective's score and the explained variance are always there. The menu may choose one more measure. */
function effectColumnsOf({ design: { objectives }, measures }: Effects, chosen: PageMeasure): EffectColumn[] {
  const usual = measures.filter(
    ({ metric, against }, at) => !against && (at === 0 || /^(ratio_audited|explained_variance)$/.test(metric)),
  );
  const added = chosen.against ?? chosen;
  return [...usual, ...(usual.includes(added) ? [] : [added])].flatMap((measure) =>
    objectives.slice(0, measure.isScore ? undefined : 1).map((objective): EffectColumn => [measure, objective]),
  );
}

/** The first choice of the menu details all its columns, and any other only its own. */
export function detailedColumnsOf(effects: Effects, chosen: PageMeasure): EffectColumn[] {
  const columns = effectColumnsOf(effects, chosen);
  const own = [chosen.metric, chosen.against?.metric];
  return chosen === effects.measures[0] ? columns : columns.filter(([{ metric }]) => own.includes(metric));
}

export function effectsSentence({ design, measures: [leading], rows }: Effects): string | undefined {
  const measured = rows.filter(({ mean }) => !Number.isNaN(mean));
  if (measured.length === 0) return undefined;
  const [{ label, mean }] = measured;
  const among = measured.some((row) => Math.abs(row.mean) > Math.abs(mean)) ? ", among the fair methods," : "";
  const quantity = leading.isScore ? design.objectives[0] : "explained variance";
  return `The largest effect on the ${quantity}${among} is that of ${label}: ${formatSigned(mean, leading.unit)} points on average.`;
}

function entryOf(effects: Effect[], [measure, objective]: EffectColumn): Entry {
  if (effects.length === 0) return { text: "–" };
  const [{ length }, differences] = [effects, effects.map(({ difference }) => difference)];
  const format = (value: number): string => formatSigned(value, measure.unit);
  const better = betterOf(measure, objective);
  const words =
    better === "lower" ? { better: -1, worse: 1 } : better ? { better: 1, worse: -1 } : { higher: 1, lower: -1 };
  const clear = Object.entries(words).flatMap(([word, sign]) => {
    const count = effects.filter(
      ({ difference, pHolm = 1 }) => pHolm < SIGNIFICANCE && Math.sign(difference) === sign,
    ).length;
    return count > 0 ? `${word} in ${count}` : [];
  });
  const none = effects.every(({ seeds }) => seeds === 1)
    ? `one seed, so no test of ${length}`
    : `no clear change in ${length > 1 ? "any" : "1"} of ${length}`;
  return {
    text: format(meanOf(differences)),
    beside: length > 1 ? `(${extentOf(differences).map(format).join(" to ")})` : undefined,
    below: clear.length > 0 ? `${clear.join(" and ")} of ${length}` : none,
  };
}

/** The downloads list the single cases too. */
export function effectsTable(effects: Effects, chosen: PageMeasure, budget: number): TableModel {
  const id = chosen === effects.measures[0] ? "effects" : `effects-${chosen.id}`;
  const [columns, detailed] = [effectColumnsOf(effects, chosen), detailedColumnsOf(effects, chosen)];
  const { design } = effects;
  const rows = inOrder(effects.rows, chosen).slice(0, budget >> 2);
  const heading = ([measure, objective]: EffectColumn): string => headingOf(measure, objective, design);
  const points = columns.every(([{ unit }]) => unit === "percent")
    ? "in percentage points"
    : "with percentages in points";
  const note =
    `Each figure is the mean difference over the cases, ${points}, with their range. A case is one dataset under one choice of the other ` +
    `settings. The counts are of paired t-tests over ${plural(design.seeds, "seed")}, at 5% after Holm's correction.` +
    (columns.some(([{ isScore }]) => isScore)
      ? ` ${capitalized(joined(design.objectives))} score${design.objectives.length > 1 ? "" : "s"} the whole tree, where plain average linkage has 100%.`
      : "") +
    (rows.some(({ column }) => column === "alpha")
      ? " The cap α is the largest share of a cluster that one group may hold."
      : "") +
    (rows.length < effects.rows.length ? " effects.csv has more changes." : "");
  const table: TableModel = {
    ...{ id, title: "The effect of each change", note, textColumns: 1, openRows: OPEN_ROWS },
    columns: ["Change", ...columns.map(heading)],
    rows: rows.map(({ label, effectsOn }) => [
      { text: label },
      ...columns.map((column) => entryOf(effectsOn(...column), column)),
    ]),
  };

  const axes = settingAxesOf(design);
  const formatP = (p?: number): string => (p === undefined ? "–" : p < 0.001 ? "<0.001" : p.toFixed(3));
  const cases = detailed.map((column, at): TableModel => {
    const format = (value = Number.NaN): string => (Number.isNaN(value) ? "–" : formatSigned(value, column[0].unit, 2));
    return {
      id: `${id}-cases-${at + 1}`,
      title: `${capitalized(heading(column))}: the difference in each case${column[0].unit === "percent" ? ", in percentage points" : ""}, with its 95% interval, the p-value of the paired t-test, and that p-value after Holm's correction`,
      columns: ["Change", "Case", "Difference", "95% interval", "p", "Holm"],
      textColumns: 2,
      rows: rows.flatMap(({ label, axis, effectsOn }) =>
        effectsOn(...column).map(({ pair: [from, to], difference, low, high, pValue, pHolm }, place) => {
          const settings = axes
            .map((each) => each !== axis && (each.labelOf(to) || each.labelOf(from)))
            .filter(Boolean);
          return texts(
            place === 0 ? label : "",
            [to.dataset.name, ...settings].join(", "),
            format(difference),
            low === undefined ? "–" : `${format(low)} to ${format(high)}`,
            formatP(pValue),
            formatP(pHolm),
          );
        }),
      ),
    };
  });
  return {
    ...table,
    csv: effectsCsvRows({ ...effects, rows }, detailed),
    printed: [{ ...table, title: `${table.title}. ${note}` }, ...cases.filter((each) => each.rows.length > 0)],
  };
}
