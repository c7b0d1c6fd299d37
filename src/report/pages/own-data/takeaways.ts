// This list has a file of its own, so that the command can read it without loading the code that draws charts.
const TABLES = ["audit", "clusters", "profiles", "cuts", "dataset"];
const CHARTS = ["sizes", "shares", "profile", "picture", "choice", "chance"];

/** These are all the files that the page of a clustering or of an audit may offer. A rerun removes those that it does not write. */
export const TAKEAWAY_FILES: string[] = [
  ...TABLES.flatMap((id) => [`${id}.csv`, `${id}.tex`]),
  ...CHARTS.flatMap((id) => [`${id}.svg`, `${id}.vl.json`]),
].map((name) => `report-files/${name}`);
