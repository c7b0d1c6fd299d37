// Runs in the reader's browser. The page is whole without it: this adds tooltips, controls and downloads.
import type { View } from "vega";
import { Handler } from "vega-tooltip";
import { viewOf } from "../charts/view.js";
import type { PageData } from "../parts/assets.js";

const { charts, files }: PageData = JSON.parse(document.getElementById("page-data")?.textContent ?? "");
const tooltip = new Handler({ disableDefaultStyle: true, offsetX: 12, offsetY: 12 }).call;
const enlivened = new Set<Element>();

/** A mailed page has no folder beside it, so a link gets its content from the page itself. */
function offerDownload({ target }: Event): void {
  const link = (target as Element).closest<HTMLAnchorElement>(".files a[download]");
  if (!link) return;
  const [, id, ending] = /^([^.]*)\.(.*)$/.exec(link.download) ?? [];
  const contents: Record<string, () => string> = {
    svg: () => new XMLSerializer().serializeToString(document.querySelector(`[data-chart="${id}"] svg`) as Element),
    "vl.json": () => JSON.stringify(charts[id].spec),
  };
  link.href = URL.createObjectURL(new Blob([files[link.download] ?? contents[ending]()]));
}

async function enliven(figure: Element): Promise<void> {
  const views = new Map<HTMLElement, View>();
  for (const container of figure.querySelectorAll<HTMLElement>("[data-chart]")) {
    const holder = document.createElement("div");
    views.set(
      container,
      await viewOf(charts[container.dataset.chart ?? ""].spec, {
        renderer: "svg",
        container: holder,
        hover: true,
        tooltip,
      }).runAsync(),
    );
    container.replaceChildren(holder);
    holder.setAttribute("aria-hidden", "true");
  }
  for (const control of figure.querySelectorAll<HTMLInputElement | HTMLSelectElement>("[data-signal]")) {
    const apply = (): void => {
      for (const [container, view] of views) {
        if (control instanceof HTMLSelectElement) filter(container, view, control.value);
        else if (charts[container.dataset.chart ?? ""].hasCut)
          view.signal("clusters", control.valueAsNumber).runAsync();
      }
      control.parentElement?.querySelector("output")?.replaceChildren(control.value);
    };
    control.addEventListener("input", apply);
    control.disabled = false;
  }
}

function filter(container: HTMLElement, view: View, dataset: string): void {
  const { datasets } = charts[container.dataset.chart ?? ""];
  if (!datasets) return;
  const isAbsent = dataset !== "" && !datasets.includes(dataset);
  (container.parentElement as HTMLElement).hidden = isAbsent;
  if (!isAbsent) view.signal("dataset", dataset).runAsync();
}

/** Only what can be seen is drawn, so a page with many views opens as quickly as one with few. */
async function enlivenVisible(): Promise<void> {
  for (const figure of document.querySelectorAll("figure")) {
    if (enlivened.has(figure) || figure.closest("[hidden], details:not([open])")) continue;
    enlivened.add(figure);
    await enliven(figure);
    // Lets the browser paint and scroll between figures.
    await new Promise((resume) => setTimeout(resume));
  }
}

function showChosenViews(): void {
  for (const view of document.querySelectorAll<HTMLElement>("[data-view]")) {
    view.hidden = Object.entries(JSON.parse(view.dataset.view ?? "")).some(
      ([menu, option]) =>
        option !== Number(document.querySelector<HTMLSelectElement>(`[data-menu="${menu}"]`)?.value ?? 0),
    );
  }
  enlivenVisible();
}

document.addEventListener("click", offerDownload);
document.addEventListener("toggle", enlivenVisible, true);
for (const menu of document.querySelectorAll<HTMLSelectElement>("[data-menu]")) {
  menu.addEventListener("input", showChosenViews);
  menu.disabled = false;
}
enlivenVisible().then(() => {
  document.documentElement.dataset.live = "true";
});
