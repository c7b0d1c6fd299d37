import type { JSX } from "preact";
import { toCsv } from "../../../base/csv.js";
import { csvRowsOf } from "../../../results/tables/model.js";
import { latexOf } from "../../parts/latex.js";
import { clustersTable, cutCsv, profilesCsv } from "./files.js";
import type { View } from "./state.js";

/** A button that saves a file, which is made only then. It is disabled if the page cannot make the file. */
export function Download({ label, name, make }: { label: string; name: string; make?: () => string }): JSX.Element {
  const save = (): void => {
    const href = URL.createObjectURL(new Blob([make?.() ?? ""]));
    Object.assign(document.createElement("a"), { href, download: name }).click();
  };
  return (
    <button type="button" class="x-download" disabled={!make} onClick={save}>
      {label}
    </button>
  );
}

/** Names a file after the state that it is of. */
export function fileNameOf({ data, outline, cut }: View, stem: string, ending: string): string {
  return `${outline === data.outlines[0] ? "" : `${outline.key}-`}${stem}-${cut.clusters}.${ending}`;
}

export function CutDownload({ view }: { view: View }): JSX.Element {
  const { rows, ownRows, step } = view;
  const make = rows && ownRows && (() => cutCsv(ownRows, step, rows));
  return <Download label="Download the cut" name={fileNameOf(view, "clusters", "csv")} make={make} />;
}

export function TableDownloads({ view }: { view: View }): JSX.Element {
  const { data, rows, ownRows, step } = view;
  const profiles = rows && ownRows && (() => profilesCsv(ownRows, step, rows));
  return (
    <p class="x-controls">
      <Download
        label="This table as CSV"
        name={fileNameOf(view, "table", "csv")}
        make={() => toCsv(csvRowsOf(clustersTable(view)))}
      />
      <Download label="As LaTeX" name={fileNameOf(view, "table", "tex")} make={() => latexOf(clustersTable(view))} />
      {data.hasFeatures && (
        <Download label="Every feature's means" name={fileNameOf(view, "profiles", "csv")} make={profiles} />
      )}
    </p>
  );
}
