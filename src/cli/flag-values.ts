import { InvalidArgumentError } from "commander";
import { splitNames } from "../datasets/table/names.js";

export function wholeNumberFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} up.`);
  };
}

export function wholeNumbersFrom(least: number): (text: string) => number[] {
  return (text) => text.split(",").map((item) => wholeNumberFrom(least)(item.trim()));
}

/** A repeated flag adds to the list, as a comma would. */
export function joinedByCommas(value: string, earlier?: string): string {
  return earlier === undefined || earlier === value ? value : `${earlier},${value}`;
}

export function folder(text: string): string {
  if (text === "") throw new InvalidArgumentError("It must name a folder.");
  return text;
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Reads COLUMN=MARK, or COLUMN=MARK,MARK. A column whose name holds "=" goes in double quotes. */
export function marksByColumn(text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> {
  const [, quoted, bare, written = ""] = /^(?:"([^"]+)"|([^=]+))=(.*)$/s.exec(text) ?? [];
  const marks = splitNames(written);
  if (marks.length === 0) throw new InvalidArgumentError("It must be a column and a mark, such as children=99.");
  const column = quoted ?? bare.trim();
  return { ...earlier, [column]: [...(Object.hasOwn(earlier, column) ? earlier[column] : []), ...marks] };
}

export function commaList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...splitNames(text)];
}
