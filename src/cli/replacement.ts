import { join } from "node:path";
import { canonicalJson } from "../base/canonical-json.js";
import { formatCount, plural } from "../base/words.js";
import { type Manifest, readManifests } from "../experiment/store/manifest.js";
import type { Store } from "../experiment/store/store.js";
import type { Folders } from "./prepare.js";
import { say } from "./progress.js";

/** Not the key, which a new version of a method changes while the page goes on showing the same trial. */
function identitiesOf({ trials, datasets }: Manifest): string[] {
  return trials.map(({ dataset, parameters }) => {
    const { checksum, features, protectedColumns, counts } = datasets[dataset];
    return canonicalJson([checksum, features, protectedColumns, counts, parameters]);
  });
}

/** Tells which finished trials leave the pages and tables if these manifests take the place of their namesakes. */
export function sayReplacements(next: Manifest[], store: Store, { results, reports }: Folders, verb: string): void {
  // Reading also refuses a folder of a newer format.
  const earlier = readManifests(results, () => {});
  const lines = next.flatMap((manifest) => {
    const replaced = earlier.find(({ name }) => name === manifest.name);
    if (!replaced) return [];
    const [before, after] = [identitiesOf(replaced), new Set(identitiesOf(manifest))];
    const lost = replaced.trials.filter(({ key }, at) => !after.has(before[at]) && store.result(key)).length;
    if (lost === 0) return [];
    return [
      `This ${verb} ${join(reports, `${manifest.name}.html`)} and the tables in ${join(results, manifest.name)}, ` +
        `leaving out ${formatCount(lost)} of the ${plural(before.length, "trial")} of: ${replaced.command}`,
    ];
  });
  if (lines.length > 0)
    say(
      `${lines.join("\n")}\nThose trials are still stored. To keep both pages, give one of the runs --set name=ANOTHER.`,
    );
}
