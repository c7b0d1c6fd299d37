import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { removeDrafts, shownPath } from "../base/files.js";
import { shellWord } from "../base/words.js";
import { HOW_TO_GET_DATA } from "../datasets/uci/obtain.js";
import { loadConfig } from "../experiment/config/load.js";
import { type Manifest, manifestOf, readManifests, writeManifest } from "../experiment/store/manifest.js";
import { Store } from "../experiment/store/store.js";
import { publishUnlessCurrent } from "../report/current.js";
import { Interrupt } from "./interrupt.js";
import { requireOwnReports } from "./ownership.js";
import { type Folders, foldersFor, preparePlans } from "./prepare.js";
import { tell } from "./progress.js";
import { sayReplacements } from "./replacement.js";

/** Rebuilds pages from stored records: those of the given configs, or of every experiment in the results folder. */
export async function report(paths: string[], options: Folders): Promise<void> {
  const stored = (synthetic: boolean): Manifest[] => readManifests(foldersFor(options, synthetic).results, () => {});
  const configs = paths.map((path) => loadConfig(path));
  const known = [...stored(false), ...stored(true)];
  // Only a config that has changed since its run needs a plan, to tell which records it names now.
  const changed = configs.filter(
    ({ name, text }) => !known.some((each) => each.name === name && each.configText === text),
  );
  if (changed.length > 0) {
    requireOwnReports(
      options,
      changed.map(({ name }) => name),
    );
    const { plans } = await preparePlans(changed, "real");
    const store = new Store(options.results);
    const manifests = plans.map((plan) =>
      manifestOf(plan, `fairhc run ${shellWord(shownPath(plan.config.path))}`, false),
    );
    sayReplacements(manifests, store, options, "replaces");
    for (const manifest of manifests) writeManifest(options.results, manifest);
  }
  const names = configs.length > 0 ? configs.map(({ name }) => name) : undefined;
  const kinds = [true, false].filter((synthetic) =>
    stored(synthetic).some(({ name }) => names?.includes(name) ?? true),
  );
  if (kinds.length === 0) {
    throw new InputError(
      `${options.results} holds no experiment to report. Run \`fairhc reproduce\` or \`fairhc run CONFIG\` first, or name the folder with --results.`,
    );
  }
  for (const synthetic of kinds)
    requireOwnReports(foldersFor(options, synthetic), names ?? stored(synthetic).map(({ name }) => name));
  const interrupt = new Interrupt();
  for (const synthetic of kinds) await publish(options, synthetic, interrupt, names);
}

/** These modules take longer to load than a config takes to be refused, so they load late, beside the first trials. */
export async function loadPublisher(): Promise<typeof import("../report/publish.js")> {
  const frames = import("../results/spreads.js").then(({ loadDataFrames }) => loadDataFrames());
  return (await Promise.all([import("../report/publish.js"), frames]))[0];
}

/** Writes the tables and pages of the named experiments, or of all, and the overview. Says where they are. */
export async function publish(
  options: Folders,
  synthetic: boolean,
  interrupt: Interrupt,
  names?: string[],
): Promise<void> {
  const folders = foldersFor(options, synthetic);
  const { verdict, written } = await publishUnlessCurrent(
    { ...folders, names, warn: tell, pause: () => interrupt.check() },
    async (sources) => (await loadPublisher()).writeReports(sources),
  );
  const { results, reports } = folders;
  const ofPages = ["index", ...written].flatMap((name) => [join(results, name), join(reports, `${name}-files`)]);
  for (const folder of [results, reports, new Store(results).records, ...ofPages]) removeDrafts(folder);
  if (verdict) console.log(verdict);
  console.log(`Tables: ${folders.results}`);
  console.log(`Report: ${join(folders.reports, `${written.length === 1 ? written[0] : "index"}.html`)}`);
  if (!synthetic) return;
  await (await import("../report/publish.js")).writeSyntheticSignpost(options.reports);
  console.log(
    `These results are from SYNTHETIC stand-in data. They are no reproduction of the paper.\n${HOW_TO_GET_DATA}`,
  );
}
