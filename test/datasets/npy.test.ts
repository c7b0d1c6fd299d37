import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { readNpy } from "../../src/datasets/npy.js";
import { Folder } from "../support/command.js";
import { lacks, pythonWith } from "../support/tools.js";

const python = pythonWith("scipy");
const TYPES = ["f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"];

describe.skipIf(lacks("SciPy", python))("arrays that NumPy saved", () => {
  const folder = new Folder();
  const bytesOf = (name) => readFileSync(folder.path(`${name}.npy`));
  const valuesOf = (bytes) => {
    const { rows, columns, at } = readNpy(bytes, "a.npy");
    return Array.from({ length: rows * columns }, (_, place) => at(Math.floor(place / columns), place % columns));
  };
  beforeAll(async () => {
    const script = `
import numpy
for kind in ${JSON.stringify(TYPES)}:
    for end, mark in [("little", "<"), ("big", ">")]:
        for order in "CF":
            first = dict(f=-1.5, i=-1, u=200)[kind[0]]
            numpy.save(f"{kind}-{end}-{order}", numpy.array([[first, 2, 3], [4, 5, 6]], mark + kind, order=order))
with open("flat.npy", "wb") as file: numpy.lib.format.write_array(file, numpy.arange(3), version=(2, 0))
numpy.save("cube", numpy.zeros((2, 2, 2)))
numpy.save("text", numpy.array(["a"]))
numpy.save("records", numpy.zeros(2, [("a", "f8")]))`;
    expect((await folder.spawn(python, ["-c", script]).ended).stderr).toBe("");
  });

  test.each(TYPES)("%s is read row by row, in either order of its axes", (type) => {
    for (const layout of ["little-C", "little-F"])
      expect(valuesOf(bytesOf(`${type}-${layout}`))).toEqual([{ f: -1.5, i: -1, u: 200 }[type[0]], 2, 3, 4, 5, 6]);
  });

  test("one dimension is one column", () => {
    expect(readNpy(bytesOf("flat"), "a")).toMatchObject({ rows: 3, columns: 1 });
    expect(valuesOf(bytesOf("flat"))).toEqual([0, 1, 2]);
  });

  test.each([
    ["cube", undefined, /has 3 dimensions/],
    ["text", undefined, /type U1.*save text as CSV/],
    ["records", undefined, /cannot be read/],
    ["f8-big-C", undefined, />f8.*astype\(float\)/],
    ["flat", -8, /cut short/],
    ["flat", 70, /cannot be read/],
  ])("%s up to byte %s is refused", (name, end, message) => {
    expect(() => valuesOf(bytesOf(name).subarray(0, end))).toThrow(message);
  });
});
