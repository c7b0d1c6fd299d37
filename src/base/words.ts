import { closest, distance } from "fastest-levenshtein";

const COUNT_FORMAT = new Intl.NumberFormat("en-US");

export function formatCount(count: number): string {
  return COUNT_FORMAT.format(count);
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Rounds to a fixed number of decimals, and gives a zero no sign. */
export function formatFixed(value: number, digits: number): string {
  return value.toFixed(digits).replace(/^-(?=[0.]+$)/, "");
}

/** Only the whole is 100%, so a share just below it gets more digits. */
export function formatPercent(fraction: number, digits = 1): string {
  const text = formatFixed(fraction * 100, digits);
  return Number(text) === 100 && fraction < 1 - 1e-9 ? formatPercent(fraction, digits + 1) : `${text}%`;
}

/** Returns the unit of a number's last decimal: 0.01 for 3.25, 1e-11 for 5.2e-10, and 1 for any whole number. */
export function lastPlaceOf(value: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return 10 ** Math.min(0, Number(exponent) - (digits.split(".")[1]?.length ?? 0));
}

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min`;
  return `${(seconds / 3600).toFixed(1)} h`;
}

/** Prepares a user's text for a message: it is shortened and quoted, and its control characters are escaped. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

export function listOf(items: readonly string[], most = 20): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

/** Joins items as a sentence does: "a, b and c". */
export function joined(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** Suggests the nearest valid name if the wrong one could be a typing mistake, and otherwise lists the valid names. */
export function suggestName(wrong: string, valid: readonly string[]): string {
  if (valid.length === 0) return "";
  const typed = wrong.slice(0, 100).toLowerCase();
  const lowered = valid.map((name) => name.toLowerCase());
  const nearest = closest(typed, lowered);
  const length = Math.max(typed.length, nearest.length);
  const isNear = distance(typed, nearest) <= Math.min((length - 1) / 2, Math.max(2, length / 4));
  return isNear
    ? `Did you mean ${quote(valid[lowered.indexOf(nearest)])}?`
    : `The choices are ${listOf(valid.map(quote), 40)}.`;
}

/** Names a dataset's setting as both a flag and a config key, for messages that can come from either. */
export function setting(name: string): string {
  return `--${name} (in a config, ${name}:)`;
}

/** Quotes any text as one word for a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w./:=,+@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
