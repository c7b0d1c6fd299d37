import { getBOMEncoding, normalizeEncoding, TextDecoder } from "@exodus/bytes/encoding.js";
import { InputError } from "./errors.js";
import { quote, setting } from "./words.js";

/** A file of text, with the encoding that the user named for it. */
export interface TextFile {
  name: string;
  bytes: Uint8Array;
  encoding?: string;
  /** No flag names the encoding of a config. */
  isConfig?: boolean;
}

const PIECE_BYTES = 1 << 20;

/** Yields the text in pieces of whole lines, with Unix line ends, since a file may be longer than any string can be. */
export function* piecesOf({ name, bytes, encoding = "utf-8", isConfig }: TextFile): Generator<string> {
  if (!normalizeEncoding(encoding))
    throw new InputError(
      `There is no encoding ${quote(encoding)}. Give ${setting("encoding")} a name such as windows-1252 or shift_jis.`,
    );
  const decoder = new TextDecoder(getBOMEncoding(bytes) ?? encoding, { fatal: true });
  const refuse = (likely: string): never => {
    const orName = `, which Excel calls "CSV UTF-8", or name its encoding with ${setting("encoding")}. The likely flag is --encoding ${likely}`;
    throw new InputError(
      `${name} is not ${decoder.encoding.toUpperCase()} text. Save it as UTF-8${isConfig ? "" : orName}.`,
    );
  };
  for (let start = 0, text = ""; start < bytes.length; start += PIECE_BYTES) {
    const stream = start + PIECE_BYTES < bytes.length;
    try {
      text += decoder.decode(bytes.subarray(start, start + PIECE_BYTES), { stream });
    } catch {
      refuse("windows-1252");
    }
    // A carriage return at the very end may be half of a line's end. DOS programs end a file with Ctrl-Z.
    const lastEnd = text.lastIndexOf("\n") + 1 || text.slice(0, -2).lastIndexOf("\r") + 1;
    const piece = text.slice(0, stream ? lastEnd : text.length - Number(text.endsWith("\x1a")));
    text = text.slice(piece.length);
    if (piece.includes("\0")) refuse("utf-16le");
    if (piece !== "") yield piece.replace(/\r{1,2}\n|\r/g, "\n");
  }
}

export function textOf(file: TextFile): string {
  return [...piecesOf(file)].join("");
}
