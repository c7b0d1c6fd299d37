import { readdirSync, readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { describe, expect, test, vi } from "vitest";
import { ThreadTeam } from "../src/base/threads.js";
import { CLI, Folder, ROOT, sweepFolder, until } from "./support/command.js";
import { peopleCsv } from "./support/generate.js";
import { serve } from "./support/server.js";
import { lacks, pathOf } from "./support/tools.js";

const USE = `import { cutTree, fairCluster } from ${JSON.stringify(`${ROOT}/dist/index.js`)};
console.log(cutTree(fairCluster([[0], [1], [5], [6]], ["a", "b", "a", "b"]).tree, 2).join());`;

/** Prints how each helper thread ended. One that cannot start or run the kernel costs only time, and shows nowhere else. */
const WATCH_THREADS = `process.on("worker", (worker) => {
  worker.ref();
  worker.on("exit", (status) => console.log("thread ended with", status));
});`;
const USE_THREADS = `import { averageLinkage } from ${JSON.stringify(`${ROOT}/dist/index.js`)};
${WATCH_THREADS}
averageLinkage(Array.from({ length: 18000 }, (_, at) => [Math.sin(at)]), { threads: 2 });`;

test("no bundle asks for Node's deprecated punycode", () => {
  const bundles = readdirSync("dist").filter((name) => name.endsWith(".js"));
  expect(
    bundles.filter((name) => /require\w*\("(node:)?punycode"\)/.test(readFileSync(`dist/${name}`, "utf8"))),
  ).toEqual([]);
});

describe.skipIf(process.platform !== "linux")("under ulimit -v of 4 GB", () => {
  const limited = (folder, ...words) =>
    folder.spawn("sh", ["-c", 'ulimit -v 4000000; exec "$@"', "sh", process.execPath, ...words]).ended;

  test("the commands work, threads included, and keep their exit statuses", async () => {
    const folder = sweepFolder();
    folder.write("many.csv", peopleCsv(18_000));
    folder.write("watch.cjs", WATCH_THREADS);
    const endings = [];
    for (const words of [
      "run sweep.yaml",
      "cluster many.csv --no-fairness --tree average-linkage --threads 8 --out o",
      "run absent.yaml",
    ])
      endings.push(await limited(folder, "--require", "./watch.cjs", CLI, ...words.split(" ")));
    expect(endings.map(({ status }) => status)).toEqual([0, 0, 2]);
    expect(endings[1].stdout).toContain("thread ended with 0");
  });

  /** The command and the process that it starts again, once that one is too busy to hear of anything. */
  async function relaunched() {
    const folder = new Folder({
      "busy.cjs": `if (process.execArgv.includes("--disable-wasm-trap-handler")) {
  require("node:fs").writeFileSync("ids", process.ppid + " " + process.pid + "\\n");
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10000);
  console.log("still running");
}`,
    });
    const ended = limited(folder, "--require", "./busy.cjs", CLI, "--version");
    await until(() => folder.has("ids") && folder.read("ids").endsWith("\n"));
    const [parent, child] = folder.read("ids").split(" ").map(Number);
    return { parent, child, ended };
  }

  test("the relaunched process ends with its parent", async () => {
    const { parent, ended } = await relaunched();
    process.kill(parent, "SIGKILL");
    // The output stays open for as long as either lives.
    expect((await ended).stdout).toBe("");
  });

  test("the signal that ends the relaunched process is named", async () => {
    const { child, ended } = await relaunched();
    process.kill(child, "SIGKILL");
    expect(await ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/^fairhc: .*SIGKILL/) });
  });

  test("the library's error names the cure, which works", async () => {
    const folder = new Folder({ "use.mjs": USE });
    const { stdout, stderr } = await limited(folder, "use.mjs");
    // Later versions of Node may apply the cure themselves.
    if (!stdout) expect(stderr).toMatch(/run Node with --disable-wasm-trap-handler/);
    expect((await limited(folder, "--disable-wasm-trap-handler", "use.mjs")).stdout).toBe("0,0,1,1\n");
  });
});

test("a thread that dies in the middle of a piece is an error, and no hang", () => {
  const source = "() => ({ work() { throw new Error(); } })";
  // The caller stays in its own piece until the helper has taken the other.
  const work = () => {
    while (Atomics.load(team.board, 0) > 0);
  };
  const team = new ThreadTeam(["work"], { work }, 2, { source });
  let waits = 0;
  const wait = vi.spyOn(Atomics, "wait").mockImplementation(() => {
    if (++waits > 10_000) throw new Error("hung");
  });
  expect(() => team.run("work", 2, 1e9, [])).toThrow(/thread stopped.*--threads 1/);
  wait.mockRestore();
});

test("downloads go through the proxy that the environment names, unless NO_PROXY spares the host", async () => {
  const seen = [];
  const mirror = await serve((_request, response) => {
    seen.push("direct");
    response.writeHead(404).end();
  });
  const proxy = await serve((request, response) => {
    seen.push(`proxy ${new URL(request.url).port}`);
    response.writeHead(404).end();
  });
  proxy.server.on("connect", (request, socket) => {
    seen.push(`tunnel ${request.url.split(":")[1]}`);
    socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
  });
  const routeWith = async (env, scheme = "http") => {
    seen.length = 0;
    await new Folder().refuses("data", /Could not download/, 2, {
      FAIRHC_MIRROR: `${scheme}://127.0.0.1:${mirror.port}`,
      ...env,
    });
    return [...new Set(seen)];
  };
  expect(await routeWith({ HTTP_PROXY: proxy.address })).toEqual([`proxy ${mirror.port}`]);
  expect(await routeWith({ https_proxy: proxy.address }, "https")).toEqual([`tunnel ${mirror.port}`]);
  expect(await routeWith({ HTTP_PROXY: proxy.address, NO_PROXY: "example.org,127.0.0.1" })).toEqual(["direct"]);
  await new Folder().refuses("data", /^(?!.*secret).*Check http_proxy/s, 2, {
    HTTP_PROXY: `ftp://me:secret@127.0.0.1:${proxy.port}`,
  });
  for (const server of [mirror, proxy]) server.close();
});

describe("the library can be bundled", () => {
  const bundle = (options, contents = USE) =>
    buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, minify: true, write: false, ...options })
      .outputFiles[0].text;

  test("as CommonJS", async () => {
    const folder = new Folder({ "use.cjs": bundle({ platform: "node", format: "cjs" }) });
    expect((await folder.spawn(process.execPath, ["use.cjs"]).ended).stdout).toBe("0,0,1,1\n");
  });

  test("with threads that still run", async () => {
    const folder = new Folder({ "use.cjs": bundle({ platform: "node", format: "cjs" }, USE_THREADS) });
    expect((await folder.spawn(process.execPath, ["use.cjs"]).ended).stdout).toBe("thread ended with 0\n");
  });

  const executablePath = pathOf("chromium", "chromium-browser");
  test.skipIf(lacks("Chromium", executablePath))("for a browser", async () => {
    const browser = await chromium.launch({ executablePath });
    const page = await browser.newPage({ offline: true });
    const [said] = await Promise.all([
      page.waitForEvent("console"),
      page.addScriptTag({ content: bundle({ platform: "browser" }) }),
    ]);
    expect(said.text()).toBe("0,0,1,1");
    await browser.close();
  });
});

test("before an exit, the compiler's threads are let finish", async () => {
  const folder = new Folder({
    "exit.mjs": buildSync({ entryPoints: ["src/base/exit.ts"], format: "esm", write: false }).outputFiles[0].text,
    "use.mjs": `import { finishCompiling } from "./exit.mjs";
function hot(value) { return value + 1; }
%PrepareFunctionForOptimization(hot); hot(1); %OptimizeFunctionOnNextCall(hot, "concurrent"); hot(2);
finishCompiling();
console.log("finished");`,
  });
  const flags = ["--allow-natives-syntax", "--concurrent-recompilation-delay=500", "--trace-opt"];
  const { stdout, stderr } = await folder.spawn(process.execPath, [...flags, "use.mjs"]).ended;
  expect([stdout, stderr]).toEqual([expect.stringMatching(/completed optimizing.*hot.*finished/s), ""]);
});
