import { paperFiles } from "../datasets/uci/catalog.js";
import { obtainUciFiles } from "../datasets/uci/obtain.js";
import { say } from "./progress.js";

/** The other files are fetched only when a config names one of their datasets. */
export async function fetchData(): Promise<void> {
  const files = paperFiles();
  const found = await obtainUciFiles(files, say);
  for (const { name, credit } of files) console.log(`${found.get(name)?.name}: SHA-256 verified. ${credit}`);
}
