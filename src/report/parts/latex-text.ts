const SPELLINGS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  '"': "\\texttt{\\char34}",
  "`": "\\textasciigrave{}",
  "–": "--",
  "“": "``",
  "”": "''",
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
      "†": "\\dagger",
      φ: "\\phi",
      α: "\\alpha",
      δ: "\\delta",
      ε: "\\epsilon",
      ℓ: "\\ell",
    }).map(([sign, math]) => [sign, `$${math}$`]),
  ),
};

/** Without a package, pdfLaTeX can set only ASCII and the accented letters of Latin-1. */
const SETTABLE = /[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]/;

/** Other letters stay as they are for XeLaTeX and LuaLaTeX; pdfLaTeX, which would stop at them, prints their codes. */
function spell(letter: string): string {
  if (/[\p{C}\s]/u.test(letter)) return " ";
  if (SETTABLE.test(letter)) return SPELLINGS[letter] ?? letter;
  const code = (letter.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return SPELLINGS[letter] ?? `\\ifdefined\\Umathcode ${letter}\\else{[U+${code}]}\\fi{}`;
}

/** This matches between the words of a name such as CensusMultiColor. */
export const WORD_START = /(?<=\p{Ll}{3})(?=\p{Lu}\p{Ll})/u;

/** A name that is wider than `width` may break between its words, and a word that is wider may break after any letter. */
export function escapeLatex(text: string, width = Infinity): string {
  const breakIn = (word: string): string => (widthOf(word) > width ? "\\allowbreak{}" : "");
  const escapeWord = (word: string): string => Array.from(word, spell).join(breakIn(word));
  return text
    .split(" ")
    .map((name) => name.split(WORD_START).map(escapeWord).join(breakIn(name)))
    .join(" ");
}

/**
 * These are the letters' widths in points, in Computer Modern at \scriptsize, upright or italic. They err on the wide
 * side.
 */
const WIDTHS: [RegExp, number][] = [
  [/[ .,:;!'il|[\]]/, 2.9],
  [/[-()fjrt]/, 3.7],
  [/[MWÆ]/, 8.2],
  [/[mwæ%#&@]/, 7],
  [/[\da-zß-ÿ]/, 4.5],
];

export function widthOf(text: string): number {
  let width = 0;
  for (const letter of text) {
    const isPrinted = SETTABLE.test(letter) || letter in SPELLINGS;
    width += isPrinted ? (WIDTHS.find(([pattern]) => pattern.test(letter))?.[1] ?? 6.5) : 41;
  }
  return width;
}
