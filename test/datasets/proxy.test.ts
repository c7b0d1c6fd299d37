// Every server here, and so every address that is asked for, is this test's own, on loopback.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer as createHttpsServer } from "node:https";
import { connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { download, UnavailableError } from "../../src/datasets/uci/download.js";
import { obtainUciFile } from "../../src/datasets/uci/obtain.js";
import { proxyFor } from "../../src/datasets/uci/proxy.js";
import { Folder } from "../support/command.js";
import { serve } from "../support/server.js";
import { lacks, pathOf } from "../support/tools.js";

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

test.each([
  ["proxy.test", "http://proxy.test:1080/"],
  ["http://me:80@proxy.test/", "http://me:80@proxy.test:1080/"],
  ["[::1]", "http://[::1]:1080/"],
  ["proxy.test:80", "http://proxy.test/"],
  ["http://proxy.test:80/", "http://proxy.test/"],
  ["https://proxy.test", "https://proxy.test/"],
])("the proxy %s has the port that curl gives it", (value, address) => {
  vi.stubEnv("http_proxy", value);
  expect(proxyFor(new URL(mirror.address)).href).toBe(address);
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
  return Object.assign(socks, { carried: 0, url: `socks5h://127.0.0.1:${socks.address().port}` });
}

test("a SOCKS5 proxy carries a download", async () => {
  const socks = await socksTo(mirror.port);
  expect([await answerWith({ http_proxy: socks.url }), socks.carried]).toEqual(["direct", 1]);
});

test.each([
  ["http", 407, /the proxy answered 407.*user:password@/],
  ["https", 407, /the proxy answered 407.*user:password@/],
  ["https", 403, /the proxy answered 403/],
])("a proxy that answers an %s request with %i is named as the cause", async (scheme, status, message) => {
  const strict = await serve((_request, response) => response.writeHead(status).end());
  onTestFinished(strict.close);
  strict.server.on("connect", (_request, client) => client.end(`HTTP/1.1 ${status} No\r\n\r\n`));
  const env = { all_proxy: strict.address, FAIRHC_MIRROR: `${scheme}://localhost:${mirror.port}` };
  await expect(answerWith(env)).rejects.toThrow(message);
});

describe.skipIf(lacks("OpenSSL", pathOf("openssl")))("a server with a private certificate", () => {
  const folder = new Folder({ "certs/.keep": "", "empty.pem": "" });
  const [certificate, empty] = [folder.path("certs/1234abcd.0"), folder.path("empty.pem")];
  const secure = createHttpsServer(answerAs("secure", "authorization"));
  const port = () => secure.address().port;
  const secureAnswerWith = (env) =>
    answerWith({
      FAIRHC_MIRROR: `https://localhost:${port()}`,
      CURL_CA_BUNDLE: "",
      SSL_CERT_FILE: "",
      SSL_CERT_DIR: "",
      ...env,
    });

  beforeAll(async () => {
    const words = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -subj /CN=localhost -out".split(" ");
    execFileSync("openssl", [...words, certificate], { cwd: folder.root, stdio: "ignore" });
    secure.setSecureContext({ key: folder.read("key.pem"), cert: folder.read("certs/1234abcd.0") });
    await once(secure.listen(0, "127.0.0.1"), "listening");
  });
  afterAll(() => secure.close().closeAllConnections());

  test.each([
    { CURL_CA_BUNDLE: certificate },
    { SSL_CERT_FILE: certificate },
    { SSL_CERT_DIR: `${folder.path("absent")}:${folder.path("certs")}` },
    { SSL_CERT_FILE: empty, NODE_EXTRA_CA_CERTS: certificate },
  ])("is trusted under setting %#", async (env) => {
    expect(await secureAnswerWith(env)).toBe("secure");
  });

  test.each([{}, { CURL_CA_BUNDLE: empty, SSL_CERT_FILE: certificate }])(
    "is refused under setting %#, with advice",
    async (env) => {
      await expect(secureAnswerWith(env)).rejects.toThrow(/self.signed certificate.*CURL_CA_BUNDLE/);
    },
  );

  test("is trusted through a tunnel and through SOCKS5", async () => {
    proxy.server.once("connect", (_request, client) => {
      client.write("HTTP/1.1 200 OK\r\n\r\n");
      pipeline(client, connect(port(), "127.0.0.1"), client, () => {});
    });
    for (const address of [proxy.address, (await socksTo(port())).url])
      expect(await secureAnswerWith({ https_proxy: address, SSL_CERT_FILE: certificate })).toBe("secure");
  });

  test("a missing file of certificates is named, and stops only a download that needs it", async () => {
    const env = { SSL_CERT_FILE: folder.path("absent.pem") };
    await expect(secureAnswerWith(env)).rejects.toThrow(/SSL_CERT_FILE names .*absent.pem/);
    expect(await answerWith(env)).toBe("direct");
  });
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
