// The child process that drawer.ts starts. It answers each chart's spec with its SVG, or with the error that it caused.
import type { TopLevelSpec } from "vega-lite";
import { answerParent } from "../../base/child.js";
import { messageOf } from "../../base/errors.js";
import { drawChart } from "./draw.js";

answerParent((spec: TopLevelSpec) => drawChart(spec).catch((error) => new Error(messageOf(error))));
