// Every server here, and so every address that is asked for, is this test's own, on loopback.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { download, UnavailableError } from "../../src/datasets/uci/download.js";
import { obtainUciFile } from "../../src/datasets/uci/obtain.js";
import { Folder } from "../support/command.js";
import { serve } from "../support/server.js";

const ONCE = { attempts: 1, timeoutMs: 60_000, pauseMs: 1 };
const loginIn = (header = "") => Buffer.from(header.replace("Basic ", ""), "base64").toString();
const answerAs = (name, header) => (request, response) =>
  response.end(`${name} ${loginIn(request.headers[header])}`.trim());

const mirror = await serve(answerAs("direct", "authorization"));
const proxy = await serve(answerAs("proxy", "proxy-authorization"));
const file = { name: "table.csv", sha256: "0", url: `${mirror.address}/table.csv`, members: [] };

async function answerWith(env) {
  for (const [name, value] of Object.entries({ FAIRHC_MIRROR: mirror.address, ...env })) vi.stubEnv(name, value);
  return String(await download(file, ONCE));
}

afterEach(() => vi.unstubAllEnvs());
afterAll(() => {
  for (const server of [mirror, proxy]) server.close();
});

test.each([
  [{}, "proxy"],
  [{ no_proxy: "", NO_PROXY: "127.0.0.1" }, "direct"],
  [{ no_proxy: "other.test", NO_PROXY: "127.0.0.1" }, "proxy"],
  [{ no_proxy: "10.0.0.0/8, 127.0.0.0/8" }, "direct"],
  [{ no_proxy: "10.0.0.0/8,127.0.1.0/24,127.0.0.1/99,::1/128,0.0.1" }, "proxy"],
  [{ no_proxy: `127.0.0.1:${mirror.port}` }, "direct"],
  [{ no_proxy: "127.0.0.1:1" }, "proxy"],
  [{ no_proxy: ".LocalHost", FAIRHC_MIRROR: `http://localhost:${mirror.port}` }, "direct"],
  [{ no_proxy: "host", FAIRHC_MIRROR: `http://localhost:${mirror.port}` }, "proxy"],
  [{ http_proxy: `socks5://127.0.0.1:${proxy.port}`, no_proxy: "*" }, "direct"],
  [{ https_proxy: "no address" }, "proxy"],
  [{ http_proxy: "", all_proxy: proxy.address }, "proxy"],
  [{ http_proxy: `http://me:100%@127.0.0.1:${proxy.port}` }, "proxy me:100%"],
  [{ http_proxy: `me:a%40b%zz@127.0.0.1:${proxy.port}` }, "proxy me:a@b%zz"],
])("proxy setting %# is read as curl reads it", async (env, answer) => {
  expect(await answerWith({ http_proxy: proxy.address, ...env })).toBe(answer);
});

test("a SOCKS5 proxy carries a download", async () => {
  let carried = 0;
  const socks = createServer(async (client) => {
    await once(client, "data");
    client.write(Buffer.from([5, 0]));
    await once(client, "data");
    client.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
    carried++;
    client.pipe(connect(mirror.port, "127.0.0.1")).pipe(client);
  }).listen(0, "127.0.0.1");
  await once(socks, "listening");
  expect([await answerWith({ http_proxy: `socks5h://127.0.0.1:${socks.address().port}` }), carried]).toEqual([
    "direct",
    1,
  ]);
  socks.close();
});

test("a proxy that cannot be used is a failed download, and its password is not shown", async () => {
  const error = await answerWith({ http_proxy: `ftp://me:secret@127.0.0.1:${proxy.port}` }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UnavailableError);
  expect(error.message).toMatch(/^(?!.*secret)Could not download.*http_proxy must be/);
});

test("a mirror's credentials go to the mirror, and to no other server that it points to", async () => {
  expect(await answerWith({ FAIRHC_MIRROR: `http://me:50%@127.0.0.1:${mirror.port}` })).toBe("direct me:50%");
  const pointer = await serve((_request, response) => response.writeHead(302, { location: file.url }).end());
  expect(await answerWith({ FAIRHC_MIRROR: `http://me:secret@127.0.0.1:${pointer.port}` })).toBe("direct");
  pointer.close();
});

test.each(["http://me:secret@", "me:secret@", "http://me:secret/x@", "http://secret@"])(
  "a mirror that starts with %s is shown without it",
  async (start) => {
    vi.stubEnv("FAIRHC_MIRROR", `${start}127.0.0.1:${mirror.port}`);
    const said = [];
    await obtainUciFile(file, (line) => said.push(line), new Folder().root).catch(({ message }) => said.push(message));
    expect(said.join()).toMatch(/^(?!.*secret).*FAIRHC_MIRROR/);
  },
);
