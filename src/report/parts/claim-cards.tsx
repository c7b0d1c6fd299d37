import type { JSX } from "preact";
import { distinct } from "../../base/arrays.js";
import { type Claim, partAmong, timedSlowdownsOf, verdictWordsOf } from "../../results/findings/claims.js";
import { cutCurvesOf, shuffleControlsOf } from "../../results/findings/controls.js";
import type { Experiment } from "../../results/results.js";
import { shuffleChart, slowdownChart, varianceChart } from "../charts/claims.js";
import type { Chart } from "../charts/theme.js";
import { Figure } from "./figure.js";

/**
 * Shows a card for each claim, with its verdict, the evidence on the claim as the paper states it, and what our
 * controls add.
 */
export function ClaimCards({ claims, reproductions }: { claims: Claim[]; reproductions: Experiment[] }): JSX.Element {
  const charts = chartsOf(reproductions);
  return (
    <div class="claims">
      {claims.map((claim, at) => {
        const { title, holds, qualifier, finding, control } = claim;
        const [style, mark] =
          holds === undefined
            ? ["missing", "?"]
            : !holds
              ? ["differs", "✗"]
              : [qualifier ? "qualified" : "matches", "✓"];
        const chart = charts[at];
        return (
          <section key={title}>
            <h2>{title}</h2>
            <p class={`badge ${style}`}>
              {mark} {verdictWordsOf(claim)}
            </p>
            <p>{finding}</p>
            {control && <p>{control}</p>}
            {chart && <Figure charts={[chart]} isSmall />}
          </section>
        );
      })}
    </div>
  );
}

/** The charts are in the order of the claims. */
function chartsOf(reproductions: Experiment[]): (Chart | undefined)[] {
  const [chance, cuts, runtime] = (["chance", "cuts", "runtime"] as const).map((part) =>
    partAmong(reproductions, part),
  );
  const raw = chance ? shuffleControlsOf(chance).filter(({ scale }) => scale === "none") : [];
  const [curves, slowdowns] = [cuts && cutCurvesOf(cuts), timedSlowdownsOf(runtime)];
  return [
    chance && raw.length > 0
      ? shuffleChart(raw, distinct(chance.conditions.map(({ parameters }) => parameters.size)))
      : undefined,
    curves && varianceChart(curves),
    slowdowns.length > 0 ? slowdownChart(slowdowns) : undefined,
  ];
}
