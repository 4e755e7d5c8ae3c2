// A private dataset's budget as a bar: what is spent, what a job would add, and what is left.

import { h } from "../lib/dom.js";
import { amount, delta, epsilon } from "../lib/format.js";
import { session } from "../lib/session.js";
import { hint } from "./page.js";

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

/** @param {Wire.PrivateDataset} dataset */
export function budgetSummary(dataset) {
  const { budget, spent, remaining } = dataset;
  const { share } = session().me;
  const notes = [
    `${epsilon(spent.epsilon)} spent`,
    budget.delta > 0 && `δ ${delta(remaining.delta)} left of ${delta(budget.delta)}`,
    share && `your token may spend ${amount(share)} of it in all`,
  ];
  return h(
    "div",
    { class: "budget" },
    h(
      "p",
      {},
      h("strong", { class: "figure" }, epsilon(remaining.epsilon)),
      ` left of ${epsilon(budget.epsilon)}`,
    ),
    budgetBar(budget.epsilon, remaining.epsilon),
    hint(notes.filter(Boolean).join(" · ")),
  );
}
