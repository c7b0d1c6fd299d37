import type { TableCell, TableRows } from "../table/grid.js";

/** An index into the different cells then fits in a byte, and a column of measurements is given up on quickly. */
const MOST_SPELLINGS = 256;

/** The different cells of a column, exactly as they are written. Each then needs to be read only once. */
export interface Spellings {
  distinct: TableCell[];
  /** For each of them, the first row that has it, and the number of such rows. */
  firstRows: number[];
  counts: number[];
  /** Each row's cell, as an index into `distinct`. */
  indices: Uint8Array;
}

/** Returns nothing if the column has too many different cells. */
export function spellingsOf(rows: TableRows, column: number): Spellings | undefined {
  const indexOf = new Map<TableCell, number>();
  const [firstRows, counts]: number[][] = [[], []];
  const indices = new Uint8Array(rows.count);
  for (let row = 0; row < rows.count; row++) {
    const cell = rows.cell(row, column);
    let index = indexOf.get(cell);
    if (index === undefined) {
      if (indexOf.size === MOST_SPELLINGS) return undefined;
      index = indexOf.size;
      indexOf.set(cell, index);
      firstRows.push(row);
      counts.push(0);
    }
    indices[row] = index;
    counts[index]++;
  }
  return { distinct: [...indexOf.keys()], firstRows, counts, indices };
}
