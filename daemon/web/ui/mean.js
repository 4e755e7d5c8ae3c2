// How well a plan serves people, in a sentence.

import { describeMean } from "../lib/describe.js";
import { h } from "../lib/dom.js";
import { finePercent, percent } from "../lib/format.js";
import { badge } from "./page.js";

export const WHY_OPTIMISTIC =
  "The estimate is rough. It comes from the same noisy sketch that chose the plan, so it tends to be too high.";

/**
 * @param {string} share
 * @param {Wire.Objective} measure
 * @param {Wire.Dataset | undefined} dataset
 * @param {...import("../lib/dom.js").Child} more
 */
export const meanSentence = (share, measure, dataset, ...more) =>
  h("p", {}, h("strong", { class: "figure" }, share), ` ${describeMean(measure, dataset)}. `, ...more);

/**
 * The mean that comes free with an answer, if one does.
 * @param {Partial<Wire.Preview>} answer
 */
export function freeShare({ mean, estimated_mean: estimate }) {
  if (estimate !== undefined) {
    return `About ${percent(estimate)}`;
  }
  return mean === undefined ? null : finePercent(mean);
}

/**
 * @param {Partial<Wire.Preview>} answer
 * @param {Wire.Objective} measure
 * @param {Wire.Dataset | undefined} dataset
 */
export function freeMean(answer, measure, dataset) {
  const share = freeShare(answer);
  const mark = answer.estimated_mean !== undefined && badge("Rough, often optimistic", "warning");
  return share ? meanSentence(share, measure, dataset, mark) : null;
}
