import { Fragment, type JSX } from "preact";

/** A column's name, which may break after its punctuation and between the words of camel case. */
export function Label({ name }: { name: string }): JSX.Element {
  return (
    <span class="x-label">
      {name.split(/(?<=[_.=/])|(?<=[a-z])(?=[A-Z])/).map((part, at) => (
        <Fragment key={at}>
          {part}
          <wbr />
        </Fragment>
      ))}
    </span>
  );
}
