import { Fragment, type JSX } from "preact";
import { shorten } from "../../../own-data/explorer/shorten.js";

/** A column's heading shows at most this many characters. Its tooltip has the whole name. */
const LONGEST_LABEL = 36;

/** Shows a column's name, which may break after its punctuation and between the words of camel case. */
export function ColumnLabel({ name }: { name: string }): JSX.Element {
  return (
    <span class="x-label">
      {shorten(name, LONGEST_LABEL)
        .split(/(?<=[_.=/])|(?<=[a-z])(?=[A-Z])/)
        .map((part, at) => (
          <Fragment key={at}>
            {part}
            <wbr />
          </Fragment>
        ))}
    </span>
  );
}
