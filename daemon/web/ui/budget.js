// A private dataset's budget as a bar: what is spent, what a job would add, and what is left.

import { h } from "../lib/dom.js";
import { amount, delta, epsilon } from "../lib/format.js";
import { session } from "../lib/session.js";
import { hint } from "./page.js";

/**
 * The figures are in the text beside it, so a screen reader skips it.
 * @param {Wire.PrivateDataset} dataset
 * @param {number} charge an epsilon
 */
export function budgetBar({ budget, spent, remaining }, charge = 0) {
  /** @type {[string, number][]} */
  const parts = [
    ["left", remaining.epsilon - charge],
    ["charge", charge],
    ["spent", spent.epsilon],
  ];
  const segments = parts.flatMap(([look, size]) => {
    const segment = h("span", { class: look });
    segment.style.flexGrow = String((100 * size) / budget.epsilon);
    return size > 0 ? segment : [];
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
    budgetBar(dataset),
    hint(notes.filter(Boolean).join(" · ")),
  );
}
