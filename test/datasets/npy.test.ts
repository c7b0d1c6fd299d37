import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { readNpyHeader, readNpyValues } from "../../src/datasets/npy.js";
import { Folder } from "../support/command.js";
import { lacks, pythonWith } from "../support/tools.js";

const python = pythonWith("scipy");
const TYPES = ["f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"];

describe.skipIf(lacks("SciPy", python))("arrays that NumPy saved", () => {
  const folder = new Folder();
  const bytesOf = (name) => readFileSync(folder.path(`${name}.npy`));
  const valuesOf = (bytes) => [...readNpyValues(bytes, readNpyHeader(bytes, "a.npy"), "a.npy")];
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
numpy.save("records", numpy.zeros(2, [("a", "f8")]))
numpy.save("long", numpy.array([2 ** 60 + 1]))`;
    expect((await folder.spawn(python, ["-c", script]).ended).stderr).toBe("");
  });

  test.each(TYPES)("%s is read row by row, in either order of bytes and of axes", (type) => {
    for (const layout of ["little-C", "little-F", "big-C", "big-F"])
      expect(valuesOf(bytesOf(`${type}-${layout}`))).toEqual([{ f: -1.5, i: -1, u: 200 }[type[0]], 2, 3, 4, 5, 6]);
  });

  test("the header is read without the data, and one dimension is one column", () => {
    expect(readNpyHeader(bytesOf("f8-big-F").subarray(0, 128), "a")).toMatchObject({ rows: 2, columns: 3, type: "f8" });
    expect(readNpyHeader(bytesOf("flat"), "a")).toMatchObject({ rows: 3, columns: 1, dimensions: 1 });
    expect(valuesOf(bytesOf("flat"))).toEqual([0, 1, 2]);
  });

  test.each([
    ["cube", undefined, /has 3 dimensions/],
    ["text", undefined, /type "<U1".*save text as CSV/],
    ["records", undefined, /holds records/],
    ["long", undefined, /would be rounded/],
    ["flat", -1, /cut short: it has 151 of its 152 bytes/],
    ["flat", 70, /no complete NumPy header/],
  ])("%s up to byte %s is refused", (name, end, message) => {
    expect(() => valuesOf(bytesOf(name).subarray(0, end))).toThrow(message);
  });
});
