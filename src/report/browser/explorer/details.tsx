import type { JSX } from "preact";
import { formatPercent, plural } from "../../../base/words.js";
import { describeBreaches } from "../../../own-data/breaches.js";
import { type Branch, FEWEST_PROFILED } from "../../../own-data/explorer/data.js";
import { type ExplorerLine, type ExplorerView, formatMean, nameOf, standardScoreOf } from "./view.js";

const MOST_TRAITS = 3;
/** A feature stands out if the cluster's mean is at least this many standard deviations from the overall mean. */
const LEAST_TRAIT = 0.3;

function traitsOf({ means }: Branch, { data: { features } }: ExplorerView): string {
  if (features.length === 0) return "";
  if (!means) return `The page lists no means of fewer than ${FEWEST_PROFILED} rows.`;
  const traits = features
    .map((feature, at) => ({ feature, value: means[at], departure: standardScoreOf(means[at], feature) }))
    .filter(({ departure }) => Math.abs(departure) >= LEAST_TRAIT)
    .sort((first, second) => Math.abs(second.departure) - Math.abs(first.departure))
    .slice(0, MOST_TRAITS)
    .map(
      ({ feature, value, departure }) =>
        `${departure > 0 ? "high" : "low"} ${feature.name} (${formatMean(value, feature)} against ${formatMean(feature.mean, feature)})`,
    );
  return traits.length > 0
    ? `It stands out by ${traits.join(", ")}.`
    : "It is near the average in every feature shown.";
}

/** Says why a branch cannot be opened. */
function endOf({ children, kind, size }: Branch, { outline, data }: ExplorerView): string {
  if (children || size === 1 || outline.heights.length === 0) return "";
  if (kind === "fairlet") return "It is a fairlet, and the tree is fair only from the fairlets up.";
  if (kind === "joined") return "These are the branches under --min-size that joined this cluster.";
  return `The page holds no more of this branch${data.command && outline === data.outlines[0] ? "; tree.json has the rest" : ""}.`;
}

/** Describes the cluster that the reader picked last. */
export function Details({ view, line }: { view: ExplorerView; line?: ExplorerLine }): JSX.Element {
  return (
    <div class={line ? "x-details picked" : "x-details"} aria-live="polite">
      {line ? (
        <Picked view={view} line={line} />
      ) : (
        <p class="x-hint">Click a cluster to {view.cut.gaps ? "open it, and to " : ""}read about it.</p>
      )}
    </div>
  );
}

function Picked({ view, line }: { view: ExplorerView; line: ExplorerLine }): JSX.Element {
  const { data, bounds } = view;
  const { branch } = line;
  const breaches = describeBreaches(branch.counts, bounds, data.groups.names);
  const typical = `Typical members, nearest ${data.features.length > 0 ? "its centre" : "its other rows"}`;
  const isWhole = branch.typical.length === branch.size;
  return (
    <>
      <p>
        <strong>Cluster {nameOf(line)}</strong> has {plural(branch.size, "row")},{" "}
        {formatPercent(branch.size / bounds.total)} of all. {traitsOf(branch, view)}{" "}
        {breaches && <span class="x-bad">Outside the bounds: {breaches}.</span>}
      </p>
      <p>
        {isWhole ? "Members" : data.hasDistances ? typical : "Some members"}
        {data.hasIds ? "" : ", by row from 0"}:{" "}
        {branch.typical.map((member, at) => (
          <>
            <code key={at}>{member}</code>{" "}
          </>
        ))}
        <span class="x-end">{endOf(branch, view)}</span>
      </p>
    </>
  );
}
