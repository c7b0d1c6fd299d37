import { Fragment, type JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { formatCount, formatPercent, plural } from "../../../base/words.js";
import { describeBreaches } from "../../../own-data/breaches.js";
import { type Description, leadingTraits, type Trait } from "../../../own-data/explorer/data.js";
import { shorten } from "../../../own-data/explorer/shorten.js";
import { ShareCell, ShareHeading, shareColumnsOf } from "./shares.js";
import { paintOf, type View } from "./state.js";
import { pathOfTree, TreeSlice } from "./tree.js";

interface ClusterTableProps {
  view: View;
  open?: number;
  onOpen(label?: number): void;
}

/** Shows a row for each cluster, with its place in the tree, its size, its description and its groups' shares. */
export function ClusterTable({ view, open, onOpen }: ClusterTableProps): JSX.Element {
  const { data, bounds, outline, cut, listed } = view;
  const [columns, path] = [shareColumnsOf(view), cut.gaps && pathOfTree(cut.gaps)];
  const largest = Math.max(...listed.map(({ size }) => size));
  const isDescribed = listed[0].description !== undefined;
  const shares = (counts: number[], size: number): JSX.Element[] =>
    columns.map((column) => <ShareCell key={column.group} {...{ view, column, counts, size }} />);
  return (
    <table class="x-table" aria-label={`The clusters of ${outline.title}`}>
      <thead>
        <tr>
          {path && (
            <th scope="col" class="x-tree">
              Tree
            </th>
          )}
          <th scope="col" class="x-name">
            Cluster
          </th>
          <th scope="col" class="x-size">
            Rows
          </th>
          {isDescribed && (
            <th scope="col" class="x-traits">
              What sets it apart<small>Each number is a mean or a share, against that of the whole file.</small>
            </th>
          )}
          {columns.map((column) => (
            <ShareHeading key={column.group} column={column} />
          ))}
        </tr>
      </thead>
      <tbody>
        {listed.map((cluster, row) => {
          const { label, name, size, counts, description } = cluster;
          const [isOpen, style] = [label === open, `--paint:${paintOf(cluster)}`];
          return (
            <Fragment key={label}>
              {/* A click on the button reaches its row, so the button is what a keyboard needs. */}
              <tr class="x-cluster" style={style} onClick={() => onOpen(isOpen ? undefined : label)}>
                {path && <TreeSlice path={path} top={row} height={1} />}
                <th scope="row" class="x-name">
                  <button type="button" aria-expanded={isOpen}>
                    {shorten(name, 40)}
                  </button>
                  {!bounds.holds(counts) && (
                    <span class="x-bad" role="img" aria-label="outside the bounds">
                      ✗
                    </span>
                  )}
                </th>
                <td class="x-size">
                  {formatCount(size)}
                  <i class="x-bar" style={`width:${((100 * size) / largest).toFixed(1)}%`} />
                </td>
                {description && (
                  <td class="x-traits">
                    <Traits traits={leadingTraits(description)} remark={description.remark} />
                  </td>
                )}
                {shares(counts, size)}
              </tr>
              {isOpen && (
                <tr class="x-details" style={style}>
                  {path && <TreeSlice path={path} top={row + 0.995} height={0.001} />}
                  <Details view={view} cluster={cluster} span={2 + Number(isDescribed) + columns.length} />
                </tr>
              )}
            </Fragment>
          );
        })}
      </tbody>
      <tfoot>
        <tr>
          {path && <td class="x-tree" />}
          <th scope="row" class="x-name">
            All
          </th>
          <td class="x-size">{formatCount(bounds.total)}</td>
          {isDescribed && <td class="x-traits" />}
          {shares(data.groups.counts, bounds.total)}
        </tr>
      </tfoot>
    </table>
  );
}

function Traits({ traits, remark }: { traits: Trait[] } & Pick<Description, "remark">): JSX.Element {
  return (
    <>
      {remark && <em>{remark} </em>}
      {traits.map(([what, comparison], at) => (
        <span key={what} class="x-trait">
          {at > 0 && " · "}
          <b>{what}</b> ({comparison})
        </span>
      ))}
    </>
  );
}

function Details({ view, cluster, span }: { view: View; cluster: View["listed"][0]; span: number }): JSX.Element {
  const { data, bounds, rows } = view;
  const { name, size, counts, description, typical } = cluster;
  const cell = useRef<HTMLTableCellElement>(null);
  useEffect(() => {
    cell.current?.scrollIntoView({ block: "nearest" });
  }, []);
  const breaches = describeBreaches(counts, bounds, data.groups.names);
  const others = description?.traits.slice(leadingTraits(description).length) ?? [];
  const members =
    typical?.length === size ? "Its members" : data.hasDistances ? "Its most central members" : "Some of its members";
  return (
    <td colSpan={span} ref={cell}>
      <p>
        <strong>Cluster {name}</strong> has {plural(size, "row")}, which is {formatPercent(size / bounds.total)} of all.{" "}
        {breaches && <span class="x-bad">It is outside the bounds: {breaches}.</span>}
      </p>
      {others.length > 0 && (
        <p>
          It also differs in <Traits traits={others} />
        </p>
      )}
      {typical ? (
        <p>
          {members}
          {rows?.ids ? "" : ", by row from 0"}:{" "}
          {typical.map((member, at) => (
            <code key={at}>{member}</code>
          ))}
        </p>
      ) : (
        <p class="aside">Its typical members show only while this page is in its folder.</p>
      )}
    </td>
  );
}
