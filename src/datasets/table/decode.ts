import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { InputError } from "../../base/errors.js";
import { type Message, note } from "../../base/messages.js";

const BYTE_ORDER_MARKS: [string, string][] = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

export const GZIP_SIGNATURE = "1f8b";

const EXPORT = "Export it as CSV";

/** How each starts, in hexadecimal; what it is; and what to do. */
const OTHER_FORMATS: [string, string, string][] = [
  ["d0cf11e0", "an old (.xls) or password-protected Excel workbook", "Save it as .xlsx, or export it as CSV"],
  [`${hexOf("<stata_dta>")}|(6[6-9a-f]|7[0-3])0[12]01`, "a Stata file", `${EXPORT}, with export delimited`],
  [`${hexOf("$FL")}3[23]${hexOf("@(#)")}`, "an SPSS file", EXPORT],
  [`0{24}c2ea8160|${hexOf("HEADER RECORD*******")}`, "a SAS file", `${EXPORT}, with proc export`],
  [
    `93${hexOf("NUMPY")}`,
    "a NumPy array (.npy)",
    "Give it with --vectors, --distances or --similarities, beside a table of the groups, or export it as CSV",
  ],
  [`(${hexOf("RDX")}3[23]0a)?580a0000`, "an R data file", `${EXPORT}, with write.csv`],
  [`${hexOf("ARROW1")}00`, "an Arrow or Feather file", `${EXPORT} or Parquet`],
  [GZIP_SIGNATURE, "compressed with gzip", "Unpack it first"],
  [`28b52ffd|fd377a585a00|${hexOf("BZh")}3.${hexOf("1AY&SY")}`, "compressed, and not with gzip", "Unpack it first"],
];

function hexOf(text: string): string {
  return Buffer.from(text).toString("hex");
}

export function startsWith(bytes: Buffer, hexPattern: string): boolean {
  return new RegExp(`^(${hexPattern})`).test(bytes.toString("hex", 0, 32));
}

/** Text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; anything else is taken for Windows-1252. */
export function decodeText(bytes: Buffer, name: string, notes: Message[] = []): string {
  const encoding = encodingOf(bytes, name);
  if (encoding === "windows-1252") {
    notes.push(note("The file is not UTF-8, so it was read as Windows-1252. If letters look wrong, save it as UTF-8."));
  }
  const text = iconv.decode(bytes, encoding);
  if (text.includes("\0")) throw new InputError(`${name} is not a text file. Save it as UTF-8 text.`);
  // DOS programs end a file with Ctrl-Z.
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

/** Returns the function that decodes each piece of a file of numbers in turn. The first piece decides the encoding. */
export function decoderFor(first: Buffer, name: string): (piece: Buffer) => string {
  // The piece may end inside a character of UTF-8, so it is judged only up to its last byte of ASCII.
  const encoding = encodingOf(first.subarray(0, first.findLastIndex((byte) => byte < 0x80) + 1), name);
  if (iconv.decode(first, encoding).includes("\0"))
    throw new InputError(`${name} is neither a NumPy array nor text. Save it with numpy.save, or as CSV.`);
  const decoder = iconv.getDecoder(encoding);
  return (piece) => decoder.write(piece);
}

function encodingOf(bytes: Buffer, name: string): string {
  const other = OTHER_FORMATS.find(([signature]) => startsWith(bytes, signature));
  if (other) throw new InputError(`${name} is ${other[1]}. ${other[2]}.`);
  const wide = BYTE_ORDER_MARKS.find(([mark]) => startsWith(bytes, mark))?.[1] ?? unmarkedUtf16(bytes);
  return wide ?? (isUtf8(bytes) ? "utf-8" : "windows-1252");
}

/** In UTF-16, digits and delimiters put a zero in every other byte. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 4096);
  const [even, odd] = [0, 1].map((parity) => head.filter((byte, at) => byte === 0 && at % 2 === parity).length);
  if (Math.max(even, odd) < head.length / 8 || Math.min(even, odd) * 4 > Math.max(even, odd)) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}
