// Tells a file's format by how it starts, and never by its name.
import { gunzipSync } from "node:zlib";
import { codeOf, InputError, messageOf } from "../../base/errors.js";
import { FIX_TABLE_SIZE, LIMITS, limitMessage } from "../../base/limits.js";

const GZIP_SIGNATURE = "1f8b";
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
  [
    `504b0304.{52}.*${hexOf(".npy")}`,
    "an archive of NumPy arrays (.npz)",
    "Save the one array with numpy.save, after .toarray() if it is sparse",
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
  return new RegExp(`^(${hexPattern})`).test(bytes.toString("hex", 0, 100));
}

export function refuseOtherFormats(bytes: Buffer, name: string): void {
  const other = OTHER_FORMATS.find(([signature]) => startsWith(bytes, signature));
  if (other) throw new InputError(`${name} is ${other[1]}. ${other[2]}.`);
}

/** Returns the bytes as they are, unless they are gzipped. */
export function unpacked(bytes: Buffer, name: string, limit: "fileBytes" | "arrayBytes"): Buffer {
  try {
    return startsWith(bytes, GZIP_SIGNATURE) ? gunzipSync(bytes, { maxOutputLength: LIMITS[limit].most }) : bytes;
  } catch (error) {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE")
      throw new InputError(limitMessage(limit, `${name}, unpacked,`, FIX_TABLE_SIZE));
    throw new InputError(`${name} is a damaged gzip file (${messageOf(error)}). Copy or save it again.`);
  }
}
