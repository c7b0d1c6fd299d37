// Weka's format, as OpenML serves it: https://waikato.github.io/weka-wiki/formats_and_processing/arff_stable/
// Weka takes a comma for white space, so any run of commas, spaces and tabs separates two words.
import { InputError } from "../../base/errors.js";
import { enforceLimit, FIX_TABLE_SIZE } from "../../base/limits.js";
import { note } from "../../base/messages.js";
import { plural, quote } from "../../base/words.js";
import type { Declared, Grid } from "./grid.js";
import { PackedRows } from "./packed-rows.js";

interface Attribute {
  name: string;
  declared: Declared;
  /** The value where a sparse row gives none. */
  zero: string;
}

/** A quoted word, a comment, a sign of the syntax, or a bare word. */
const TOKEN = /'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"|%.*|[,{}]|[^\s,{}%]+/gs;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

export function isArff(text: string): boolean {
  return /^[ \t]*@relation\b/im.test(text.slice(0, 100_000)) && /^[ \t]*@attribute\s/im.test(text.slice(0, 200_000));
}

export function readArff(text: string, name: string): Grid {
  const fileLines = text.split("\n");
  const dataLine = fileLines.findIndex((line) => /^[\s,]*@data\b/i.test(line));
  if (dataLine < 0) throw new InputError(`${name} is an ARFF file without a @data line. Check that it is whole.`);
  const attributes = attributesOf(fileLines.slice(0, dataLine), name);
  const dataLines = [...fileLines.keys()].filter((at) => at > dataLine && /^[\s,]*[^\s,%]/.test(fileLines[at]));
  // A sparse file is far smaller than its table.
  enforceLimit("cells", dataLines.length * attributes.length, name, FIX_TABLE_SIZE);

  const rows = new PackedRows();
  rows.push(attributes.map((attribute) => attribute.name));
  let weighted = 0;
  for (const at of dataLines) {
    const tokens = tokensOf(fileLines[at], name);
    const words = wordsOf(tokens);
    if (words.length > 3 && words.at(-3) === "{" && words.at(-1) === "}") {
      tokens.length = tokens.lastIndexOf("{");
      words.length -= 3;
      weighted++;
    }
    if (words[0] === "{") rows.push(sparseRow(words, attributes, `${name}, line ${at + 1}`));
    else rows.push(words.length === attributes.length ? words.map(textOf) : looseRow(tokens, attributes));
  }
  rows.seal();
  return {
    rows,
    lines: [dataLine, ...dataLines].map((at) => at + 1),
    lineName: "line",
    delimiter: ",",
    declared: attributes.map(({ declared }) => declared),
    notes: weighted > 0 ? [note(`Ignored the weights of ${plural(weighted, "row")}: each row counts once.`)] : [],
  };
}

function tokensOf(line: string, name: string): string[] {
  const tokens: string[] = [];
  TOKEN.lastIndex = 0;
  for (let found = TOKEN.exec(line); found && found[0][0] !== "%"; found = TOKEN.exec(line))
    enforceLimit("cells", tokens.push(found[0]), name, FIX_TABLE_SIZE);
  return tokens;
}

/** A bare question mark is the format's own gap. */
function textOf(token = ""): string {
  if (token === "?") return "";
  if (token.length < 2 || !`'"`.includes(token[0]) || token.at(-1) !== token[0]) return token;
  return token
    .slice(1, -1)
    .replace(/\\(.)/g, (_, escaped) => ESCAPES[escaped] ?? escaped)
    .trim();
}

function wordsOf(tokens: string[]): string[] {
  return tokens.filter((token) => token !== ",");
}

/** The words between each two commas. */
function fieldsOf(tokens: string[]): string[][] {
  const fields: string[][] = [[]];
  for (const token of tokens) {
    if (token === ",") fields.push([]);
    else fields[fields.length - 1].push(token);
  }
  return fields;
}

function attributesOf(header: string[], name: string): Attribute[] {
  // A list of values may run over several lines.
  const tokens = header.flatMap((line) => wordsOf(tokensOf(line, name)));
  return tokens.flatMap((token, at): Attribute[] => {
    if (token.toLowerCase() !== "@attribute") return [];
    const [column, type] = [textOf(tokens[at + 1]), tokens[at + 2] ?? ""];
    if (/^relational$/i.test(type))
      throw new InputError(
        `${name} holds a table within each row, in ${quote(column)}. Save it with a row for each point.`,
      );
    if (/^(numeric|real|integer)/i.test(type)) return [{ name: column, declared: "number", zero: "0" }];
    const hasValues = type === "{" && tokens[at + 3] !== "}";
    return [{ name: column, declared: "category", zero: hasValues ? textOf(tokens[at + 3]) : "" }];
  });
}

/**
 * Reads a row that Weka would refuse, as some other programs write it: nothing between two commas is a gap, and a value
 * may hold spaces without quotes if the commas alone give each attribute one.
 */
function looseRow(tokens: string[], attributes: Attribute[]): string[] {
  const fields = fieldsOf(tokens);
  if (fields.length > attributes.length && tokens.at(-1) === ",") fields.pop();
  if (fields.length < attributes.length) return fields.flatMap((words) => (words.length > 0 ? words.map(textOf) : ""));
  return fields.map((words) => words.map(textOf).join(" "));
}

/** Between the braces, each index is followed by its value. */
function sparseRow(words: string[], attributes: Attribute[], place: string): string[] {
  const row = attributes.map(({ zero }) => zero);
  for (let at = 1; words[at] !== "}"; at += 2) {
    const [index = "", value = "}"] = [words[at], words[at + 1]];
    if (!/^\d+$/.test(index) || Number(index) >= row.length || value === "}") {
      throw new InputError(
        `${place} is not a sparse row such as {0 5, 3 'not sure'}, with indices from 0 to ${row.length - 1}. Mend or remove that line.`,
      );
    }
    row[Number(index)] = textOf(value);
  }
  return row;
}
