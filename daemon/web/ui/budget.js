// A private dataset's budget as a bar: what is spent, what a job would add, and what is left.

import { h } from "../lib/dom.js";
import { amount, count, delta, epsilon } from "../lib/format.js";
import { session } from "../lib/session.js";
import { figureLine, hint, tightStack } from "./page.js";

const ROUNDING_ERROR = 1e-12;

/**
 * The figures are in the text beside it, so a screen reader skips it.
 * @param {number} total an epsilon, like the others
 * @param {number} left after the charge
 * @param {number} charge
 */
export function budgetBar(total, left, charge = 0) {
  /** @type {[string, number][]} */
  const parts = [
    ["left", left],
    ["charge", charge],
    ["spent", total - left - charge],
  ];
  const segments = parts.flatMap(([look, size]) => {
    const segment = h("span", { class: look });
    segment.style.flexGrow = String((100 * size) / total);
    return size > total * ROUNDING_ERROR ? segment : [];
  });
  return h("div", { class: "budget-bar", "aria-hidden": "true" }, segments);
}

export const PERIOD_PROMISE =
  "Each period has a budget of its own, so the promise of privacy is for each person in each period. " +
  "Someone who is in twelve periods can be exposed by up to twelve budgets.";

/** @param {Wire.PrivateDataset} dataset */
export function budgetSummary(dataset) {
  const { budget, spent, remaining, available, periods } = dataset;
  const { share } = session().me;
  if (periods) {
    return tightStack(
      figureLine(amount(budget), " for each period"),
      hint(
        `${count(Object.keys(periods).length, "period")} · at most ${epsilon(spent.epsilon)} spent in one`,
        share && ` · your token may spend ${amount(share)} in each`,
      ),
    );
  }
  const notes = [
    `${epsilon(spent.epsilon)} spent`,
    budget.delta > 0 && `δ ${delta(remaining.delta)} left of ${delta(budget.delta)}`,
    share && `your token may still spend ${amount(available)}, of its share of ${amount(share)}`,
  ];
  return tightStack(
    figureLine(epsilon(remaining.epsilon), ` left of ${epsilon(budget.epsilon)}`),
    budgetBar(budget.epsilon, remaining.epsilon),
    hint(notes.filter(Boolean).join(" · ")),
  );
}
