import { buildKernel } from "./build-kernel.js";

await buildKernel();
