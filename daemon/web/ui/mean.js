// How well a plan serves people, and why it is smaller than was asked.

import { limitsOf } from "../compose/matroid.js";
import { capitalised, count, finePercent, number, percent } from "../lib/format.js";
import { notice } from "./notice.js";
import { badge, facts, figureLine } from "./page.js";

export const WHY_OPTIMISTIC =
  "The estimate is rough. It comes from the same noisy sketch that chose the plan, so it tends to be too high.";

/**
 * @param {string} share
 * @param {Wire.Words | undefined} words
 * @param {...Child} more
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

/** @param {number} change in a share */
export const points = (change, digits = 1) =>
  `${change < 0 ? "−" : "+"}${Math.abs(100 * change).toFixed(digits)}`;

/**
 * Today beside the plan.
 * @type {(today: string, plan: string, change: string) => HTMLElement}
 */
export const todayAndPlan = (today, plan, change) =>
  facts(
    [
      ["Today", today],
      ["With this plan", plan],
      ["Change", `${change} points`],
    ],
    "facts beside",
  );

/**
 * Such as "Add 10 sites and close 2 sites". Empty if nothing changes.
 * @param {Wire.Changes | undefined} changes
 * @param {string} noun
 */
export function changeTitle(changes, noun) {
  /** @type {(verb: string, ids?: string[]) => string[]} */
  const step = (verb, ids = []) => (ids.length > 0 ? [`${verb} ${count(ids.length, noun)}`] : []);
  return capitalised([...step("add", changes?.new), ...step("close", changes?.closed)].join(" and "));
}

/** @param {Partial<Wire.Preview>} answer */
export function freeMean(answer) {
  const { mean, estimated_mean: estimate, changes: { mean_before: before } = {} } = answer;
  const share = freeShare(answer);
  if (!share) {
    return null;
  }
  const isExact = estimate === undefined;
  const shown = (value = 0) => Number(value.toFixed(isExact ? 3 : 2));
  const today = before !== undefined && freeShare(isExact ? { mean: before } : { estimated_mean: before });
  return [
    today && todayAndPlan(today, share, points(shown(estimate ?? mean) - shown(before), Number(isExact))),
    meanSentence(share, answer.words, !isExact && badge("Rough, often optimistic", "warning")),
  ];
}

/**
 * @param {object} matroid that was asked for
 * @param {Partial<Wire.Preview>} answer
 * @param {string} noun
 */
export function shortfall(matroid, { selected = [], rank: allowed = Infinity, changes, phases }, noun) {
  const { rank = 0, add, rules } = limitsOf(matroid);
  const [asked, given] = add && changes ? [add, changes.new] : [rank, selected];
  const limit = rules.length > 0 ? "the rules allow" : "the candidates that are not banned number";
  const why = phases
    ? `the phases hold only ${number(phases.flat().length)}`
    : add || selected.length < allowed
      ? `no further ${noun} both fits and helps`
      : `${limit} only ${number(allowed)}`;
  const what = count(asked, add ? `new ${noun}` : noun);
  return given.length < asked && notice("info", `${what} were asked for, but ${why}.`);
}
