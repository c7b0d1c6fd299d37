// The library shares its messages with the command, and has options where that has flags.
import { InputError } from "../base/errors.js";

/** Matches a user's text in quotation marks, which stays as it is, or a flag with any note on its key in a config. */
const QUOTED_OR_FLAG = /"(?:[^"\\]|\\.)*"|(?<![\w-])--([a-z][a-z-]*)| \(in a config, [^)]*\)/g;

/** Rewrites "--min-group (in a config, min_group:)" as "minGroup". */
export function withOptionNames(text: string): string {
  return text.replace(QUOTED_OR_FLAG, (found, flag = "") =>
    found.startsWith('"') ? found : flag.replace(/-(.)/g, (_: string, letter: string) => letter.toUpperCase()),
  );
}

export function namingOptions<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) error.message = withOptionNames(error.message);
    throw error;
  }
}
