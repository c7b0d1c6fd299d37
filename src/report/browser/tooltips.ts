// Shows the values of the mark that is nearest to the pointer, or to a tap. Vega's own tooltips need a hit on the mark.
import { least } from "d3-array";
import type { Item } from "vega";
import { Handler } from "vega-tooltip";

/** A mark that is further away than this many pixels is not what the reader means. */
const REACH = 80;

const show = new Handler({ disableDefaultStyle: true, offsetX: 12, offsetY: 12 }).call;
const ring = Object.assign(document.createElement("div"), { className: "ring", hidden: true });

/** Vega's SVG renderer keeps each mark's scene item on its element. */
function itemOf(mark: Element): (Item & { tooltip?: unknown }) | undefined {
  return (mark as Element & { __data__?: Item }).__data__;
}

function distanceTo(mark: Element, { clientX, clientY }: MouseEvent): number {
  const { left, right, top, bottom } = mark.getBoundingClientRect();
  const outside = Math.hypot(
    Math.max(left - clientX, 0, clientX - right),
    Math.max(top - clientY, 0, clientY - bottom),
  );
  // Among marks that overlap under the pointer, the one whose centre is nearest wins.
  return outside + Math.hypot((left + right) / 2 - clientX, (top + bottom) / 2 - clientY) / 1000;
}

function showNearest(event: MouseEvent): void {
  const marks = (event.target as Element | null)?.closest?.(".chart")?.querySelectorAll(".role-mark > path") ?? [];
  const nearest = least(
    Array.from(marks).filter((mark) => itemOf(mark)?.tooltip),
    (mark) => distanceTo(mark, event),
  );
  const mark = nearest && distanceTo(nearest, event) <= REACH ? nearest : undefined;
  const item = mark && itemOf(mark);
  show(undefined, event, item as Item, item?.tooltip);
  ring.hidden = !mark?.closest(".mark-symbol");
  if (!mark) return;
  // On a phone, neither side of the pointer may have room.
  const tooltip = document.getElementById("vg-tooltip-element") as HTMLElement;
  const left = Number.parseFloat(tooltip.style.left);
  tooltip.style.left = "0";
  tooltip.style.left = `${Math.max(4, Math.min(left, document.documentElement.clientWidth - tooltip.offsetWidth - 4))}px`;
  const { x, y, width, height } = mark.getBoundingClientRect();
  ring.style.translate = `${x + width / 2}px ${y + height / 2}px`;
}

export function enableTooltips(): void {
  document.body.append(ring);
  for (const type of ["pointermove", "pointerdown"] as const) document.addEventListener(type, showNearest);
  document.addEventListener("scroll", () => showNearest(new MouseEvent("scroll")));
}
