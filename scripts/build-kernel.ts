import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--importMemory", "--noExportMemory"];
/** A module says whether its memory is shared, so threads need one of their own. */
const VARIANTS = {
  KERNEL_BASE64: [],
  SHARED_KERNEL_BASE64: ["--enable", "threads", "--sharedMemory", "--maximumMemory", "65536"],
};

/** Compiles the kernel into a module of the source tree, so that no code has to find a .wasm file at run time. */
export async function buildKernel(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "fairhc-kernel-"));
  try {
    const lines = Object.entries(VARIANTS).map(async ([name, flags]) => {
      const output = join(folder, `${name}.wasm`);
      // In a process of its own, since tsx would take many seconds to load the compiler.
      const words = [
        "node_modules/assemblyscript/bin/asc.js",
        "assembly/kernel.ts",
        ...FLAGS,
        ...flags,
        "--outFile",
        output,
      ];
      await promisify(execFile)(process.execPath, words);
      return `export const ${name}: string = "${readFileSync(output, "base64")}";\n`;
    });
    writeFileSync("src/kernel/kernel.generated.ts", (await Promise.all(lines)).join(""));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
