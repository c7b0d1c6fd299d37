import { expect, test } from "vitest";
import { svgOf } from "../../src/report/charts/svg.js";

const specOf = (text) => ({ data: { values: [{}] }, mark: { type: "text", text } });

test("a chart's earlier drawing is used only if it is of the same spec, and has not been edited", async () => {
  const first = await svgOf(specOf("one"));
  expect(await svgOf(specOf("one"), first)).toBe(first);
  expect(await svgOf(specOf("two"), first)).toContain(">two<");
  expect(await svgOf(specOf("one"), first.replace(">one<", ">edited<"))).toBe(first);
});
