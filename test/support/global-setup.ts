import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "./server.js";

/** No test can reach UCI or the real files: downloads go to a server here that has nothing. */
export default async function setup() {
  const mirror = await serve((_request, response) => response.writeHead(404).end());
  const scratch = mkdtempSync(join(tmpdir(), "fairhc-test-"));
  process.env.FAIRHC_MIRROR = mirror.address;
  process.env.FAIRHC_DATA_DIR = "";
  for (const name of Object.keys(process.env)) if (/^(https?|all|no)_proxy$/i.test(name)) delete process.env[name];
  process.env.FAIRHC_TEST_SCRATCH = scratch;
  return () => {
    mirror.close();
    rmSync(scratch, { recursive: true, force: true });
  };
}
