import { type TableModel, texts } from "./model.js";
import { MISPRINT_NOTE } from "./paper.js";

const ERRATA = [
  ["Table 3", MISPRINT_NOTE, "Its eight cells are compared like any other, and counted apart."],
  [
    "The stop rule",
    "The text stops the search after 2n failed attempts. The authors' scripts stop after a round of n attempts without a swap.",
    "The scripts' rule is the default; the other readings are options.",
  ],
  [
    "Table 1",
    "BankAge's minority is given as those under 40, who are the larger group.",
    "The smaller group is the minority.",
  ],
  [
    "Inside fairlets",
    "The experiments split each fairlet further, into clusters that are not fair.",
    "The same, so trees are fair from the fairlets up, and no cut goes below them.",
  ],
  [
    "The value baseline",
    "The authors' scripts cluster the rows of the distance matrix, not the points.",
    "The points are clustered.",
  ],
  ["Bound (2)", "It prints s(V) in the bound on value.", "The bound is n·d(V)."],
  [
    "The cost algorithm",
    "The body and the appendix state different size conditions, and the appendix's needs over 337,500 points.",
    "It runs anyway. With stand-ins for steps A and F and the bisection, the theorem covers it at no size.",
  ],
];

export const ERRATA_TABLE: TableModel = {
  id: "errata",
  title: "Where the paper is ambiguous or wrong",
  columns: ["Place", "In the paper", "In fairhc"],
  textColumns: 3,
  rows: ERRATA.map((row) => texts(...row)),
};
