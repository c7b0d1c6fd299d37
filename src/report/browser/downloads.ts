// A mailed page has no folder beside it, and what only a menu shows has no file. So every link gets its content from the
// page itself, as the reader has set it.
import { toCsv } from "../../base/csv.js";
import { csvRowsOf } from "../../results/tables/model.js";
import type { PageData } from "../parts/assets.js";
import { latexFileOf } from "../parts/latex.js";

/** These types make a browser show the file in a tab, where it would otherwise only offer to save it. */
const TYPES: Record<string, string> = { svg: "image/svg+xml", "vl.json": "application/json" };

export function fillDownload(link: HTMLAnchorElement, { charts, tables, name }: PageData): void {
  const [, id, ending] = /^([^.]*)\.(.*)$/.exec(link.download) ?? [];
  const chosen = (parameter: { name: string }): object => {
    const control = link.closest("figure")?.querySelector<HTMLInputElement>(`[data-signal="${parameter.name}"]`);
    return control ? { ...parameter, value: control.valueAsNumber ?? control.value } : parameter;
  };
  const makers: Record<string, () => string> = {
    csv: () => toCsv(csvRowsOf(tables[id])),
    tex: () => latexFileOf(tables[id], name),
    svg: () => new XMLSerializer().serializeToString(document.querySelector(`[data-chart="${id}"] svg`) as Element),
    "vl.json": () => JSON.stringify({ ...charts[id].spec, params: charts[id].spec.params?.map(chosen) }),
  };
  link.href = URL.createObjectURL(new Blob([makers[ending]()], { type: TYPES[ending] ?? "text/plain;charset=utf-8" }));
}
