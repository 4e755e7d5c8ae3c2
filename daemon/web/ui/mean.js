// How well a plan serves people, and why it is smaller than was asked.

import { limitsOf } from "../compose/matroid.js";
import { count, finePercent, number, percent } from "../lib/format.js";
import { notice } from "./notice.js";
import { badge, figureLine } from "./page.js";

export const WHY_OPTIMISTIC =
  "The estimate is rough. It comes from the same noisy sketch that chose the plan, so it tends to be too high.";

/**
 * @param {string} share
 * @param {Wire.Words | undefined} words
 * @param {...import("../lib/dom.js").Child} more
 */
export const meanSentence = (share, words, ...more) => figureLine(share, ` ${words?.mean}. `, ...more);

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

/** @param {Partial<Wire.Preview>} answer */
export function freeMean(answer) {
  const share = freeShare(answer);
  const mark = answer.estimated_mean !== undefined && badge("Rough, often optimistic", "warning");
  return share ? meanSentence(share, answer.words, mark) : null;
}

/**
 * @param {object} matroid that was asked for
 * @param {Partial<Wire.Preview>} answer
 * @param {string} noun
 */
export function shortfall(matroid, { selected = [], rank: allowed = Infinity }, noun) {
  const { rank: asked = 0, rules } = limitsOf(matroid);
  const limit = rules.length > 0 ? "the rules allow" : "the candidates that are not banned number";
  const why =
    selected.length < allowed ? `no further ${noun} both fits and helps` : `${limit} only ${number(allowed)}`;
  return selected.length < asked && notice("info", `${count(asked, noun)} were asked for, but ${why}.`);
}
