// This script makes the explorer that Node has rendered interactive in the reader's browser.
import { inflateSync, strFromU8, strToU8 } from "fflate";
import { hydrate } from "preact";
import { Explorer, type ExplorerProps } from "./explorer.js";

const packed = document.getElementById("explorer-data")?.textContent ?? "";
const props: ExplorerProps = JSON.parse(strFromU8(inflateSync(strToU8(atob(packed), true))));
hydrate(<Explorer {...props} />, document.getElementById("explorer") as HTMLElement);
