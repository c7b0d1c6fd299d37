import { expect, test } from "vitest";
import { drawChart } from "../../src/report/charts/draw.js";
import { drawer } from "../../src/report/charts/drawer.js";

const specOf = (text) => ({ data: { values: [{}] }, mark: { type: "text", text } });

test("a clipping path's id belongs to its chart, so drawings from different runs can share a page", async () => {
  const clipped = (text) => ({ ...specOf(text), mark: { type: "text", text, clip: true } });
  const svgs = [await drawChart(clipped('a id="clip1"')), await drawChart(clipped("two"))];
  const prefixes = svgs.map((svg) => /<clipPath id="(.*?)clip\d+"/.exec(svg)[1]);
  expect(new Set(prefixes).size).toBe(2);
  for (const svg of svgs) expect(svg).toContain(`url(#${/<clipPath id="(.*?)"/.exec(svg)[1]})`);
  expect(svgs[0]).toContain('>a id="clip1"<');
});

test("the child process answers each chart with its own drawing, and is replaced if it dies", async () => {
  const texts = ["one", "two", "three"];
  const drawAll = () => Promise.all(texts.map((text) => drawer.ask(specOf(text))));
  const lost = drawAll();
  drawer.start().kill("SIGKILL");
  await expect(lost).rejects.toThrow(/draws the charts died \(SIGKILL\).*run the same command again/);
  expect(await drawAll()).toEqual(await Promise.all(texts.map((text) => drawChart(specOf(text)))));
});

test("a chart that Vega refuses fails with Vega's reason, and the next chart is still drawn", async () => {
  const [refused, next] = [drawer.ask({ data: { values: [] } }), drawer.ask(specOf("one"))];
  await expect(refused).rejects.toThrow(/Invalid specification/);
  expect(await next).toContain(">one<");
});
