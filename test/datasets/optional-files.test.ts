import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { DatasetLoader } from "../../src/datasets/loader.js";
import { readCatalog } from "../../src/datasets/uci/catalog.js";
import { syntheticFiles } from "../../src/datasets/uci/synthetic.js";
import { readManifests } from "../../src/experiment/store/manifest.js";
import { Folder, PEOPLE } from "../support/command.js";
import { peopleCsv } from "../support/generate.js";
import { serve } from "../support/server.js";

const SETTINGS = "sizes: 40\nseeds: 1\n";
const MIXED = `${PEOPLE}  - CreditSex\n  - DiabetesGender\n${SETTINGS}`;
let server;
let requests;

// An answer over the download limit is given up on at once, where others are retried after a pause.
beforeEach(async () => {
  requests = [];
  server = await serve((request, response) => {
    requests.push(request.url);
    response.writeHead(200, { "content-length": 1e9 }).write("x");
  });
  vi.stubEnv("FAIRHC_MIRROR", server.address);
});

afterEach(() => {
  server.close();
  vi.unstubAllEnvs();
});

const folderWith = (files) => new Folder({ "people.csv": peopleCsv(60), ...files });

test("the comparison goes on without Credit and Diabetes, and says and stores that", async () => {
  const folder = folderWith({ "compare.yaml": MIXED });
  const { stderr } = await folder.succeeds("run compare.yaml --workers 1");
  expect(stderr).toMatch(/put the file, as credit\.csv, in data\/raw/);
  expect(stderr).toMatch(/compare goes on without CreditSex and DiabetesGender\./);
  const [{ datasets, unavailable }] = readManifests(folder.path("results"), () => {});
  expect(datasets.map(({ name }) => name)).toEqual(["people"]);
  expect(unavailable).toEqual(["CreditSex", "DiabetesGender"]);
});

test.each([
  ["another config", { "mine.yaml": MIXED }, /Could not download credit\.csv/],
  ["another config beside it", { "compare.yaml": MIXED, "mine.yaml": MIXED }, /Could not download credit\.csv/],
  ["a comparison of nothing else", { "compare.yaml": `datasets: CreditSex\n${SETTINGS}` }, /Could not download/],
  ["a wrong file", { "compare.yaml": MIXED, "data/raw/credit.csv": "X1\n" }, /credit\.csv has the wrong checksum/],
])("%s stops the run", async (_name, files, message) => {
  const configs = Object.keys(files).filter((name) => name.endsWith(".yaml"));
  await folderWith(files).refuses(["run", ...configs], message);
});

test.each(["data", "reproduce --require-data"])("fairhc %s asks for the paper's files alone", async (command) => {
  await new Folder().refuses(command, /Could not download/);
  expect(requests.map((path) => path.split("/").at(-1)).sort()).toEqual(["adult.zip", "bank+marketing.zip"]);
});

test.each([
  ["CreditSex", 14, [11_888, 18_112]],
  ["DiabetesGender", 8, [47_055, 54_708]],
])("the stand-in for %s has the real file's shape", async (name, dimensions, counts) => {
  const definition = readCatalog().datasets.find((each) => each.name === name);
  const file = syntheticFiles([{ name: definition.file }]).get(definition.file);
  const standIn = await new DatasetLoader().load(file, definition);
  expect(standIn.points).toMatchObject({ count: counts[0] + counts[1], dimensions });
  expect(standIn.counts[0] / counts[0]).toBeCloseTo(1, 1);
});
