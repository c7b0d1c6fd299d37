import type { JSX } from "preact";
import { formatCount, plural } from "../../../base/words.js";
import type { Branch, Feature } from "../../../own-data/explorer/data.js";
import { shorten } from "../../../own-data/explorer/shorten.js";
import { ColumnLabel } from "./label.js";
import { Scroller } from "./scroller.js";
import { RangeCell, ShareCell, ShareHeading, shareColumnsOf } from "./shares.js";
import { TreePicture } from "./tree.js";
import { type ExplorerLine, type ExplorerView, formatMean, groupColorOf, nameOf, standardScoreOf } from "./view.js";

/** A mean this many deviations from the overall one gets the full colour. */
const FULL_DEPARTURE = 1.5;
/** If there are more groups and features than this, the features' names are turned on their side. */
const MOST_ROOMY_COLUMNS = 11;
/** If there are also more groups than this, the groups' names are turned too. */
const MOST_ROOMY_GROUPS = 5;
/** A row shows at most this many characters of a cluster's name. The details below the table give the whole name. */
const LONGEST_NAME = 40;

interface ClusterTableProps {
  view: ExplorerView;
  /** This is the index of the branch that the reader picked last. */
  chosen?: number;
  /** The page has no such handler until its script runs. */
  onPick?: (place: number) => void;
}

/** Shows a row for each cluster, with its place in the tree, its size, its groups' shares and its features' means. */
export function ClusterTable({ view, chosen, onPick }: ClusterTableProps): JSX.Element {
  const { data, bounds, outline, cut, lines, other } = view;
  const { features } = data;
  const columns = shareColumnsOf(view);
  const largest = Math.max(...lines.map(({ branch }) => branch.size));
  const isCrowded = columns.length + features.length > MOST_ROOMY_COLUMNS;
  const leading = cut.gaps ? 2 : 1;
  return (
    <Scroller label={`The clusters of ${outline.title}`}>
      <table
        class={`${cut.gaps ? "" : "x-treeless"} ${isCrowded ? "x-crowded" : ""} ${isCrowded && columns.length > MOST_ROOMY_GROUPS ? "x-many-groups" : ""}`}
      >
        <thead>
          <tr class="x-parts">
            <td colSpan={leading + 1} />
            {columns.length > 0 && (
              <th scope="colgroup" colSpan={columns.length}>
                <span>
                  Share by {data.groups.attribute}
                  {columns.length < bounds.counts.length && ` (${columns.length} of ${bounds.counts.length} groups)`}
                </span>
              </th>
            )}
            {features.length > 0 && (
              <th scope="colgroup" colSpan={features.length}>
                <span>
                  Mean: below <i class="x-ramp" /> above the whole file's
                </span>
              </th>
            )}
          </tr>
          <tr>
            {cut.gaps && (
              <th scope="col" class="x-tree">
                Tree<small>dashed: the cut</small>
              </th>
            )}
            <th scope="col" class="x-name">
              Cluster
            </th>
            <th scope="col" class="x-size">
              Rows
            </th>
            {columns.map((column) => (
              <ShareHeading key={column.group} column={column} />
            ))}
            {features.map(({ name }, at) => (
              <th key={at} scope="col" class="x-heat" title={name}>
                <ColumnLabel name={name} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.map((line, at) => (
            <tr
              key={line.place}
              class={`${line.parent === undefined ? "x-cluster" : "x-part"}${line.place === chosen ? " x-chosen" : ""}`}
              onClick={() => onPick?.(line.place)}
            >
              {at === 0 && cut.gaps && (
                // biome-ignore lint/a11y/useKeyWithClickEvents: it only keeps a click on the picture from the first row
                <td class="x-tree" rowSpan={lines.length} onClick={(event) => event.stopPropagation()}>
                  <TreePicture view={view} gaps={cut.gaps} />
                </td>
              )}
              <Name line={line} isFair={bounds.holds(line.branch.counts)} isLive={onPick !== undefined} />
              <Size view={view} branch={line.branch} largest={largest} />
              {columns.map((column) => (
                <ShareCell key={column.group} view={view} column={column} branch={line.branch} />
              ))}
              <Heat features={features} means={line.branch.means} />
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <th scope="row" colSpan={leading}>
              The whole file
            </th>
            <td class="x-size">{formatCount(bounds.total)}</td>
            {columns.map((column) => (
              <ShareCell
                key={column.group}
                view={view}
                column={column}
                branch={{ size: bounds.total, counts: data.groups.counts }}
              />
            ))}
            <Heat features={features} means={features.map(({ mean }) => mean)} />
          </tr>
          {other && (
            <tr>
              <th scope="row" colSpan={leading + 1}>
                The range in {other.title}, at {plural(cut.clusters, "cluster")}
              </th>
              {columns.map((column) => (
                <RangeCell key={column.group} column={column} extent={other.cut.extents[column.group]} />
              ))}
            </tr>
          )}
        </tfoot>
      </table>
    </Scroller>
  );
}

/** A click on the button reaches its row, so the button is what a keyboard needs. */
function Name({ line, isFair, isLive }: { line: ExplorerLine; isFair: boolean; isLive: boolean }): JSX.Element {
  const { branch, isOpen } = line;
  return (
    <th scope="row" class="x-name">
      <button type="button" aria-expanded={branch.children && isOpen} disabled={!isLive} title={line.path.join(".")}>
        {shorten(nameOf(line), LONGEST_NAME)}
      </button>
      {!isFair && (
        <span class="x-bad" role="img" aria-label="outside the bounds">
          ✗
        </span>
      )}
      {branch.kind && <small>{branch.kind}</small>}
    </th>
  );
}

function Size({
  view,
  branch: { size, counts },
  largest,
}: {
  view: ExplorerView;
  branch: Branch;
  largest: number;
}): JSX.Element {
  let below = 0;
  const stops = counts.slice(0, view.palette.length).map((count, group) => {
    below += count;
    return `${groupColorOf(view, group)} 0 ${((100 * below) / size).toFixed(1)}%`;
  });
  const style = `width:${((100 * size) / largest).toFixed(1)}%;background:linear-gradient(90deg,${stops.join()})`;
  return (
    <td class="x-size">
      {formatCount(size)}
      <i class="x-bar" style={style} />
    </td>
  );
}

function Heat({ features, means }: { features: Feature[]; means?: number[] }): JSX.Element | null {
  if (features.length === 0) return null;
  if (!means)
    return (
      <td colSpan={features.length}>
        <small>too few rows to show their means</small>
      </td>
    );
  return (
    <>
      {features.map((feature, axis) => {
        const departure = standardScoreOf(means[axis], feature);
        const strength = Math.round(100 * Math.min(1, Math.abs(departure) / FULL_DEPARTURE));
        return (
          <td key={axis} class={departure > 0 ? "x-heat x-high" : "x-heat x-low"} style={`--strength:${strength}%`}>
            {formatMean(means[axis], feature)}
          </td>
        );
      })}
    </>
  );
}
