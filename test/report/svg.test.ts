import { expect, test, vi } from "vitest";
import { svgOf } from "../../src/report/charts/svg.js";

const specOf = (text) => ({ data: { values: [{}] }, mark: { type: "text", text } });

test("a chart's earlier drawing is used only if it is of the same spec, and has not been edited", async () => {
  const first = await svgOf(specOf("one"));
  expect(await svgOf(specOf("one"), first)).toBe(first);
  expect(await svgOf(specOf("two"), first)).toContain(">two<");
  expect(await svgOf(specOf("one"), first.replace(">one<", ">edited<"))).toBe(first);
});

test.each([
  ["fairhc", /dist.stamp\.txt$/, () => "another build"],
  ["Vega", /node_modules.vega.package\.json$/, (text) => text.replace('"version": "', '"version": "9')],
])("a chart is drawn again after an upgrade of %s", async (_, pattern, upgraded) => {
  const first = await svgOf(specOf("one"));
  vi.resetModules();
  vi.doMock("node:fs", async (original) => {
    const fs = await original();
    const readFileSync = (path, ...rest) =>
      (pattern.test(path) ? upgraded : (text) => text)(fs.readFileSync(path, ...rest));
    return { ...fs, readFileSync };
  });
  const later = await import("../../src/report/charts/svg.js");
  vi.doUnmock("node:fs");
  expect(await later.svgOf(specOf("one"), first)).not.toBe(first);
});
