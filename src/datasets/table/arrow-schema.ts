// Parquet has no type for a duration, so pandas, Polars and R store one as a plain integer. Only the Arrow schema that
// they add to the file's metadata says what the integer means. That schema is a FlatBuffer, and this file reads the few
// fields that it needs, by their positions in Arrow's Message.fbs and Schema.fbs.

/** The message follows a continuation marker and its own length, of four bytes each. */
const MESSAGE_START = 8;
const SLOTS = { messageHeader: 2, schemaFields: 1, fieldName: 0, fieldTypeId: 2, fieldType: 3, durationUnit: 0 };
const DURATION_TYPE_ID = 18;
const UNITS = ["seconds", "milliseconds", "microseconds", "nanoseconds"];
const DEFAULT_UNIT = 1;

/** The unit of each column of durations, by the column's name. A damaged schema gives what was read before the damage. */
export function durationUnitsOf(base64Schema: string): Map<string, string> {
  const bytes = Buffer.from(base64Schema, "base64");
  const follow = (pointer: number): number => pointer + bytes.readUInt32LE(pointer);
  /** The position of a table's field, or −1 if the writer left it out because it has its default value. */
  const locate = (table: number, slot: number): number => {
    const offsets = table - bytes.readInt32LE(table);
    const entry = 4 + 2 * slot;
    const offset = entry < bytes.readUInt16LE(offsets) ? bytes.readUInt16LE(offsets + entry) : 0;
    return offset === 0 ? -1 : table + offset;
  };
  const units = new Map<string, string>();
  try {
    const schema = follow(locate(follow(MESSAGE_START), SLOTS.messageHeader));
    const fields = follow(locate(schema, SLOTS.schemaFields));
    for (let position = 1; position <= bytes.readUInt32LE(fields); position++) {
      const field = follow(fields + 4 * position);
      if (bytes[locate(field, SLOTS.fieldTypeId)] !== DURATION_TYPE_ID) continue;
      const name = follow(locate(field, SLOTS.fieldName));
      const unit = bytes[locate(follow(locate(field, SLOTS.fieldType)), SLOTS.durationUnit)] ?? DEFAULT_UNIT;
      units.set(bytes.toString("utf8", name + 4, name + 4 + bytes.readUInt32LE(name)), UNITS[unit]);
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return units;
}
