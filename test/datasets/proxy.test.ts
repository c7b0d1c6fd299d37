// Every server here, and so every address that is asked for, is this test's own, on loopback.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer as createHttpsServer } from "node:https";
import { connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { afterAll, afterEach, expect, onTestFinished, test, vi } from "vitest";
import { download, UnavailableError } from "../../src/datasets/uci/download.js";
import { obtainUciFile } from "../../src/datasets/uci/obtain.js";
import { Folder } from "../support/command.js";
import { serve } from "../support/server.js";
import { lacks, pathOf } from "../support/tools.js";

const loginIn = (header = "") => Buffer.from(header.replace("Basic ", ""), "base64").toString();
const answerAs = (name, header) => (request, response) =>
  response.end(`${name} ${loginIn(request.headers[header])}`.trim());

const mirror = await serve(answerAs("direct", "authorization"));
const proxy = await serve(answerAs("proxy", "proxy-authorization"));
const file = { name: "table.csv", sha256: "0", url: `${mirror.address}/table.csv`, members: [] };

async function answerWith(env) {
  for (const [name, value] of Object.entries({ FAIRHC_MIRROR: mirror.address, ...env })) vi.stubEnv(name, value);
  return String(await download(file));
}

afterEach(() => vi.unstubAllEnvs());
afterAll(() => {
  for (const server of [mirror, proxy]) server.close();
});

test.each([
  [{}, "proxy"],
  [{ no_proxy: "other.test,127.0.0.1" }, "direct"],
  [{ http_proxy: `http://me:a%40b@127.0.0.1:${proxy.port}` }, "proxy me:a@b"],
])("proxy setting %# is followed", async (env, answer) => {
  expect(await answerWith({ http_proxy: proxy.address, ...env })).toBe(answer);
});

/** A SOCKS5 proxy that connects every client to this port. */
async function socksTo(port) {
  const socks = createServer(async (client) => {
    await once(client, "data");
    client.write(Buffer.from([5, 0]));
    await once(client, "data");
    client.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
    socks.carried++;
    pipeline(client, connect(port, "127.0.0.1"), client, () => {});
  }).listen(0, "127.0.0.1");
  await once(socks, "listening");
  onTestFinished(() => void socks.close());
  return Object.assign(socks, { carried: 0, url: `socks5://127.0.0.1:${socks.address().port}` });
}

test("a SOCKS5 proxy carries a download", async () => {
  const socks = await socksTo(mirror.port);
  expect([await answerWith({ http_proxy: socks.url }), socks.carried]).toEqual(["direct", 1]);
});

test.skipIf(lacks("OpenSSL", pathOf("openssl")))(
  "a private certificate is refused with a cure, which works",
  async () => {
    const folder = new Folder();
    const words = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -subj /CN=localhost -out ca.pem".split(" ");
    execFileSync("openssl", words, { cwd: folder.root, stdio: "ignore" });
    const secure = createHttpsServer(
      { key: folder.read("key.pem"), cert: folder.read("ca.pem") },
      (_request, response) => response.writeHead(418).end(),
    );
    await once(secure.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => secure.close().closeAllConnections());
    const env = { FAIRHC_MIRROR: `https://localhost:${secure.address().port}` };
    await folder.refuses("data", /self.signed certificate.*NODE_EXTRA_CA_CERTS/, 2, env);
    await folder.refuses("data", /answered 418/, 2, { ...env, NODE_EXTRA_CA_CERTS: "ca.pem" });
  },
);

test("a proxy that cannot be used is a failed download, and its password is not shown", async () => {
  const error = await answerWith({ http_proxy: `ftp://me:secret@127.0.0.1:${proxy.port}` }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UnavailableError);
  expect(error.message).toMatch(/^(?!.*secret)Could not download.*Check http_proxy/);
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
