import { largestOf, totalOf } from "../../base/arrays.js";
import { type Entry, type TableModel, texts } from "../../results/tables/model.js";
import { escapeLatex, WORD_START, widthOf } from "./latex-text.js";

/** This is the text width of the article class at 10 pt. All widths here are in points. */
const PAGE_WIDTH = 345;
/** Columns are this far apart. The first and the last have no padding on their outer side. */
const PADDING = 6;
/** An article page has room for this many lines of a table. Each band's rules and spacing take as much as a few lines. */
const LINES_PER_PAGE = 66;
const LINES_FOR_RULES = 3;
/** A caption's type is larger than the table's. This much of its width, as `widthOf` gives it, takes one such line. */
const CAPTION_WIDTH_PER_LINE = 140;
/** Text columns are repeated beside each band of numbers, so they may take only so much. */
const TEXT_WIDTH = 170;
const NARROWEST_WRAPPED = 42;
const WIDEST_NUMBER = 100;

interface LatexLine {
  cells: Entry[];
  isItalic?: boolean;
  /** The line starts a group of rows that has this heading. */
  heading?: string;
}

/** Writes a table's file. Its labels start with the page's name, so that a paper can input the tables of several pages. */
export function latexFileOf(table: TableModel, page: string): string {
  const prefix = page.replace(/[^a-z\d-]/giu, (letter) => `.${letter.codePointAt(0)}.`);
  return (table.printed ?? [table]).map((each) => latexOf({ ...each, id: `${prefix}:${each.id}` })).join("");
}

/**
 * Writes tables to \input, which fit an article page and need only booktabs. Long text wraps. Columns that do not fit
 * continue in a band below, and rows in a further table. The paper's figures go in italics under ours.
 */
export function latexOf(table: TableModel): string {
  const { id, textColumns, headings } = table;
  const caption = captionOf(table);
  const room = LINES_PER_PAGE - Math.min(LINES_PER_PAGE / 2, widthOf(caption) / CAPTION_WIDTH_PER_LINE);
  const rows = table.rows.map((row, at) => latexLinesOf(row, textColumns, headings?.[at]));
  const widths = widthsFor(table, rows.flat());
  const bands = bandsOf(widths, textColumns);
  const heightOf = (row: LatexLine[]): number =>
    totalOf(
      row.map(
        ({ cells, heading }) => (heading ? 1.5 : 0) + largestOf(cells.map((cell, at) => linesFor(cell, widths[at]))),
      ),
    );
  const headHeight = LINES_FOR_RULES + heightOf([{ cells: texts(...table.columns) }]) + (table.columnsTitle ? 1 : 0);
  const tabulars = bands.flatMap((band) =>
    packed(rows, heightOf, room - headHeight).map((part) => ({
      text: tabularOf(table, part.flat(), band, widths),
      height: headHeight + totalOf(part.map(heightOf)),
    })),
  );
  const floats = packed(tabulars, ({ height }) => height, room).map((parts, at) =>
    [
      "\\begin{table}",
      "  \\centering\\scriptsize\\setlength{\\tabcolsep}{3pt}",
      at === 0
        ? `  \\caption{\\sloppy ${escapeLatex(caption, PAGE_WIDTH / 3)}}\n  \\label{tab:${id}}\\smallskip`
        : `  Table~\\ref{tab:${id}}, continued.\\par\\medskip`,
      parts.map(({ text }) => text).join("\n  \\par\\medskip\n"),
      "\\end{table}\n",
    ].join("\n"),
  );
  return `% Needs \\usepackage{booktabs}.\n${floats.join("")}`;
}

function captionOf({ title, rows }: TableModel): string {
  const keys: [(entry: Entry) => unknown, string][] = [
    [
      ({ text, deviation }) => deviation ?? text.includes("±"),
      "A figure with ± is the mean ± the standard deviation over the seeds.",
    ],
    [({ verdict }) => verdict === "differs", "A dagger marks a published figure that ours differs from."],
    [({ verdict }) => verdict === "misprint", "An m marks a published figure that is a misprint."],
  ];
  const explained = keys.map(([isUsed, key]) => (rows.some((row) => row.some(isUsed)) ? ` ${key}` : "")).join("");
  return title.replace(/^Table \d+: (.)/, (_, first) => first.toUpperCase()).replace(/\.?$/, ".") + explained;
}

function latexLinesOf(row: Entry[], textColumns: number, heading?: string): LatexLine[] {
  const isPublished = row.some(({ published }) => published);
  const second = row.map((entry, column) => {
    const { published, below, verdict } = entry;
    if (published) return published + (verdict === "differs" ? "†" : verdict === "misprint" ? " m" : "");
    return below ?? (isPublished && column === textColumns - 1 ? "paper" : "");
  });
  const cells = row.map((entry) => (entry.beside ? { ...entry, text: `${entry.text} ${entry.beside}` } : entry));
  return [{ cells, heading }, ...(second.some(Boolean) ? [{ cells: texts(...second), isItalic: true }] : [])];
}

/** Bold type is a little wider, and a deviation is set in smaller type. */
function entryWidthOf({ text, deviation, isBest }: Entry): number {
  return widthOf(text) * (isBest ? 1.02 : 1) + (deviation ? 0.8 * widthOf(`±${deviation}`) : 0);
}

/** The deviation follows the mean directly, before any remark such as "(3 of 5 seeds)". */
function entryLatexOf({ text, deviation, isBest }: Entry, width: number): string {
  const [mean, ...remark] = escapeLatex(text, width).split(" ");
  const figure = (isBest ? `\\textbf{${mean}}` : mean) + (deviation ? `{\\tiny$\\pm$${escapeLatex(deviation)}}` : "");
  return [figure, ...remark].join(" ");
}

/** Estimates how many lines a text wraps to. Ragged lines are seldom full, so it allows a fifth more. */
function linesFor(entry: Entry, width: number): number {
  return entryWidthOf(entry) <= width ? 1 : Math.ceil((1.2 * entryWidthOf(entry)) / width);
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
  const natural = columns.map((heading, at) => {
    const words = heading.split(" ").flatMap((name) => name.split(WORD_START));
    return Math.ceil(largestOf([...words.map(widthOf), ...lines.map(({ cells }) => entryWidthOf(cells[at]))]));
  });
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
  let room = PAGE_WIDTH + PADDING - totalOf(text.map(spanOf));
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
      const escaped = entryLatexOf(cells[at], widths[at]);
      const text = isItalic && escaped ? `\\textit{${escaped}}` : escaped;
      const ragged = at < textColumns ? "\\raggedright" : "\\raggedleft";
      return entryWidthOf(cells[at]) <= widths[at]
        ? text
        : `\\parbox[${anchor}]{${widths[at]}pt}{${ragged}\\strut ${text}\\strut}`;
    });
    return `    ${set.join(" & ")} \\\\`;
  };
  return [
    `  \\begin{tabular}{@{}${band.map((at) => (at < textColumns ? "l" : "r")).join("")}@{}}`,
    "    \\toprule",
    ...(columnsTitle
      ? [
          `    ${"& ".repeat(textColumns)}\\multicolumn{${band.length - textColumns}}{c}{${escapeLatex(columnsTitle)}} \\\\`,
        ]
      : []),
    lineOf({ cells: texts(...columns) }, "b"),
    ...lines.flatMap((line, at) => [
      ...(at === 0 || line.heading ? ["    \\midrule"] : []),
      ...(line.heading ? [`    \\multicolumn{${band.length}}{@{}l}{\\textit{${escapeLatex(line.heading)}}} \\\\`] : []),
      lineOf(line, "t"),
    ]),
    "    \\bottomrule",
    "  \\end{tabular}",
  ].join("\n");
}
