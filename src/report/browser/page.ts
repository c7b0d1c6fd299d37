// Runs in the reader's browser. The page is whole without it: this adds tooltips, controls and downloads.
import type { View } from "vega";
import { Handler } from "vega-tooltip";
import { viewOf } from "../charts/view.js";
import type { PageData } from "../parts/assets.js";

const { charts, files }: PageData = JSON.parse(document.getElementById("page-data")?.textContent ?? "");
const tooltip = new Handler({ disableDefaultStyle: true, offsetX: 12, offsetY: 12 }).call;

/** A mailed page has no folder beside it, so its links get their content from the page itself. */
function offerDownloads(): void {
  for (const [id, { spec }] of Object.entries(charts)) {
    files[`${id}.svg`] = new XMLSerializer().serializeToString(
      document.querySelector(`[data-chart="${id}"] svg`) as Element,
    );
    files[`${id}.vl.json`] = JSON.stringify(spec);
  }
  for (const link of document.querySelectorAll<HTMLAnchorElement>("a[download]")) {
    link.href = URL.createObjectURL(new Blob([files[link.download]]));
  }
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

async function start(): Promise<void> {
  offerDownloads();
  for (const figure of document.querySelectorAll("figure")) {
    await enliven(figure);
    // Lets the browser paint and scroll between figures.
    await new Promise((resume) => setTimeout(resume));
  }
  document.documentElement.dataset.live = "true";
}

start();
