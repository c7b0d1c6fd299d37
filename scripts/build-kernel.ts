import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

/** `--debug` only keeps the functions' names, so that a profile shows them. The code is still optimised. */
const FLAGS = "--debug -O3 --enable simd --runtime stub --noAssert --importMemory --noExportMemory".split(" ");
/** A module says whether its memory is shared, so threads need one of their own. */
const VARIANTS = {
  KERNEL_BASE64: [],
  SHARED_KERNEL_BASE64: ["--enable", "threads", "--sharedMemory", "--maximumMemory", "65536"],
};

/** Lists the fields of each struct that the kernel declares, in their order. TypeScript writes each as one 32-bit word. */
function structFields(): Record<string, string[]> {
  const paths = readdirSync("assembly", { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".ts"));
  const source = paths.map((path) => readFileSync(join("assembly", path), "utf8")).join("");
  const structs = Array.from(source.matchAll(/^@unmanaged\s+export class (\w+) \{(.*?)^\}/gms), ([, name, body]) => {
    const fields = Array.from(body.matchAll(/^ {2}(\w+): (\w+)/gm), ([, field, type]) => {
      if (type !== "i32" && type !== "usize") throw new Error(`${name}.${field} must be an i32 or a usize.`);
      return field;
    });
    return [name, fields];
  });
  return Object.fromEntries(structs);
}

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
    const structs = `export const STRUCT_FIELDS = ${JSON.stringify(structFields())} as const;\n`;
    writeFileSync("src/kernel/kernel.generated.ts", structs + (await Promise.all(lines)).join(""));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
