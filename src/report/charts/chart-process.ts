// This is the child process of drawer.ts. It answers each chart's spec with its SVG.
import { answerParent } from "../../base/child.js";
import { drawChart } from "./draw.js";

answerParent(drawChart);
