import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

/** Compiles the kernel into a module of the source tree, so that no code has to find a .wasm file at run time. */
export async function buildKernel(): Promise<void> {
  const flags = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--outFile", "kernel.wasm"];
  const { error, stderr } = await asc.main(["assembly/kernel.ts", ...flags], {
    writeFile(_name, binary) {
      const base64 = Buffer.from(binary).toString("base64");
      writeFileSync("src/geometry/kernel.generated.ts", `export const KERNEL_BASE64: string = "${base64}";\n`);
    },
  });
  if (error) throw new Error(`The kernel does not compile:\n${stderr}`);
}
