import { syntheticFiles } from "../../src/datasets/uci/synthetic.js";
import { loadConfig } from "../../src/experiment/config/load.js";
import { PAPER_PARTS } from "../../src/experiment/config/schema.js";
import { sampleFor } from "../../src/experiment/plan/job.js";
import { distinctTrials, planExperiments } from "../../src/experiment/plan/plan.js";
import { manifestOf, writeManifest } from "../../src/experiment/store/manifest.js";
import { provenanceOf } from "../../src/experiment/store/provenance.js";
import { Store } from "../../src/experiment/store/store.js";
import { runTrial } from "../../src/experiment/trial.js";

/** Stores the small cells of a reproduction as if the stand-ins were the real files, so that pages with verdicts can be tested. */
export async function storeMockReproduction(results, moreConfigs = []) {
  const paths = [...PAPER_PARTS.map((part) => `experiments/${part}.yaml`), ...moreConfigs];
  const configs = paths.map((path) => loadConfig(path, ["sizes=200,400"]));
  const plans = await planExperiments(configs, syntheticFiles());
  const [store, provenance] = [new Store(results), provenanceOf(1)];
  for (const plan of plans) writeManifest(results, manifestOf(plan, "fairhc reproduce", false));
  for (const trial of distinctTrials(plans.flatMap(({ trials }) => trials))) {
    store.save(trial, { status: "ok", measurements: runTrial(sampleFor(trial), trial.parameters) }, provenance);
  }
}
