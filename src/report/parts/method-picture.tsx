import type { JSX } from "preact";
import { workedExample } from "../../results/worked-example.js";
import { methodCharts } from "../charts/method.js";
import { Figure } from "./figure.js";

/** Teaches the paper's method on a small sample, and defines the terms that the rest of the page uses. */
export function MethodPicture(): JSX.Element {
  const example = workedExample();
  const swaps = [...example.steps.keys()];
  const last = swaps.length - 1;
  return (
    <>
      <h2 id="method">The method in one picture</h2>
      <p class="full">
        These {example.points.length} made-up points are in two groups, orange and blue. The <dfn>cap</dfn> is the
        largest share of a cluster that one group may hold, here two thirds, and a cluster is fair if it meets the cap.
        A <dfn>fairlet</dfn> is a few points that are fair together, here one orange and two blue, so any cluster made
        of whole fairlets is fair too. The paper's search starts from random fairlets, and swaps two points of one group
        whenever that lowers <dfn>φ</dfn>, the sum of the distances inside the fairlets. Average linkage then joins the
        nearest fairlets, again and again, into a tree.
      </p>
      <noscript>
        <Figure
          charts={methodCharts(example, [0], "-start")}
          caption={`The random fairlets at the start are above, and the state after ${last} swaps is below.`}
        />
      </noscript>
      <Figure
        charts={methodCharts(example, swaps)}
        slider={{ parameter: "swap", label: "Move back through the swaps", least: 0, most: last, start: last }}
      />
      <p class="full">
        The paper scores a whole tree in two ways, and more is better in both. <dfn>Value</dfn> is high if distant
        points are separated near the top of the tree. <dfn>Revenue</dfn> is high if similar points are joined near the
        bottom. People use a tree by cutting it into clusters, and a cut's <dfn>explained variance</dfn> is the share of
        the points' spread that lies between its clusters and not inside them.
      </p>
    </>
  );
}
