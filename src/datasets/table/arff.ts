import { InputError } from "../../base/errors.js";
import { parseRows } from "./delimited.js";
import type { Grid } from "./grid.js";

const QUOTED = String.raw`'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"`;
const ATTRIBUTE = new RegExp(String.raw`^[ \t]*@attribute\s+(${QUOTED}|[^\s{]+)`, "gim");

export function isArff(text: string): boolean {
  return /^[ \t]*@relation\b/im.test(text.slice(0, 100_000)) && /^[ \t]*@attribute\s/im.test(text.slice(0, 200_000));
}

function csvField(word: string): string {
  const text = /^['"]/.test(word) ? word.slice(1, -1).replace(/\\(.)/g, "$1") : word;
  return `"${text.replaceAll('"', '""')}"`;
}

/** Weka's format, as OpenML serves it. It is turned into CSV line for line, with the header in the place of `@data`. */
export async function readArff(text: string, name: string): Promise<Grid> {
  const data = /^[ \t]*@data\b.*/im.exec(text);
  if (!data) throw new InputError(`${name} is an ARFF file without a @data line. Check that it is whole.`);
  const [head, body] = [text.slice(0, data.index), text.slice(data.index + data[0].length)];
  if (/^[ \t]*\{/m.test(body)) throw new InputError(`${name} is sparse ARFF. Save it as dense ARFF, or as CSV.`);
  const header = Array.from(head.matchAll(ATTRIBUTE), ([, word]) => csvField(word)).join();
  const rows = body.replace(new RegExp(`(?<=^|[,\\s])(?:${QUOTED})|^[ \\t]*%.*`, "gm"), (found) =>
    /^['"]/.test(found) ? csvField(found) : "",
  );
  const grid = await parseRows(head.replace(/[^\n]/g, "") + header + rows, name, { delimiter: "," });
  return { ...grid, hasHeader: true };
}
