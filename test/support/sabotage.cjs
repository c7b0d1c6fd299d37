// Loaded into the real processes through NODE_OPTIONS, so that the product needs no hooks for its tests.
const fs = require("node:fs");

const plan = JSON.parse(process.env.SABOTAGE);

if (process.argv[1]?.endsWith("worker.js")) {
  const emit = process.emit;
  process.emit = function (event, message, ...rest) {
    const { sample, parameters } = event === "message" ? message : {};
    if (plan.throw?.includes(parameters?.seed)) sample.points = null;
    if (plan.die?.includes(parameters?.seed)) process.kill(process.pid, "SIGKILL");
    // Busy, as in a long trial, for as long as the file exists.
    while (plan.hang?.includes(parameters?.seed) && fs.existsSync(plan.while)) {
      fs.writeFileSync(`${plan.while}.reached`, "");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    }
    return emit.call(this, event, message, ...rest);
  };
}
