import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Compiles the kernel into a module of the source tree, so that no code has to find a .wasm file at run time. */
export function buildKernel(): void {
  const folder = mkdtempSync(join(tmpdir(), "fairhc-kernel-"));
  const output = join(folder, "kernel.wasm");
  const flags = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--outFile", output];
  try {
    // In a process of its own, since tsx would take many seconds to load the compiler.
    execFileSync(process.execPath, ["node_modules/assemblyscript/bin/asc.js", "assembly/kernel.ts", ...flags], {
      stdio: "inherit",
    });
    const base64 = readFileSync(output, "base64");
    writeFileSync("src/geometry/kernel.generated.ts", `export const KERNEL_BASE64: string = "${base64}";\n`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
