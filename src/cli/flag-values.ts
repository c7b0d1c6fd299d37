import { InvalidArgumentError } from "commander";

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

/** Items between commas; one that holds a comma goes in double quotes. */
export function commaList(text: string, earlier: string[] = []): string[] {
  const items = Array.from(text.matchAll(/\s*"([^"]*)"\s*|[^,]+/g), ([whole, quoted]) => quoted ?? whole.trim());
  return [...earlier, ...items.filter((item) => item !== "")];
}
