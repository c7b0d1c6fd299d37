import { type Context, createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Chart } from "../charts/theme.js";

/** What a page's script needs, by chart id and by file name. */
export interface PageData {
  charts: Record<string, Chart>;
  files: Record<string, string>;
}

/** Filled in by the figures and tables of a page as it renders. */
export interface Assets extends PageData {
  /** Where the take-away files go, relative to the page. */
  folder: string;
  /** Set inside a view that only a menu shows. Its charts are drawn in the browser, and have no files. */
  isHidden?: boolean;
  /** The charts to draw here. */
  drawn: string[];
}

export const AssetsContext: Context<Assets> = createContext<Assets>({ charts: {}, files: {}, folder: "", drawn: [] });

export function useAssets(): Assets {
  return useContext(AssetsContext);
}
