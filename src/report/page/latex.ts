import type { Entry, TableModel } from "./table-model.js";

const SPELLINGS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  '"': "\\texttt{\\char34}",
  "`": "\\textasciigrave{}",
  "–": "--",
  ...Object.fromEntries([..."&%$#_{}"].map((special) => [special, `\\${special}`])),
  // At the start of a row, these would be read as arguments of the \\ or the rule before it.
  ...Object.fromEntries([..."[]*("].map((special) => [special, `{${special}}`])),
  ...Object.fromEntries(
    Object.entries({
      "<": "<",
      ">": ">",
      "|": "|",
      "−": "-",
      "±": "\\pm",
      "×": "\\times",
      "≤": "\\leq",
      "≥": "\\geq",
      "·": "\\cdot",
      φ: "\\phi",
      α: "\\alpha",
      ε: "\\epsilon",
      ℓ: "\\ell",
    }).map(([sign, math]) => [sign, `$${math}$`]),
  ),
};

/** What pdfLaTeX can set with no package: ASCII, and the accented letters of Latin-1. */
const SETTABLE = /[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]/;

/** Other letters stay as they are for XeLaTeX and LuaLaTeX; pdfLaTeX, which would stop at them, prints their codes. */
function escapeLatex(text: string): string {
  const spell = (letter: string): string => {
    if (/[\p{C}\s]/u.test(letter)) return " ";
    if (SETTABLE.test(letter)) return SPELLINGS[letter] ?? letter;
    const code = (letter.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    return SPELLINGS[letter] ?? `\\ifdefined\\Umathcode ${letter}\\else{[U+${code}]}\\fi{}`;
  };
  return Array.from(text, spell).join("");
}

/** A booktabs table to \input. The paper's figures go in italics under ours, with a dagger where they differ. */
export function latexOf({ id, title, columns, textColumns, rows }: TableModel): string {
  const line = (cells: string[]): string => `    ${cells.join(" & ")} \\\\`;
  const publishedCell = ({ published, verdict }: Entry, column: number): string => {
    if (published) return `\\textit{${escapeLatex(published)}}${verdict === "differs" ? "$^\\dagger$" : ""}`;
    return column === textColumns - 1 ? "\\textit{paper}" : "";
  };
  const body = rows.flatMap((row) => [
    line(row.map(({ text }) => escapeLatex(text))),
    ...(row.some(({ published }) => published) ? [line(row.map(publishedCell))] : []),
  ]);
  const dagger = rows.flat().some(({ verdict }) => verdict === "differs")
    ? " A dagger marks a published figure that ours differs from."
    : "";
  return [
    "% Needs \\usepackage{booktabs}.",
    "\\begin{table}",
    `  \\centering${columns.length > 5 ? "\\scriptsize\\setlength{\\tabcolsep}{3pt}" : ""}`,
    `  \\caption{${escapeLatex(title.replace(/^Table \d+: (.)/, (_, first) => first.toUpperCase()))}.${dagger}}`,
    `  \\label{tab:${id}}`,
    `  \\begin{tabular}{${"l".repeat(textColumns).padEnd(columns.length, "r")}}`,
    "    \\toprule",
    line(columns.map(escapeLatex)),
    "    \\midrule",
    ...body,
    "    \\bottomrule",
    "  \\end{tabular}",
    "\\end{table}\n",
  ].join("\n");
}
