import type { TableRows } from "./grid.js";

const BLOCK_BITS = 10;
const BLOCK_ROWS = 1 << BLOCK_BITS;

interface Block {
  text: string;
  /** Where each cell starts in `text`, and where the last ends. */
  starts: Int32Array;
  /** Each row's first cell, and the number of cells. */
  firsts: Int32Array;
}

/** TableRows of text in a few long strings. A string for each cell would take several times the file's size. */
export class PackedRows implements TableRows {
  count = 0;
  private readonly blocks: Block[] = [];
  private cells: string[] = [];
  private firsts = [0];

  push(row: string[]): void {
    for (const cell of row) this.cells.push(cell);
    this.firsts.push(this.cells.length);
    if (++this.count % BLOCK_ROWS === 0) this.seal();
  }

  /** Call after the last row. */
  seal(): void {
    const starts = new Int32Array(this.cells.length + 1);
    for (let at = 0; at < this.cells.length; at++) starts[at + 1] = starts[at] + this.cells[at].length;
    this.blocks.push({ text: this.cells.join(""), starts, firsts: Int32Array.from(this.firsts) });
    this.cells = [];
    this.firsts = [0];
  }

  lengthOf(row: number): number {
    const { firsts } = this.blocks[row >> BLOCK_BITS];
    return firsts[(row % BLOCK_ROWS) + 1] - firsts[row % BLOCK_ROWS];
  }

  cell(row: number, column: number): string {
    const { text, starts, firsts } = this.blocks[row >> BLOCK_BITS];
    const at = firsts[row % BLOCK_ROWS] + column;
    return at < firsts[(row % BLOCK_ROWS) + 1] ? text.slice(starts[at], starts[at + 1]) : "";
  }
}
