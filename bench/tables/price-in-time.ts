// What fairness costs the whole `cluster` command in time, on real files and on the shapes that are hardest for it.
import { join } from "node:path";
import { formatCount } from "../../src/base/words.js";
import type { Sample } from "../../src/datasets/sample.js";
import { command, race, SCRATCH } from "../harness.js";
import { builtIn, definitionOf, groupedBy, sampleOf, skewedSample, writeSample, writeWholeFile } from "../inputs.js";
import { heading, row, shown, times } from "../print.js";

const COMMAND = "cluster --scale standard --tree ward";
/** The search takes four starts up to 5,700 rows and two up to 8,000, so it costs the most beside the plain tree there. */
const SIZES = [300, 1_600, 5_700, 8_000, 13_000, 50_000];

function measure(name: string, file: string[], target = 3): void {
  const words = [...COMMAND.split(" "), ...file, "--out", join(SCRATCH, "out")];
  const [fair, plain] = race(1, command([...words, "--delta", "0.2"]), command([...words, "--no-fairness"]));
  const fairlets = /([\d,]+) fairlet/.exec(fair?.text ?? "")?.[1] ?? "";
  row(name, fairlets, shown(fair), shown(plain), times(fair, plain), times(fair, plain, "cpuSeconds"), `${target}×`);
}

export async function priceInTime(): Promise<void> {
  heading(`${COMMAND}, one run`, "fairlets", "--delta 0.2", "--no-fairness", "ratio", "in CPU time", "target");
  measure("the README's example", ["data/example.csv", "--protected", "sex", "--clusters", "6"], 1.5);
  const tenGroups = Array.from({ length: 10 }, (_, group) => 100 * (group + 1));
  const samples: Record<string, Sample> = {
    "3,000 rows, rarest group 8": skewedSample([1_550, 1_030, 250, 148, 14, 8], 8),
    "20,000 rows, rarest group 3": skewedSample([12_000, 7_997, 3], 7),
    "5,500 rows, 10 groups": skewedSample(tenGroups, 7),
    "2,000 rows, 100 dimensions": skewedSample([1_260, 740], 100),
    "Census 5,000, by sex and race": sampleOf(await builtIn("CensusGender", groupedBy("sex", "race")), 5_000),
  };
  for (const size of SIZES)
    samples[`${formatCount(size)} rows`] = skewedSample([0.3 * size, 0.7 * size].map(Math.round), 7);
  for (const [name, sample] of Object.entries(samples)) measure(name, writeSample(SCRATCH, sample));

  measure("Credit 30,000, by sex", [await writeWholeFile(SCRATCH, "CreditSex"), "--protected", "X2"]);
  const reading = ["--protected", "race", "--features", String(definitionOf("DiabetesGender").features)];
  measure("Diabetes 99,493, by race", [await writeWholeFile(SCRATCH, "DiabetesGender"), ...reading]);
}
