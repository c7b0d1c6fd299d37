/** Items between commas; one that holds a comma goes in double quotes. */
export function splitNames(text: string): string[] {
  const items = Array.from(text.matchAll(/\s*"([^"]*)"\s*|[^,]+/g), ([whole, quoted]) => quoted ?? whole.trim());
  return items.filter((item) => item !== "");
}

export function joinNames(names: readonly string[]): string {
  return names.map((name) => (name.includes(",") ? `"${name}"` : name)).join();
}
