// Tidies a whole file's text. A pattern's replace holds all its matches at once, and tens of millions crash V8: so the
// lines are counted before their ends are replaced, and spaces are squeezed by a loop.
import { InputError } from "../../base/errors.js";
import { FIX_TABLE_SIZE, LIMITS, limitMessage } from "../../base/limits.js";

const [TAB, NEWLINE, SPACE, QUOTE] = Buffer.from('\t\n "');

export function withUnixLineEnds(text: string, name: string): string {
  const lineEnd = /\n|\r+\n?/g;
  const linesIn = (ends: string): number => (ends.endsWith("\n") ? 1 : ends.length);
  // The header is no row.
  let rows = -1;
  for (const [ends] of text.matchAll(lineEnd)) {
    rows += linesIn(ends);
    if (rows > LIMITS.rows.most) throw new InputError(limitMessage("rows", name, FIX_TABLE_SIZE));
  }
  return text.replace(/\r+\n?/g, (ends) => "\n".repeat(linesIn(ends)));
}

/** One space for each run of spaces and tabs, and none at a line's ends. Text in quotation marks stays as it is. */
export function withSingleSpaces(text: string): string {
  const bytes = Buffer.from(text);
  let [length, closingQuote, isAfterSpace] = [0, -1, false];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (at > closingQuote && (byte === SPACE || byte === TAB)) {
      isAfterSpace = true;
      continue;
    }
    if (at > closingQuote && byte === QUOTE) closingQuote = closingQuoteOf(bytes, at);
    if (isAfterSpace && byte !== NEWLINE && length > 0 && bytes[length - 1] !== NEWLINE) bytes[length++] = SPACE;
    isAfterSpace = false;
    bytes[length++] = byte;
  }
  return bytes.toString("utf8", 0, length);
}

/** −1 if the line has none. */
function closingQuoteOf(bytes: Buffer, opening: number): number {
  let at = opening + 1;
  while (at < bytes.length && bytes[at] !== QUOTE && bytes[at] !== NEWLINE) at++;
  return bytes[at] === QUOTE ? at : -1;
}
