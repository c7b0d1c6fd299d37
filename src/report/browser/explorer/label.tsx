import { Fragment, type JSX } from "preact";
import { shorten } from "../../../own-data/explorer/shorten.js";

/** The most characters in a column's heading. Its tooltip has the whole name. */
const LONGEST_LABEL = 36;

/** A column's name, which may break after its punctuation and between the words of camel case. */
export function Label({ name }: { name: string }): JSX.Element {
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
