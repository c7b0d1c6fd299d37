import { zipSync } from "fflate";
import { afterEach, expect, test, vi } from "vitest";
import { sha256 } from "../../src/base/files.js";
import { download, UnavailableError } from "../../src/datasets/uci/download.js";
import { obtainUciFile } from "../../src/datasets/uci/obtain.js";
import { Folder } from "../support/command.js";
import { serve } from "../support/server.js";

const CONTENT = Buffer.from("a;b\n1;2\n");
const ARCHIVE = zipSync({ "inner.zip": zipSync({ "table.csv": CONTENT, "other.txt": CONTENT }), "notes.txt": CONTENT });
const quiet = () => {};
let server;
let requests;

/** A file that only this test's own server has. */
async function fileServedBy(answer) {
  requests = [];
  server = await serve((request, response) => answer(response, requests.push(request.url)));
  vi.stubEnv("FAIRHC_MIRROR", `${server.address}/mirror/`);
  return {
    name: "table.csv",
    sha256: sha256(CONTENT),
    url: `${server.address}/static/table.zip`,
    members: ["inner.zip", "table.csv"],
  };
}

afterEach(() => {
  server.close();
  vi.unstubAllEnvs();
});

test("a file comes from the mirror, out of nested zips, alone and once", async () => {
  const file = await fileServedBy((response) => response.end(ARCHIVE));
  const folder = new Folder();
  for (const _time of [1, 2]) expect((await obtainUciFile(file, quiet, folder.root)).bytes).toEqual(CONTENT);
  expect(requests).toEqual(["/mirror/static/table.zip"]);
  expect(folder.list(".")).toEqual(["table.csv"]);
});

test.each([
  ["that is not zipped", CONTENT, []],
  [
    "in a folder of its zip",
    zipSync({ "__MACOSX/set/._table.csv": ARCHIVE, "set/old_table.csv": ARCHIVE, "set/table.csv": CONTENT }),
    ["table.csv"],
  ],
])("a file %s is found", async (_name, answer, members) => {
  const file = await fileServedBy((response) => response.end(answer));
  expect(await download({ ...file, members })).toEqual(CONTENT);
});

test("FAIRHC_DATA_DIR comes first, and a wrong file there is an error", async () => {
  const file = await fileServedBy((response) => response.end(ARCHIVE));
  vi.stubEnv("FAIRHC_DATA_DIR", new Folder({ "table.csv": "other" }).root);
  await expect(obtainUciFile(file, quiet, new Folder({ "table.csv": CONTENT }).root)).rejects.toThrow(/wrong checksum/);
  expect(requests).toEqual([]);
});

test("a download with the wrong checksum is not kept", async () => {
  const file = await fileServedBy((response) => response.end(ARCHIVE));
  const folder = new Folder();
  const error = await obtainUciFile({ ...file, sha256: "0" }, quiet, folder.root).catch((thrown) => thrown);
  expect(error.message).toMatch(/wrong checksum/);
  expect(error).not.toBeInstanceOf(UnavailableError);
  expect(folder.list(".")).toEqual([]);
});

test("an error and a broken connection are retried", async () => {
  const file = await fileServedBy((response, attempt) => {
    if (attempt === 1) response.writeHead(503).end();
    else if (attempt === 2) response.write(ARCHIVE.subarray(0, 20), () => response.destroy());
    else response.end(ARCHIVE);
  });
  expect(await download(file)).toEqual(CONTENT);
});

test.each([
  ["stalls", (response) => response.write("PK"), /Timeout/, 100],
  ["sends too much", (response) => response.write(Buffer.alloc(21e6)), /limit of 20,000,000 bytes/],
  [
    "packs too much",
    (response) => response.end(zipSync({ "inner.zip": Buffer.alloc(21e6) })),
    /limit of 20,000,000 bytes/,
  ],
  ["lacks the member", (response) => response.end(zipSync({ other: CONTENT })), /has no inner.zip/],
  ["sends a web page", (response) => response.end("<html>Sign in</html>"), /Could not download/],
])("a server that %s is given up on", async (_name, answer, message, silenceMs) => {
  await expect(download(await fileServedBy(answer), silenceMs)).rejects.toThrow(message);
});
