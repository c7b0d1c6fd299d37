// A tree to explore, in the manner of Orange's dendrogram and Clustergrammer's heat map. Node renders it as the page's
// still picture, and the browser runs the same component over the same data.
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { formatCount, plural } from "../../../base/words.js";
import type { Exploration } from "../../../clustering/exploration.js";
import { Bounds } from "../../../fairlets/bounds.js";
import { ClusterTable } from "./cluster-table.js";
import { Details } from "./details.js";
import { Download } from "./download.js";
import { Figures } from "./figures.js";
import { linesOf, type View } from "./view.js";

export interface ExplorerProps {
  data: Exploration;
  palette: string[];
}

export function Explorer({ data, palette }: ExplorerProps): JSX.Element {
  const { outlines, start, constraint, colors } = data;
  const offered = outlines[0].cuts.map(({ clusters }) => clusters);
  const [isLive, setLive] = useState(false);
  const [step, setStep] = useState(offered.indexOf(start));
  const [wanted, setWanted] = useState(0);
  const [opened, setOpened] = useState(outlines.map((): ReadonlySet<number> => new Set()));
  const [chosen, setChosen] = useState<number>();
  const bounds = useMemo(() => new Bounds(constraint, colors.counts), [constraint, colors]);
  useEffect(() => setLive(true), []);

  const cuts = outlines.map((each) => each.cuts.find(({ clusters }) => clusters === offered[step]));
  const shown = cuts[wanted] ? wanted : 0;
  const [outline, cut, otherCut] = [outlines[shown], cuts[shown] ?? outlines[0].cuts[step], cuts[1 - shown]];
  const lines = linesOf(outline, cut, opened[shown]);
  const other = otherCut && { title: outlines[1 - shown].title, cut: otherCut };
  const view: View = { data, palette, bounds, outline, cut, lines, other };

  const toggle = (place: number): void => {
    const next = new Set(opened[shown]);
    if (!next.delete(place)) next.add(place);
    setOpened(opened.with(shown, next));
    setChosen(place);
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
      </div>
      <Figures view={view} shuffled={shown === 0 ? data.shuffled?.[step] : undefined} />
      <ClusterTable view={view} chosen={chosen} onPick={isLive ? toggle : undefined} />
      {cut.listed.length < cut.clusters && (
        <p class="aside">
          Only the {cut.listed.length} largest of the {formatCount(cut.clusters)} clusters are listed.
        </p>
      )}
      <Details view={view} line={lines.find(({ place }) => place === chosen)} />
    </div>
  );
}
