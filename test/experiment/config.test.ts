import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fileNameFor, loadConfig, parseConfig } from "../../src/experiment/config/load.js";
import { configJsonSchema } from "../../src/experiment/config/schema.js";
import { checkSweep } from "../../src/experiment/plan/expand.js";
import { Folder } from "../support/command.js";
import { expectSoundOrRefused } from "../support/refusal.js";

const BASE = "datasets: [CensusGender]\n";
const parse = (text, overrides) => parseConfig(text, "sweep.yaml", overrides);

test("a config needs only its datasets, and takes the paper's settings", () => {
  const { name, settings } = parse(BASE);
  expect(name).toBe("sweep");
  expect(settings).toMatchObject({
    sizes: ["all"],
    seeds: [0, 1, 2, 3, 4],
    epsilon: [0.1],
    stop: ["quiet-round"],
    search: ["random"],
  });
});

test("alphas and balances may be written as people write them", () => {
  const capsOf = (text, key) =>
    parse(BASE + text).settings[key].map(({ cap }) => `${cap.numerator}/${cap.denominator}`);
  expect(capsOf('alpha: [0.4, 1/3, "1/3"]', "alpha")).toEqual(["2/5", "1/3", "1/3"]);
  expect(capsOf("balance: 1:3", "balance")).toEqual(["3/4"]);
  expect(capsOf("balance: [1:3, 2:3]", "balance")).toEqual(["3/4", "3/5"]);
});

test("--set replaces a key, with a value or a list", () => {
  const { settings } = parse(`${BASE}balance: 1:3`, ["sizes=100,200", "alpha=3/4", "seeds=[7]", "slurm.time=1:00"]);
  expect(settings).toMatchObject({
    sizes: [100, 200],
    seeds: [7],
    alpha: [{ cap: { numerator: 3 } }],
    slurm: { time: "1:00" },
  });
  expect(() => parse(BASE, ["size=3"])).toThrow(/--set "size=3".*Did you mean "sizes"/);
  expect(() => parse(BASE, ["sizes"])).toThrow(/key=value/);
});

test.each([
  [`${BASE}\nsizs: [100]`, /sweep.yaml:3: sizs is not a known key. Did you mean "sizes"/],
  ["datasets:\n  - CensusGender\n  - CensusRase", /sweep.yaml:3: datasets\[1\].*Did you mean "CensusRace"/],
  [`${BASE}stop: quiet`, /:2: stop cannot be "quiet".*"quiet-round"/],
  [`${BASE}sizes: [100, -4]`, /:2: sizes\[1\] must be a whole number/],
  [`${BASE}alpha: 1.5`, /:2: alpha must be a share/],
  [`${BASE}alpha: 0.5\nbalance: 1:3`, /:3: balance cannot stand beside alpha/],
  [
    "datasets:\n  - name: a\n    file: a.csv\n    protectd: sex",
    /:4: datasets\[0\].protectd.*Did you mean "protected"/,
  ],
  ["sizes: 100", /datasets is missing/],
  [`${BASE}sizes: [1, 2`, /not valid YAML/],
  [`${BASE}name: index`, /taken by fairhc/],
  ["", /a config is a mapping/],
  [`${BASE}sizes: ${"[".repeat(50_000)}`, /limit of 20 levels/],
  [`a: &a [1]\nb: [${"*a, ".repeat(200)}]`, /limit of 100 alias/],
  [
    `a: &a [1, 1]\n${[..."bcdefghijk"].map((key, at) => `${key}: &${key} [${`*${"abcdefghij"[at]}, `.repeat(5)}]`).join("\n")}`,
    /limit of 100 alias/,
  ],
  [`${BASE}seeds: 1000000000`, /limit of 50,000 trials/],
  [`${BASE}seeds: 30000\nsizes: [10, 20]`, /limit of 50,000 trials/],
  [`${BASE}tree: densest-cut\nsizes: 12800`, /limit of 6,400 points/],
])("fault %# is refused with its place and its cause", (text, message) => {
  expect(() => checkSweep(parse(text))).toThrow(message);
});

test("an oversized config is refused unread", () => {
  expect(() => loadConfig(new Folder({ "big.yaml": "#".repeat(200_001) }).path("big.yaml"))).toThrow(
    /limit of 200,000 bytes/,
  );
});

test("a mangled config gives settings or a clear error", () => {
  const clean = `datasets:\n  - CensusGender\n  - &d { name: a, file: a.csv, protected: { column: x, bins: [1, 2] } }\nsizes: [10, all]\nseeds: 2\nalpha: [1/2, 0.7]\nepsilon: 0.1\n`;
  const junk = fc.oneof(
    fc.constantFrom(
      ...":-[]{},&*!|>'\"#%@\n\t ",
      "*d",
      "<<: ",
      ".nan",
      ".inf",
      "null",
      "!!binary ",
      "__proto__",
      "---\n",
    ),
    fc.string({ maxLength: 3 }),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(clean.length), fc.nat(6), junk), { maxLength: 4 }), (edits) => {
      const text = edits.reduce(
        (each, [at, length, insert]) => each.slice(0, at) + insert + each.slice(at + length),
        clean,
      );
      expectSoundOrRefused(
        () => parse(text).settings,
        (settings) =>
          [...settings.epsilon, ...settings.seeds, ...settings.sizes.filter((size) => size !== "all")].every(
            Number.isFinite,
          ),
      );
    }),
    { numRuns: 3000 },
  );
});

test("any name becomes a safe file name of its own", () => {
  const names = ["../up", "a/b", "a\\b", "</script>", ".", "=1+1", "日本語", "x".repeat(300)].map(fileNameFor);
  expect(new Set(names).size).toBe(names.length);
  for (const name of names) expect(name).toMatch(/^[\p{L}\p{N}][\p{L}\p{N}-]{0,60}$/u);
});

test("every shipped experiment is valid, and the editors' schema has the validator's keys", () => {
  const configs = readdirSync("experiments")
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => loadConfig(`experiments/${name}`));
  const { properties } = configJsonSchema();
  expect(Object.keys(properties)).toEqual(
    expect.arrayContaining(configs.flatMap(({ settings }) => Object.keys(settings))),
  );
  expect(JSON.stringify(properties.datasets)).toContain("BankMultiColor");
});

test.each([
  ["sizes: 400, 800", "A list needs brackets, as in sizes: [400, 800]."],
  ["sizes: 400 800", "as in sizes: [400, 800]."],
  ["sizes: 1,600", '"1,600". A number has no commas, as in sizes: 1600.'],
  ["alpha: 0.7, 3/4", "as in alpha: [0.7, 3/4]."],
  ["objectives: value, revenue", "as in objectives: [value, revenue]."],
  ["methods:\n  - name: a\n    search: random, guided", "as in search: [random, guided]."],
])("a list without brackets gets them shown: %s", (line, advice) => {
  expect(() => parse(BASE + line)).toThrow(advice);
});

test("a range may step down by a fraction", () => {
  const { alpha } = parse(`${BASE}alpha: { from: 1, to: 1/3, step: -1/3 }`).settings;
  expect(alpha.map(({ cap }) => `${cap.numerator}/${cap.denominator}`)).toEqual(["1/1", "2/3", "1/3"]);
});

test("thousands of long ranges are refused by their count, before any is expanded", () => {
  const ranges = Array(3000).fill("{from: 2, to: 40000, step: 1}");
  expect(() => parse(`${BASE}sizes: [${ranges}]`)).toThrow(
    /over the limit of 50,000 trials.*ranges have too many values/,
  );
});
