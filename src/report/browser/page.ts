// Runs in the reader's browser, where `scripts/build.ts` has bundled it as `page.js`. Without it, a page shows its first
// charts as static SVG. It replaces those with live ones, draws the charts behind menus when they are chosen, and adds
// tooltips, downloads and the layouts for a phone.
import type { View } from "vega";
import type { TopLevelSpec } from "vega-lite";
import { viewOf } from "../charts/view.js";
import type { PageData } from "../parts/assets.js";
import { keepFoldsOpen, keepInAddress } from "./address.js";
import { fillDownload } from "./downloads.js";
import { enableTooltips } from "./tooltips.js";
import { unpack } from "./unpack.js";

type Control = HTMLInputElement | HTMLSelectElement;

const data: PageData = unpack(document.getElementById("page-data"));
const isNarrow = matchMedia("screen and (max-width: 700px)");
/** These are the charts that the script has drawn, by the elements that hold them. */
const vegaViews = new Map<HTMLElement, View>();
const drawnFigures = new Set<Element>();

function specOf(container: HTMLElement): TopLevelSpec {
  const { spec, narrow } = data.charts[container.dataset.chart ?? ""];
  return narrow && isNarrow.matches ? { ...narrow, datasets: spec.datasets } : spec;
}

async function drawFigure(figure: Element): Promise<void> {
  for (const container of figure.querySelectorAll<HTMLElement>("[data-chart]")) {
    const holder = document.createElement("div");
    const view = await viewOf(specOf(container), { renderer: "svg", container: holder, tooltip: () => {} }).runAsync();
    vegaViews.get(container)?.finalize();
    vegaViews.set(container, view);
    container.replaceChildren(holder);
    holder.setAttribute("aria-hidden", "true");
  }
  for (const control of figure.querySelectorAll<Control>("[data-signal]")) {
    control.disabled = false;
    applyControl(control);
  }
}

/** Passes a control's value to each chart of its figure that has a parameter of that name. */
function applyControl(control: Control): void {
  const name = control.dataset.signal ?? "";
  control.parentElement?.querySelector("output")?.replaceChildren(control.value);
  for (const container of control.closest("figure")?.querySelectorAll<HTMLElement>("[data-chart]") ?? []) {
    const { spec, menuChoices } = data.charts[container.dataset.chart ?? ""];
    if (!spec.params?.some((parameter) => parameter.name === name)) continue;
    const isSlider = control instanceof HTMLInputElement;
    const lacksDataset = !isSlider && control.value !== "" && !menuChoices?.includes(control.value);
    (container.parentElement as HTMLElement).hidden = lacksDataset;
    if (!lacksDataset)
      vegaViews
        .get(container)
        ?.signal(name, isSlider ? control.valueAsNumber : control.value)
        .runAsync();
  }
}

/** Only what can be seen is drawn, so a page with many views opens as quickly as one with few. */
async function drawVisibleFigures(): Promise<void> {
  for (const figure of document.querySelectorAll("figure")) {
    if (drawnFigures.has(figure) || figure.closest("[hidden], details:not([open])")) continue;
    drawnFigures.add(figure);
    await drawFigure(figure);
    // This pause lets the browser paint and scroll between figures.
    await new Promise((resume) => setTimeout(resume));
  }
}

function showChosenViews(): Promise<void> {
  for (const view of document.querySelectorAll<HTMLElement>("[data-view]")) {
    view.hidden = Object.entries(JSON.parse(view.dataset.view ?? "")).some(
      ([menu, option]) =>
        option !== Number(document.querySelector<HTMLSelectElement>(`[data-menu="${menu}"]`)?.value ?? 0),
    );
  }
  // The trade-off shows every setting at once, and a menu that changes nothing would mislead.
  for (const menu of document.querySelectorAll<HTMLSelectElement>("[data-menu]")) {
    const views = document.querySelectorAll(`[data-view*='"${menu.dataset.menu}"']`);
    menu.disabled = [...views].every((view) => view.parentElement?.closest("[hidden]"));
  }
  return drawVisibleFigures();
}

for (const type of ["click", "auxclick", "contextmenu"]) {
  document.addEventListener(type, ({ target }) => {
    const link = (target as Element).closest<HTMLAnchorElement>(".files a[download]");
    if (link) fillDownload(link, data);
  });
}
keepFoldsOpen();
document.addEventListener("toggle", drawVisibleFigures, true);
isNarrow.addEventListener("change", () => {
  for (const wide of document.querySelectorAll("figure:has(.wide)")) drawnFigures.delete(wide);
  drawVisibleFigures();
});
document.querySelectorAll<HTMLSelectElement>("select[data-menu], select[data-signal]").forEach(keepInAddress);
for (const control of document.querySelectorAll<Control>("[data-signal]"))
  control.addEventListener("input", () => applyControl(control));
for (const menu of document.querySelectorAll("[data-menu]")) menu.addEventListener("input", showChosenViews);
enableTooltips();
showChosenViews().then(() => {
  document.documentElement.dataset.live = "true";
});
