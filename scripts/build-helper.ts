import { writeFileSync } from "node:fs";
import { build } from "esbuild";

/** Makes text of what a helper thread runs, so that a bundler of the library has no second file to find. */
export async function buildSplitHelper(): Promise<void> {
  const { outputFiles } = await build({
    entryPoints: ["src/fairlets/split/helper.ts"],
    bundle: true,
    write: false,
    minify: true,
    globalName: "helper",
    target: "es2023",
    logLevel: "error",
  });
  const source = `(() => { ${outputFiles[0].text} return helper.splitJobs; })()`;
  writeFileSync(
    "src/fairlets/split/helper.generated.ts",
    `export const SPLIT_JOBS_SOURCE: string = ${JSON.stringify(source)};\n`,
  );
}
