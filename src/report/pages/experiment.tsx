// An experiment's page has the headline, then the picture that answers its question, and then everything else, folded.

import type { JSX } from "preact";
import type { Effects } from "../../results/effects.js";
import { contextOf } from "../../results/findings/context.js";
import { guaranteesFinding } from "../../results/findings/guarantees.js";
import { headlineOf, methodRemarks, ownMethodRemarks, statusOf, troublesOf } from "../../results/findings/headline.js";
import { paperHeadline } from "../../results/findings/paper.js";
import { paperTerms } from "../../results/measures.js";
import { swapCharts } from "../charts/paper.js";
import { DatasetNotes, DatasetTable } from "../parts/datasets.js";
import type { Page } from "../parts/document.js";
import { Figure } from "../parts/figure.js";
import { Guarantees } from "../parts/guarantees.js";
import { ExperimentOrigin } from "../parts/provenance.js";
import { SampleTrees } from "../parts/trees.js";
import { Fold } from "../parts/views.js";
import { Answer } from "./answer.js";
import { DatasetFigures, ExpectedTable } from "./figures.js";
import { PaperParts } from "./paper.js";

export function experimentPage(effects: Effects): Page {
  const { design } = effects;
  const { experiment } = design;
  const { name, title, description, synthetic, datasets, notes = [] } = experiment.manifest;
  const isPaperFirst = paperHeadline(experiment, design) !== undefined;
  const guarantees = guaranteesFinding(experiment);
  const opensWithGuarantees = guarantees && experiment.manifest.opensWith === "guarantees";
  const remarks = [...methodRemarks(experiment), ...notes];
  const varies = design.axes.length > 0;
  const body = (budget: number): JSX.Element => {
    // A page of the paper's has its own tables, and adds only the two measures that rank methods.
    const shown = isPaperFirst ? { ...effects, measures: effects.measures.slice(0, 2) } : effects;
    const answer = varies ? (
      <Answer effects={shown} budget={budget} />
    ) : (
      <DatasetFigures design={design} budget={budget} />
    );
    const paper = (
      <>
        <PaperParts experiment={experiment} budget={budget}>
          <p class="aside terms">{paperTerms(design)}</p>
        </PaperParts>
        <Figure
          charts={swapCharts(experiment, budget)}
          caption="A line for each seed, with a mark every hundred swaps. d(V) is the sum of all distances."
        />
      </>
    );
    return (
      <>
        <a class="up" href="index.html">
          Overview
        </a>
        <h1>{title}</h1>
        {troublesOf(experiment).map((line) => (
          <p key={line} class="banner">
            {line}
          </p>
        ))}
        <p class="lead">{headlineOf(effects)}</p>
        {description && <p class="description">{description}</p>}
        <ExpectedTable experiment={experiment} />
        {opensWithGuarantees && <Guarantees experiment={experiment} budget={budget} />}
        {isPaperFirst && paper}
        {isPaperFirst && varies ? <Fold title="By the audited score">{answer}</Fold> : answer}
        {ownMethodRemarks(experiment).map((line) => (
          <p key={line} class="banner">
            {line}
          </p>
        ))}
        <p class="aside context">
          {contextOf(experiment, design)} {statusOf(experiment)}
        </p>
        {!isPaperFirst && paper}
        {remarks.length > 0 && (
          <Fold title="Notes" isOpen={remarks.length <= 6}>
            <ul>
              {remarks.map((remark) => (
                <li key={remark}>{remark}</li>
              ))}
            </ul>
          </Fold>
        )}
        <SampleTrees experiment={experiment} />
        {guarantees && !opensWithGuarantees && (
          <Fold title="The paper's guarantees">
            <p>{guarantees}</p>
            <Guarantees experiment={experiment} budget={budget} />
          </Fold>
        )}
        <Fold title="The data">
          <DatasetTable id="datasets" title="Datasets, counted from their files" datasets={datasets.slice(0, budget)} />
          <DatasetNotes datasets={datasets} synthetic={synthetic} />
        </Fold>
        <ExperimentOrigin experiments={[experiment]} />
      </>
    );
  };
  return { name, title, synthetic, body };
}
