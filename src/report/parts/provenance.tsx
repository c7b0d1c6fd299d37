import { type ComponentChildren, Fragment, type JSX } from "preact";
import { distinct } from "../../base/arrays.js";
import { listOf } from "../../base/words.js";
import type { Provenance } from "../../experiment/store/provenance.js";
import type { Experiment } from "../../results/results.js";
import { Fold } from "./views.js";

const LABELS: Record<keyof Provenance, string> = {
  version: "fairhc",
  commit: "Commit",
  node: "Node",
  cpu: "CPU",
  workers: "Workers",
};

export function Origin({
  commands,
  provenances,
  children,
}: {
  commands: string[];
  provenances: Provenance[];
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <Fold title="How this page was made">
      <pre>{distinct(commands).join("\n")}</pre>
      <dl>
        {(Object.keys(LABELS) as (keyof Provenance)[]).map((key) => (
          <Fragment key={key}>
            <dt>{LABELS[key]}</dt>
            <dd>{listOf(distinct(provenances.map((each) => String(each[key]))), 6) || "nothing has run"}</dd>
          </Fragment>
        ))}
      </dl>
      {children}
    </Fold>
  );
}

export function ExperimentOrigin({ experiments }: { experiments: Experiment[] }): JSX.Element {
  // An infeasible trial needs no worker, so its record says nothing of the run.
  const provenances = experiments.flatMap(({ trials }) =>
    trials.flatMap(({ status, provenance }) => (status !== "infeasible" && provenance) || []),
  );
  return (
    <Origin commands={experiments.map(({ manifest }) => manifest.command)} provenances={provenances}>
      {experiments.map(({ manifest: { name, configText, overrides } }) => (
        <details key={name} open={experiments.length === 1}>
          <summary>Config of {name}</summary>
          <pre>
            {[configText.trimEnd(), ...overrides.map((override) => `# Overridden with --set ${override}`)].join("\n")}
          </pre>
        </details>
      ))}
    </Origin>
  );
}
