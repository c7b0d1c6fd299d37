// Finds the source files that a user's script may load, so that an edit to any of them reruns its trials. It parses no
// language. A file counts if it is source code, lies beside the script, and has a stem that the script mentions.
import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, extname, join, parse } from "node:path";

const SOURCE =
  /^\.([cm]?[jt]sx?|py[xw]?|pxd|r|jl|m|(ba|z)?sh|p[lm]|rb|lua|php|awk|[ch](pp|xx|c|h)?|cu|f(90|95)?|go|rs|java|kts?|scala|cs|hs|ml|swift|so|wasm)$/i;
const DATA = /^(\.(csv|tsv|txt|json|ya?ml|log|out|dat|md))?$/i;
/** A language loads these by their folder's name. */
const ENTRY_POINTS = "__init__ __main__ index mod";
const MOST_BYTES_READ = 2e6;

/** Gives nothing for a path that does not exist, or is no path at all. */
export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function mentions(text: string, name: string): boolean {
  const isLetter = (letter = ""): boolean => /[\p{L}\p{N}_]/u.test(letter);
  return text.split(name).some((after, at, parts) => at > 0 && !isLetter(parts[at - 1].at(-1)) && !isLetter(after[0]));
}

/** Lists the files that the `command` or the `scripts` lead to, at any remove. The program runs in `folder`. */
export function importsOf(command: string, scripts: string[], folder: string): string[] {
  // A language that the list lacks is known by the script's own ending.
  const endings = scripts.map(extname).filter((ending) => !DATA.test(ending));
  const isSource = (path: string): boolean => SOURCE.test(extname(path)) || endings.includes(extname(path));
  const found = new Set(scripts);

  const search = (start: string[], text: string): void => {
    const places = new Map(start.map((place) => [realpathSync(place), { place, text }]));
    for (const { place, text: words } of places.values()) {
      for (const name of readdirSync(place).filter((each) => each[0] !== "." && each !== "node_modules")) {
        if (!mentions(words, parse(name).name)) continue;
        const [path, stats] = [join(place, name), statsOf(join(place, name))];
        if (stats?.isFile() && isSource(path)) found.add(path);
        else if (stats?.isDirectory() && !places.has(realpathSync(path)))
          places.set(realpathSync(path), { place: path, text: `${text} ${ENTRY_POINTS}` });
      }
    }
  };

  search([folder], command);
  // A set's loop also visits what is added meanwhile.
  for (const path of found) {
    const text = (statsOf(path)?.size ?? 0) > MOST_BYTES_READ ? "" : readFileSync(path, "utf8");
    if (text.includes("\0") || !(isSource(path) || text.startsWith("#!"))) continue;
    const upwards = text.match(/\.\.(\/\.\.)*(?=[/"'])|(?<=from )\.\./g) ?? [];
    search([folder, ...scripts.map(dirname), ...[".", ...upwards].map((up) => join(dirname(path), up))], text);
  }
  return [...found].filter((path) => !scripts.includes(path));
}
