// Two plans side by side: what each asked for and serves, and the items that were kept, added and dropped.

import { itemNoun } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { count, number } from "../lib/format.js";
import { labelsOf } from "../lib/items.js";
import { freeShare } from "../ui/mean.js";
import { moneySpent } from "../ui/money.js";
import { card, hint, legendKey, titleRow } from "../ui/page.js";

/**
 * @typedef {object} Plan
 * @property {import("../lib/contract.js").Json} request
 * @property {Partial<Wire.Preview> & {selected: string[]}} answer
 */

/**
 * @param {string} title
 * @param {Plan} plan
 * @param {Wire.Dataset} dataset
 */
function side(title, { request, answer }, dataset) {
  const { include = [], exclude = [] } = request;
  const asked = [
    answer.words?.goal,
    ...(answer.words?.limits ?? []),
    include.length > 0 && `${number(include.length)} pinned`,
    exclude.length > 0 && `${number(exclude.length)} banned`,
  ];
  const share = freeShare(answer);
  return h(
    "div",
    { class: "rule stack tight" },
    h("h3", {}, title),
    h(
      "p",
      {},
      share && h("strong", { class: "figure" }, share),
      share && " with ",
      count(answer.selected.length, itemNoun(dataset)),
    ),
    hint(asked.filter(Boolean).join(" · ")),
    moneySpent(answer.costs),
  );
}

/**
 * @param {import("../compose/drafts.js").Context} context
 * @param {Plan} earlier its mean is by the measure of `current`
 * @param {Plan} current
 * @param {HTMLElement} action
 */
export function comparison({ dataset, items }, earlier, current, action) {
  const [before, now] = [earlier, current].map((plan) => new Set(plan.answer.selected));
  /** @type {[string, string, string[]][]} */
  const groups = [
    ["chosen", "kept", [...now].filter((id) => before.has(id))],
    ["added", "added", [...now].filter((id) => !before.has(id))],
    ["dropped", "dropped", [...before].filter((id) => !now.has(id))],
  ];
  const lists = groups.map(([look, word, ids]) =>
    h(
      "div",
      { class: "stack tight" },
      h("h3", {}, legendKey(look, `${number(ids.length)} ${word}`)),
      h(
        "ul",
        { class: "names", "aria-label": word },
        labelsOf(items, ids).map((name) => h("li", {}, name)),
      ),
    ),
  );
  return card(
    null,
    titleRow("Two plans side by side", action),
    h(
      "div",
      { class: "halves" },
      side(earlier.request.label ?? "The plan set aside", earlier, dataset),
      side("This plan", current, dataset),
    ),
    freeShare(earlier.answer) && hint(`Both figures mean the same: “… ${current.answer.words?.mean}”.`),
    h("div", { class: "thirds" }, lists),
  );
}
