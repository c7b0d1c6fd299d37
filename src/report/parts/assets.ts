import { type Context, createContext } from "preact";
import { useContext } from "preact/hooks";
import type { TableModel } from "../../results/tables/model.js";
import type { Chart } from "../charts/theme.js";

/** The page's script gets the charts by their ids, and the tables, from which it makes their files. */
export interface PageData {
  charts: Record<string, Chart>;
  tables: Record<string, TableModel>;
  /** The page's name keeps its LaTeX labels apart from other pages'. */
  name: string;
}

/** The figures and tables of a page add their charts and files to this as the page renders. */
export interface Assets extends PageData {
  /** These files for download go in the folder NAME-files. */
  files: Record<string, string>;
  /**
   * This is set inside a view that only a menu shows. The charts and the files of such a view are made in the browser.
   */
  isHidden?: boolean;
  /** These are the ids of the charts that Node must draw. */
  drawn: string[];
}

export const AssetsContext: Context<Assets> = createContext<Assets>({
  charts: {},
  tables: {},
  files: {},
  name: "",
  drawn: [],
});

export function useAssets(): Assets {
  return useContext(AssetsContext);
}
