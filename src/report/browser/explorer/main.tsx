// This script draws the page in the reader's browser, and again whenever its state changes.

import { render } from "preact";
import type { ExplorerData, RowData } from "../../../own-data/explorer/data.js";
import { unpack } from "../unpack.js";
import { Explorer } from "./explorer.js";
import { addressOf, type State, stateInAddress } from "./state.js";

const [holder, packed] = ["explorer", "explorer-data"].map((id) => document.getElementById(id) as HTMLElement);
const data: ExplorerData = unpack(packed);
let state = stateInAddress(location.hash);
let rows: RowData | null | undefined;

function draw(): void {
  render(<Explorer data={data} state={state} rows={rows} onChange={change} />, holder);
}

function change(next: State): void {
  state = next;
  draw();
  history.replaceState(null, "", addressOf(next));
}

holder.replaceChildren();
draw();
addEventListener("hashchange", () => {
  state = stateInAddress(location.hash);
  draw();
});

// A page that was opened from a file may load a script, but nothing else. One from another run has another checksum.
const script = Object.assign(document.createElement("script"), { src: packed.dataset.rows });
script.onload = script.onerror = () => {
  const found = (window as { fairhcRows?: RowData & { checksum: string } }).fairhcRows;
  rows = found && found.checksum === packed.dataset.checksum ? found : null;
  draw();
};
document.head.append(script);
