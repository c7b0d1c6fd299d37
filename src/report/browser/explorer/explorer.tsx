// Draws the whole page below its title, from one state. Node renders the first state into the page, for readers without
// JavaScript, and the browser then runs the same component.

import type { JSX } from "preact";
import { renderToString } from "preact-render-to-string";
import { formatCount, plural } from "../../../base/words.js";
import {
  type CutOutline,
  type ExplorerData,
  FEWEST_DESCRIBED,
  isolatedNote,
  type RowData,
} from "../../../own-data/explorer/data.js";
import { ClusterTable } from "./cluster-table.js";
import { ChanceCurve, GroupFit, VarianceCurve } from "./curves.js";
import { CutDownload, Download, fileNameOf, TableDownloads } from "./downloads.js";
import { shareColumnsOf } from "./shares.js";
import { type State, type View, viewOf } from "./state.js";

const MOST_WARNINGS_SHOWN = 2;

interface ExplorerProps {
  data: ExplorerData;
  state: Partial<State>;
  /** This is null once it is known that the page is not in its folder. */
  rows?: RowData | null;
  /** The page has no such handler until its script runs. */
  onChange?(state: State): void;
}

export function hasVarianceCurve({ data }: View): boolean {
  return data.outlines[0].cuts[1]?.explained !== undefined;
}

export function Explorer({ data, state, rows, onChange }: ExplorerProps): JSX.Element {
  const view = viewOf(data, state, rows ?? undefined);
  const { outline, cut } = view;
  const change = (next: Partial<State>): void => onChange?.({ tree: outline.key, clusters: cut.clusters, ...next });
  const hasChanceCurve = data.outlines[0].cuts[1]?.shuffled !== undefined;
  return (
    <div
      class={onChange ? "explorer live" : "explorer"}
      data-rows={rows === undefined ? undefined : String(rows !== null)}
    >
      <div class="x-top">
        <div>
          <Controls view={view} change={change} />
          <div class="lead" aria-live="polite">
            {cut.headline.map((line) => (
              <p key={line}>{line}</p>
            ))}
          </div>
        </div>
        {hasVarianceCurve(view) && <VarianceCurve view={view} />}
      </div>
      <Warnings warnings={[...cut.warnings, ...data.warnings]} />
      {rows === null && data.hasFeatures && !view.listed[0].description && (
        <p class="banner">The descriptions of {outline.title} show only while this page is in its folder.</p>
      )}
      <ClusterTable view={view} open={state.open} onOpen={(open) => change({ open })} />
      <p class="aside">{legendOf(view)}</p>
      <TableDownloads view={view} />
      {rows === null && (
        <p class="aside x-absent">
          This page is not in its folder. The download of a cut, the means of every feature, the exact variance, the
          groups' distances and a cluster's typical members need the file report-files/rows.js beside it.
        </p>
      )}
      {cut.findings.map((line) => (
        <p key={line}>{line}</p>
      ))}
      <div class="x-charts">
        <GroupFit view={view} />
        {hasChanceCurve && <ChanceCurve view={view} />}
      </div>
      <h2>About {outline.title}</h2>
      {outline.about.map((line) => (
        <p key={line}>{line}</p>
      ))}
      <p class="x-controls">
        {hasVarianceCurve(view) && (
          <Download
            label="The curve of variance as SVG"
            name={fileNameOf(view, "choice", "svg")}
            make={() => renderToString(<VarianceCurve view={view} />)}
          />
        )}
      </p>
      <p class="aside">
        This page holds no id and no feature of any single row, and describes features only over {FEWEST_DESCRIBED} rows
        or more. Its descriptions leave out any isolated number, which is one so far from the others that a mean would
        give it away. Its sizes and its groups' names and counts are exact, however small. The files in its folder do
        hold rows.
      </p>
    </div>
  );
}

function Controls({ view, change }: { view: View; change(next: Partial<State>): void }): JSX.Element {
  const { data, outline, cut } = view;
  const offered = data.outlines[0].cuts.map(({ clusters }) => clusters);
  return (
    <div class="x-controls">
      {offered.length > 1 && (
        <label class="x-cut">
          <output>{plural(cut.clusters, "cluster")}</output>
          <input
            type="range"
            aria-label="Clusters at the cut"
            aria-valuetext={plural(cut.clusters, "cluster")}
            min={0}
            max={offered.length - 1}
            value={offered.indexOf(cut.clusters)}
            autocomplete="off"
            onInput={({ currentTarget }) => change({ clusters: offered[currentTarget.valueAsNumber] })}
          />
        </label>
      )}
      {data.outlines.length > 1 && (
        <span class="x-switch">
          {data.outlines.map(({ key, title, cuts }) => (
            <button
              key={key}
              type="button"
              aria-pressed={key === outline.key}
              disabled={!cuts.some(({ clusters }) => clusters === cut.clusters)}
              onClick={() => change({ tree: key })}
            >
              {title}
            </button>
          ))}
        </span>
      )}
      <CutDownload view={view} />
    </div>
  );
}

/** Many warnings would push the clusters off the first screen, so the later ones are folded. */
function Warnings({ warnings }: { warnings: string[] }): JSX.Element {
  const banners = warnings.map((text) => (
    <p key={text} class="banner">
      {text}
    </p>
  ));
  const folded = banners.length > MOST_WARNINGS_SHOWN + 1 ? banners.splice(MOST_WARNINGS_SHOWN) : [];
  return (
    <>
      {banners}
      {folded.length > 0 && (
        <details>
          <summary>{folded.length} more warnings</summary>
          {folded}
        </details>
      )}
    </>
  );
}

function legendOf(view: View): string {
  const [{ attribute, names }, shown] = [view.data.groups, shareColumnsOf(view).length];
  return [
    view.cut.listed.length < view.cut.clusters && listingNote(view.cut),
    shown > 0 &&
      `The last columns give the shares by ${attribute}${shown < names.length ? `, for ${shown} of the ${names.length} groups` : ""}. ` +
        "A group's bounds stand under its name. They are the band under each share, where the tick is its share of the whole file.",
    view.rows && isolatedNote(view.rows),
    "Click a cluster to read more about it.",
  ]
    .filter(Boolean)
    .join(" ");
}

function listingNote({ clusters, unfair, listed }: CutOutline): string {
  const only = `Only ${listed.length} of the ${formatCount(clusters)} clusters are listed`;
  if (unfair === 0) return `${only}: the largest.`;
  if (unfair >= listed.length) return `${only}: the largest of those outside the bounds.`;
  return `${only}: the ${unfair} outside the bounds come${unfair === 1 ? "s" : ""} first, and then the largest.`;
}
