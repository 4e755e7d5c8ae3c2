// Two plans side by side: what each asked for and serves, and the items that were kept, added and dropped.

import { itemNoun } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { count, number } from "../lib/format.js";
import { labelsOf } from "../lib/items.js";
import { freeShare } from "../ui/mean.js";
import { moneySpent } from "../ui/money.js";
import { card, figureLine, hint, inset, legendKey, lineList, titleRow } from "../ui/page.js";

/**
 * @typedef {object} Plan
 * @property {Json} request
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
  const size = count(answer.selected.length, itemNoun(dataset));
  return inset(
    title,
    share ? figureLine(share, ` with ${size}`) : h("p", {}, size),
    hint(asked.filter(Boolean).join(" · ")),
    moneySpent(answer.costs),
  );
}

/**
 * @param {Context} context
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
      {},
      h("h3", {}, legendKey(look, `${number(ids.length)} ${word}`)),
      lineList(labelsOf(items, ids), word),
    ),
  );
  return card(
    titleRow("Two plans side by side", action),
    h(
      "div",
      { class: "halves" },
      side(earlier.request.label ?? "The plan set aside", earlier, dataset),
      side("This plan", current, dataset),
    ),
    freeShare(earlier.answer) && hint(`Both figures mean the same: “… ${current.answer.words?.mean}”.`),
    h("div", { class: "columns" }, lists),
  );
}
