import fc from "fast-check";
import { expect, test } from "vitest";
import { parseConfig } from "../../src/experiment/config/load.js";
import { configJsonSchema } from "../../src/experiment/config/schema.js";
import { checkSweep } from "../../src/experiment/plan/expand.js";

function settingsOf(text, ...overrides) {
  const config = parseConfig(`datasets: CensusGender\n${text}`, "my.yaml", overrides);
  checkSweep(config);
  return config.settings;
}

const swept = (values) => `methods:\n  - { name: paper }\n  - { name: mine, command: [m], sweep: { lam: ${values} } }`;

test.each([
  ["sizes", "{ from: 100, to: 3200, times: 2 }", "[100, 200, 400, 800, 1600, 3200]"],
  ["sizes", "[{ from: 100, to: 700, times: 2 }, all]", "[100, 200, 400, all]"],
  ["alpha", "{ from: 0.5, to: 0.7, step: 0.05 }", "[0.5, 0.55, 0.6, 0.65, 0.7]"],
  ["alpha", "{ from: 1/3, to: 1, step: 1/6 }", "[1/3, 1/2, 2/3, 5/6, 1]"],
  ["delta", "{ from: 0.3, to: 0, step: -0.1 }", "[0.3, 0.2, 0.1, 0]"],
  ["epsilon", "{ from: 1, to: 1e-4, times: 0.1 }", "[1, 0.1, 0.01, 0.001, 0.0001]"],
  ["seeds", "{ from: 7, to: 9, step: 1 }", "[7, 8, 9]"],
  ["cost_t", "{ from: 8, to: 8, step: 1 }", "8"],
])("%s: %s is %s, in --set too", (key, range, list) => {
  expect(settingsOf(`${key}: ${range}`)).toEqual(settingsOf(`${key}: ${list}`));
  expect(settingsOf("", `${key}=${range}`)).toEqual(settingsOf(`${key}: ${list}`));
});

test("a dataset's bins take a range too, which must rise", () => {
  const binsOf = (range) =>
    parseConfig(`datasets: { name: d, file: f, protected: { column: age, bins: ${range} } }`, "my.yaml").settings
      .datasets[0].protected[0].bins;
  expect(binsOf("{ from: 20, to: 60, step: 20 }")).toEqual([20, 40, 60]);
  expect(() => binsOf("{ from: 60, to: 20, step: -20 }")).toThrow(/must rise/);
});

test("a range of decimals has the values that one would type", () => {
  fc.assert(
    fc.property(fc.integer({ min: -999, max: 999 }), fc.nat(99), fc.nat(30), fc.nat(25), (from, gap, steps, places) => {
      const typed = Array.from({ length: steps + 1 }, (_, at) => Number(`${from + at * (gap + 1)}e-${places}`));
      const range = `{ from: ${typed[0]}, to: ${typed.at(-1)}, step: ${gap + 1}e-${places} }`;
      expect(settingsOf(swept(range)).methods[1].sweep.lam).toEqual(typed);
    }),
  );
});

const SHOWS_THE_FORM = /A range is written \{ from: 0.5, to: 0.95, step: 0.05 \}/;

test.each([
  ["alpha", "0.5:0.95:0.05"],
  ["sizes", "100..3200"],
  ["sizes", "[100-3200]"],
  ["sizes", "range(100, 3200)"],
  ["seeds", "0..9"],
  ["epsilon", "np.linspace(0, 1, 5)"],
  ["sizes", "{from:100,to:800,times:2}"],
  ["sizes", "{ start: 100, stop: 800 }"],
  ["sizes", "{ from: 100, to: 800 }"],
])("%s: %s is answered with the form of a range", (key, written) => {
  expect(() => settingsOf(`${key}: ${written}`)).toThrow(SHOWS_THE_FORM);
  expect(() => settingsOf("", `${key}=${written}`)).toThrow(SHOWS_THE_FORM);
});

test.each([
  ["sizes: { from: 800, to: 100, step: 100 }", /my.yaml:2: sizes is an empty range/],
  ["sizes: { from: 100, to: 800, times: 0.5 }", /empty range/],
  ["sizes: { from: 100, to: 800, step: 0 }", /never ends/],
  ["sizes: { from: 100, to: 800, times: 1 }", /never ends/],
  ["epsilon: { from: 0, to: 1, times: 2 }", /never ends/],
  ["epsilon: { from: 1, to: 0, times: 0.5 }", /never ends/],
  ["sizes: { from: 100, to: .inf, step: 1 }", /sizes.to must be a finite number/],
  ["epsilon: { from: 0, to: 1, step: 1e-300 }", /limit of 50,000 trials/],
  ["sizes: { from: 100, to: 800, times: 1.5 }", /reaches 337.5: each value must be a whole number/],
  ["alpha: { from: 0.9, to: 1.2, step: 0.1 }", /reaches 1.1: alpha must be a share/],
  [swept("0.1:1:0.1"), SHOWS_THE_FORM],
  [swept("[]"), /:4: methods\[1\].sweep.lam must not be an empty list/],
  [swept("[[1, 2]]"), /sweep.lam\[0\] must be a number, text/],
  [swept("{ from: 1, to: 20000, step: 1 }"), /limit of 50,000 trials/],
  ["methods: [{ name: a, sweep: { lam: 1 } }]", /sweep only with a command/],
  ['epsilon: "0.1"', /epsilon must be a number from 0 to 1. Remove the quotation marks/],
  ["sizes: [100, '200']", /sizes\[1\].*quotation marks/],
  ['trace: "true"', /quotation marks/],
  ["title: a\u00a0b\nsizs: 100", /:3: sizs is not a known key/],
])("%j is refused", (text, message) => {
  expect(() => settingsOf(text)).toThrow(message);
});

test("--set reaches a swept option, and picks methods by name", () => {
  const sweepAfter = (...overrides) => settingsOf(swept("[1, 2]"), ...overrides).methods.map(({ sweep }) => sweep);
  expect(sweepAfter("sweep.lam=3,4")).toEqual([undefined, { lam: [3, 4] }]);
  expect(sweepAfter("sweep.lam={ from: 1, to: 9, times: 3 }", "methods=mine")).toEqual([{ lam: [1, 3, 9] }]);
  expect(sweepAfter('sweep.lam=["1:3", true]')[1]).toEqual({ lam: ["1:3", true] });
  expect(() => sweepAfter("sweep.lamb=3")).toThrow(/no method.*"lamb". Did you mean "lam"/);
  expect(() => sweepAfter("sweep.lam=range(1,5)")).toThrow(/^--set "sweep.lam=range\(1,5\)".*A range is written/);
  expect(() => sweepAfter("methods=mien")).toThrow(/no method named "mien"/);
});

test("the editors' schema has ranges and sweep", () => {
  const { properties, definitions } = configJsonSchema();
  expect(Object.keys(definitions.range.properties)).toEqual(["from", "to", "step", "times"]);
  for (const key of [properties.sizes, properties.seeds, properties.methods.items.properties.sweep])
    expect(JSON.stringify(key)).toContain("#/definitions/range");
});

test("a no-break space that came with pasted text counts as a space", () => {
  expect(settingsOf("sizes:\u00a0100").sizes).toEqual([100]);
});
