// The child process that drawer.ts starts. It answers each chart's spec with its SVG.
import { answerParent } from "../../base/child.js";
import { drawChart } from "./draw.js";

answerParent(drawChart);
