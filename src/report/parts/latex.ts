import { largestOf, totalOf } from "../../base/groups.js";
import type { Entry, TableModel } from "../../results/tables/model.js";
import { escapeLatex, widthOf } from "./latex-text.js";

/** This is the text width of the article class at 10 pt. All widths here are in points. */
const PAGE_WIDTH = 345;
const PADDING = 6;
const LINES_PER_PAGE = 52;
const LINES_PER_HEAD = 7;
/** Text columns are repeated beside each band of numbers, so they may take only so much. */
const TEXT_WIDTH = 170;
const NARROWEST_WRAPPED = 42;
const WIDEST_NUMBER = 100;

interface LatexLine {
  cells: string[];
  isItalic?: boolean;
}

/**
 * Writes tables to \input, which fit an article page and need only booktabs. Long text wraps. Columns that do not fit
 * continue in a band below, and rows in a further table. The paper's figures go in italics under ours.
 */
export function latexOf(table: TableModel): string {
  const { id, title, textColumns } = table;
  const rows = table.rows.map((row) => latexLinesOf(row, textColumns));
  const widths = widthsFor(table, rows.flat());
  const bands = bandsOf(widths, textColumns);
  const heightOf = (row: LatexLine[]): number =>
    totalOf(row.map(({ cells }) => largestOf(cells.map((cell, at) => linesFor(cell, widths[at])))));
  const tabulars = bands.flatMap((band) =>
    packed(rows, heightOf, LINES_PER_PAGE - LINES_PER_HEAD).map((part) => ({
      text: tabularOf(table, part.flat(), band, widths),
      height: LINES_PER_HEAD + totalOf(part.map(heightOf)),
    })),
  );
  const dagger = table.rows.flat().some(differs) ? " A dagger marks a published figure that ours differs from." : "";
  const caption = escapeLatex(
    title.replace(/^Table \d+: (.)/, (_, first) => first.toUpperCase()),
    PAGE_WIDTH / 3,
  );
  const floats = packed(tabulars, ({ height }) => height, LINES_PER_PAGE).map((parts, at) =>
    [
      "\\begin{table}",
      "  \\centering\\scriptsize\\setlength{\\tabcolsep}{3pt}",
      at === 0
        ? `  \\caption{\\sloppy ${caption}.${dagger}}\n  \\label{tab:${id}}`
        : `  Table~\\ref{tab:${id}}, continued.\\par\\medskip`,
      parts.map(({ text }) => text).join("\n  \\par\\medskip\n"),
      "\\end{table}\n",
    ].join("\n"),
  );
  return `% Needs \\usepackage{booktabs}.\n${floats.join("")}`;
}

function differs({ verdict }: Entry): boolean {
  return verdict === "differs" || verdict === "misprint";
}

function latexLinesOf(row: Entry[], textColumns: number): LatexLine[] {
  const isPublished = row.some(({ published }) => published);
  const second = row.map((entry, column) => {
    const { published, below } = entry;
    if (published) return published + (differs(entry) ? "†" : "");
    return below ?? (isPublished && column === textColumns - 1 ? "paper" : "");
  });
  return [{ cells: row.map(({ text }) => text) }, ...(second.some(Boolean) ? [{ cells: second, isItalic: true }] : [])];
}

/** Estimates how many lines a text wraps to. Ragged lines are seldom full, so it allows a fifth more. */
function linesFor(text: string, width: number): number {
  return widthOf(text) <= width ? 1 : Math.ceil((1.2 * widthOf(text)) / width);
}

/** Splits the items into consecutive runs whose sizes sum to at most `most`. A larger item gets a run of its own. */
function packed<Item>(items: Item[], sizeOf: (item: Item) => number, most: number): Item[][] {
  const runs: Item[][] = [[]];
  let used = 0;
  for (const item of items) {
    used += sizeOf(item);
    if (used > most && runs[runs.length - 1].length > 0) {
      runs.push([]);
      used = sizeOf(item);
    }
    runs[runs.length - 1].push(item);
  }
  return runs;
}

function widthsFor({ columns, textColumns }: TableModel, lines: LatexLine[]): number[] {
  const natural = columns.map((heading, at) =>
    Math.ceil(largestOf([...heading.split(" "), ...lines.map(({ cells }) => cells[at])].map(widthOf))),
  );
  const numbers = natural.slice(textColumns).map((width) => Math.min(width, WIDEST_NUMBER));
  const roomFor = (taken: number[]): number => PAGE_WIDTH - totalOf(taken) - PADDING * taken.length;
  const wanted = Math.max(TEXT_WIDTH, roomFor(numbers), textColumns * (NARROWEST_WRAPPED + PADDING));
  const room = Math.min(wanted, roomFor(numbers.length > 0 ? [largestOf(numbers)] : [])) - PADDING * textColumns;
  const capped = (cap: number): number[] => natural.slice(0, textColumns).map((width) => Math.min(width, cap));
  let cap = PAGE_WIDTH;
  while (cap > 1 && totalOf(capped(cap)) > room) cap--;
  return [...capped(cap), ...numbers];
}

/**
 * Returns the columns of each band. Every band repeats the text columns, and has about an equal part of the numbers.
 */
function bandsOf(widths: number[], textColumns: number): number[][] {
  const [text, numbers] = [[...widths.keys()].slice(0, textColumns), [...widths.keys()].slice(textColumns)];
  const spanOf = (column: number): number => widths[column] + PADDING;
  let room = PAGE_WIDTH - totalOf(text.map(spanOf));
  const fewest = packed(numbers, spanOf, room).length;
  while (room > 1 && packed(numbers, spanOf, room - 1).length === fewest) room--;
  return packed(numbers, spanOf, room).map((run) => [...text, ...run]);
}

function tabularOf(
  { columns, columnsTitle, textColumns }: TableModel,
  lines: LatexLine[],
  band: number[],
  widths: number[],
): string {
  const lineOf = ({ cells, isItalic }: LatexLine, anchor: string): string => {
    const set = band.map((at) => {
      const escaped = escapeLatex(cells[at], widths[at]);
      const text = isItalic && escaped ? `\\textit{${escaped}}` : escaped;
      const ragged = at < textColumns ? "\\raggedright" : "\\raggedleft";
      return widthOf(cells[at]) <= widths[at]
        ? text
        : `\\parbox[${anchor}]{${widths[at]}pt}{${ragged}\\strut ${text}\\strut}`;
    });
    return `    ${set.join(" & ")} \\\\`;
  };
  return [
    `  \\begin{tabular}{${band.map((at) => (at < textColumns ? "l" : "r")).join("")}}`,
    "    \\toprule",
    ...(columnsTitle
      ? [
          `    ${"& ".repeat(textColumns)}\\multicolumn{${band.length - textColumns}}{c}{${escapeLatex(columnsTitle)}} \\\\`,
        ]
      : []),
    lineOf({ cells: columns }, "b"),
    "    \\midrule",
    ...lines.map((line) => lineOf(line, "t")),
    "    \\bottomrule",
    "  \\end{tabular}",
  ].join("\n");
}
