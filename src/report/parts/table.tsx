import { Fragment, type JSX } from "preact";
import { toCsv } from "../../base/csv.js";
import { plural } from "../../base/words.js";
import { csvRowsOf, type Entry, type TableModel, VERDICT_MARKS } from "../../results/tables/model.js";
import { useAssets } from "./assets.js";
import { Downloads } from "./downloads.js";
import { latexFileOf } from "./latex.js";
import { WORD_START } from "./latex-text.js";

const LONG_TEXT = 32;

export function ReportTable({ table }: { table: TableModel }): JSX.Element {
  const { id, title, note, openRows = Infinity } = table;
  const { tables, files, name, isHidden } = useAssets();
  tables[id] = table;
  if (!isHidden)
    Object.assign(files, { [`${id}.csv`]: toCsv(csvRowsOf(table)), [`${id}.tex`]: latexFileOf(table, name) });
  const [open, folded] = [table.rows.slice(0, openRows), table.rows.slice(openRows)];
  return (
    <>
      <p id={id} class="table-title">
        {title} <Downloads of={title} files={{ CSV: `${id}.csv`, LaTeX: `${id}.tex` }} />
      </p>
      {note && <p class="aside">{note}</p>}
      <Rows table={{ ...table, rows: open }} />
      {folded.length > 0 && (
        <details class="more">
          <summary>{plural(folded.length, "more row")}</summary>
          <Rows table={{ ...table, title: `${title}, continued`, rows: folded }} />
        </details>
      )}
    </>
  );
}

function Rows({ table }: { table: TableModel }): JSX.Element {
  const isPublished = table.rows.some((row) => row.some(({ published }) => published));
  const {
    title,
    columns,
    columnsTitle,
    textColumns,
    rows,
    headings = {},
  } = isPublished ? withOneHeading(table) : table;
  const classOf = ({ text, verdict, isBest }: Entry, column: number): string | undefined =>
    column < textColumns ? (text.length > LONG_TEXT ? "text long" : "text") : isBest ? "best" : verdict;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll a wide table
    <section class="scroller" tabIndex={0} aria-label={title}>
      <table>
        <thead>
          {columnsTitle && (
            <tr class="spanner">
              <td colSpan={textColumns} />
              <th scope="colgroup" colSpan={columns.length - textColumns}>
                {columnsTitle}
              </th>
            </tr>
          )}
          <tr>
            {columns.map((column, at) => (
              <th key={at} scope="col" class={at < textColumns ? "text" : undefined}>
                {breakable(column)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([head, ...entries], at) => (
            <Fragment key={at}>
              {headings[at] && (
                <tr class="heading">
                  <th scope="rowgroup" colSpan={columns.length}>
                    {headings[at]}
                  </th>
                </tr>
              )}
              <tr class={at > 0 && head.text !== rows[at - 1][0].text ? "group-start" : undefined}>
                <th scope="row" class={classOf(head, 0)}>
                  {isPublished ? <HeadingOfTwoLines {...head} /> : head.text}
                </th>
                {entries.map((entry, column) => (
                  <td key={column} id={entry.id} class={classOf(entry, column + 1)}>
                    <EntryContent {...entry} />
                  </td>
                ))}
              </tr>
            </Fragment>
          ))}
        </tbody>
      </table>
    </section>
  );
}

/** Merges each row's text columns into one heading, which can stay in view while the numbers scroll. */
function withOneHeading(table: TableModel): TableModel {
  const { columns, textColumns, rows } = table;
  return {
    ...table,
    textColumns: 1,
    columns: [columns.slice(0, textColumns).join(", "), ...columns.slice(textColumns)],
    rows: rows.map((row) => [
      {
        text: row[0].text,
        below: row
          .slice(1, textColumns)
          .map(({ text }) => text)
          .join(", "),
      },
      ...row.slice(textColumns),
    ]),
  };
}

/** This heads a row in which each cell has our result above the published one. */
function HeadingOfTwoLines({ text, below }: Entry): JSX.Element {
  return (
    <span class="two-lines">
      <span>{text}</span> <span class="whose">ours</span> <span>{below}</span> <span class="whose">paper</span>
    </span>
  );
}

/** A name such as CensusMultiColor may wrap between its words, so that many of them fit side by side. */
function breakable(name: string): JSX.Element[] {
  return name.split(WORD_START).map((word, at) => (
    <Fragment key={at}>
      {at > 0 && <wbr />}
      {word}
    </Fragment>
  ));
}

function EntryContent({ text, value, details, beside, below, published, verdict }: Entry): JSX.Element {
  return (
    <>
      {details ? (
        <details>
          {/* The seeds are also in trials.csv, and a stop for each figure would make hundreds. */}
          <summary tabIndex={value === undefined ? undefined : -1}>{text}</summary>
          <span class="seeds">{details.join("\n")}</span>
        </details>
      ) : (
        text
      )}
      {beside && <span class="beside"> {beside}</span>}
      {below && <span class="below">{below}</span>}
      {verdict && (
        <span class="published">
          <span class="mark" role="img" aria-label={verdict} title={verdict}>
            {VERDICT_MARKS[verdict]}
          </span>{" "}
          {published}
        </span>
      )}
    </>
  );
}
