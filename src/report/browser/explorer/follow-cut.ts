// The headline and the tables of a cut stand outside the explorer, where the page has written them for its first cut.
// When the slider moves, this file replaces them with those of the cut that it shows.

/** Node renders the tables of each cut in advance. */
export interface CutTables {
  /** Users' text in it is escaped. */
  html: string;
  /** This has the content of each file that the tables offer, by the file's name. */
  files: Record<string, string>;
}

export const CUT_TABLES_ID = "cut-tables";

/** Shows these nodes in the element until the returned function puts its own back. */
function standIn(element: Element | null, nodes: (Node | string)[]): () => void {
  const own = [...(element?.childNodes ?? [])];
  element?.replaceChildren(...nodes);
  return () => element?.replaceChildren(...own);
}

/** Returns the function that restores the page's own headline. */
export function showHeadline(lines: string[]): () => void {
  const nodes = lines.flatMap((line) => [document.createElement("br"), line]).slice(1);
  return standIn(document.querySelector(".lead"), nodes);
}

/** Returns the function that restores the page's own tables. */
export function showTables({ html, files }: CutTables): () => void {
  const holder = document.createElement("div");
  holder.innerHTML = html;
  for (const link of holder.querySelectorAll<HTMLAnchorElement>("a[download]")) {
    link.href = URL.createObjectURL(new Blob([files[link.download]]));
    // The page's own listener would point the link at the first cut's file.
    link.addEventListener("click", (event) => event.stopPropagation());
  }
  return standIn(document.getElementById(CUT_TABLES_ID), [holder]);
}
