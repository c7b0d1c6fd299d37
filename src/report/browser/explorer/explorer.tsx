// The explorer shows a tree in the manner of Orange's dendrogram and Clustergrammer's heat map. Node renders it into
// the page, and the browser then runs the same component over the same data to make it interactive.

import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { formatCount, plural } from "../../../base/words.js";
import { Bounds } from "../../../fairlets/bounds.js";
import type { ExplorerData, OutlineCut } from "../../../own-data/explorer/data.js";
import { ChoiceAids } from "./choice.js";
import { ClusterTable } from "./cluster-table.js";
import { Details } from "./details.js";
import { Download } from "./download.js";
import { CutFigures } from "./figures.js";
import { type CutTables, showHeadline, showTables } from "./follow-cut.js";
import { type ExplorerView, explorerLinesOf } from "./view.js";

export interface ExplorerProps {
  data: ExplorerData;
  palette: string[];
  /** These are the tables of each cut of the first outline. They are absent if the page has no tables of a cut. */
  tables?: CutTables[];
}

/** Says which clusters are listed, where there are too many to list them all. */
function listingNote({ clusters, unfair, listed }: OutlineCut): string {
  const only = `Only ${listed.length} of the ${formatCount(clusters)} clusters are listed`;
  if (unfair === 0) return `${only}: the largest.`;
  if (unfair >= listed.length) return `${only}: the largest of those outside the bounds.`;
  return `${only}: the ${unfair} outside the bounds come${unfair === 1 ? "s" : ""} first, and then the largest.`;
}

export function Explorer({ data, palette, tables }: ExplorerProps): JSX.Element {
  const { outlines, start, constraint, groups } = data;
  const offered = outlines[0].cuts.map(({ clusters }) => clusters);
  const [isLive, setLive] = useState(false);
  const [step, setStep] = useState(offered.indexOf(start));
  const [wanted, setWanted] = useState(0);
  const [opened, setOpened] = useState(outlines.map((): ReadonlySet<number> => new Set()));
  const [chosen, setChosen] = useState<number>();
  const bounds = useMemo(() => new Bounds(constraint, groups.counts), [constraint, groups]);
  useEffect(() => setLive(true), []);
  const isMoved = offered[step] !== start;
  useLayoutEffect(() => (isMoved ? showHeadline(data.headlines[step]) : undefined), [isMoved, data, step]);
  useLayoutEffect(() => (isMoved && tables ? showTables(tables[step]) : undefined), [isMoved, tables, step]);

  const cuts = outlines.map((each) => each.cuts.find(({ clusters }) => clusters === offered[step]));
  const shown = cuts[wanted] ? wanted : 0;
  const [outline, cut, otherCut] = [outlines[shown], cuts[shown] ?? outlines[0].cuts[step], cuts[1 - shown]];
  const lines = explorerLinesOf(outline, cut, opened[shown]);
  const other = otherCut && { title: outlines[1 - shown].title, cut: otherCut };
  const view: ExplorerView = { data, palette, bounds, outline, cut, lines, other };
  const picked = lines.find(({ place }) => place === chosen);

  const toggle = (place: number): void => {
    const next = new Set(opened[shown]);
    if (!next.delete(place)) next.add(place);
    setOpened(opened.with(shown, next));
    setChosen(place);
  };
  const closeAll = (): void => {
    setOpened(opened.with(shown, new Set()));
    setChosen(undefined);
  };
  const show = (which: number): void => {
    setWanted(which);
    setChosen(undefined);
  };

  return (
    <div class={isLive ? "explorer live" : "explorer"}>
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
              value={step}
              disabled={!isLive}
              autocomplete="off"
              onInput={({ currentTarget }) => setStep(currentTarget.valueAsNumber)}
            />
          </label>
        )}
        {outlines.length > 1 && (
          <span class="x-switch">
            {outlines.map(({ title }, which) => (
              <button
                key={title}
                type="button"
                aria-pressed={which === shown}
                disabled={!isLive || !cuts[which]}
                onClick={() => show(which)}
              >
                {title}
              </button>
            ))}
          </span>
        )}
        {shown === 0 && <Download data={data} step={step} isLive={isLive} />}
        {outline.heights.length > 0 && (
          <button
            type="button"
            class="x-close"
            disabled={!picked && !lines.some(({ isOpen }) => isOpen)}
            onClick={closeAll}
          >
            Close all
          </button>
        )}
      </div>
      <CutFigures view={view} shuffled={shown === 0 ? data.shuffled?.[step] : undefined} />
      <ChoiceAids view={view} />
      {cut.listed.length < cut.clusters && <p class="aside">{listingNote(cut)}</p>}
      <ClusterTable view={view} chosen={chosen} onPick={isLive ? toggle : undefined} />
      <Details view={view} line={picked} />
    </div>
  );
}
