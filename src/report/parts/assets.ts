import { type Context, createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Chart } from "../charts/theme.js";

/** The page's script gets the charts by their ids, and the files by their names. */
export interface PageData {
  charts: Record<string, Chart>;
  files: Record<string, string>;
}

/** The figures and tables of a page add their charts and files to this as the page renders. */
export interface Assets extends PageData {
  /** The files for download go in this folder, which is relative to the page. */
  folder: string;
  /**
   * This is set inside a view that only a menu shows. The charts of such a view are drawn in the browser, and have no
   * files.
   */
  isHidden?: boolean;
  /** These are the ids of the charts that Node must draw. */
  drawn: string[];
}

export const AssetsContext: Context<Assets> = createContext<Assets>({ charts: {}, files: {}, folder: "", drawn: [] });

export function useAssets(): Assets {
  return useContext(AssetsContext);
}
