import { readCatalog } from "../datasets/uci/catalog.js";
import { obtainUciFiles } from "../datasets/uci/obtain.js";
import { say } from "./progress.js";

export async function fetchData(): Promise<void> {
  const { files } = readCatalog();
  const found = await obtainUciFiles(files, say);
  for (const { name, credit } of files) console.log(`${found.get(name)?.name}: SHA-256 verified. ${credit}`);
}
