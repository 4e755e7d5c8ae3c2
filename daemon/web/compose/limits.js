// The part of the form that says which choices are allowed.

import { nounFor } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { fieldRow, numberField, numberOf } from "../ui/fields.js";
import { redrawn } from "../ui/form.js";
import { card, folded, hint, row, smallButton } from "../ui/page.js";
import { itemPicker } from "./item-picker.js";
import { membersOf, RULES } from "./rules.js";

/** @typedef {import("./draft.js").Context} Context */

/**
 * @param {Context} context
 * @param {import("./draft.js").Rule} rule
 * @param {() => void} redraw
 */
function ruleBox({ draft, items }, rule, redraw) {
  const { title, fields } = RULES[rule.type];
  const remove = smallButton("Remove", `Remove the rule: ${title}`, () => {
    draft.rules.splice(draft.rules.indexOf(rule), 1);
    redraw();
  });
  const top = h("div", { class: "row spread" }, h("h3", {}, title), remove);
  return h(
    "div",
    { class: "rule stack", role: "group", "aria-label": title },
    top,
    fields(rule, items, redraw),
  );
}

/**
 * @param {Context} context
 * @param {() => void} redraw
 */
function ruleButtons({ draft, items }, redraw) {
  const possible = Object.entries(RULES).filter(([, { suits }]) => suits(items));
  const buttons = possible.map(([type, { title }]) =>
    smallButton(`+ ${title}`, `Add a rule: ${title}`, () => {
      draft.rules.push({ type, values: {}, lists: [] });
      redraw();
    }),
  );
  return row(buttons);
}

/**
 * @param {Context} context
 * @param {typeof numberField} rankField makes the field for the number of items
 * @param {(buttons: HTMLElement) => HTMLElement} offer lays out the buttons that add a rule
 */
export function limitFields(context, rankField, offer) {
  const { draft, dataset } = context;
  return redrawn((redraw) => {
    const required = draft.rules.length === 0;
    const help = required ? undefined : "If empty, as many as the rules allow.";
    const label = `How many ${nounFor(dataset)}s`;
    return [
      fieldRow(rankField(draft.values, "rank", label, { whole: true, required, hint: help })),
      ...draft.rules.map((rule) => ruleBox(context, rule, redraw)),
      offer(ruleButtons(context, redraw)),
    ];
  });
}

/** @param {Context} context */
export function limitsSection(context) {
  const { draft, items } = context;
  const { element } = limitFields(context, numberField, (buttons) =>
    h("div", { class: "field" }, hint("Add a rule, such as at most 4 per borough:"), buttons),
  );
  const lists = folded(
    "Include or exclude particular items",
    itemPicker(
      items,
      draft.include,
      "Already chosen",
      "They are in the answer, and count towards the limits.",
    ),
    itemPicker(items, draft.exclude, "Never choose"),
  );
  lists.open = draft.include.length + draft.exclude.length > 0;
  return card("Limits", element, lists);
}

/**
 * Whether any two groups are disjoint or nested.
 * @param {Wire.Group[]} groups
 * @param {Wire.Items} items
 */
function isLaminar(groups, items) {
  const sets = groups.map((group) => membersOf(group, items));
  return sets.every((a) =>
    sets.every((b) => [0, a.size, b.size].includes([...a].filter((id) => b.has(id)).length)),
  );
}

/**
 * One matroid where one will do, since an intersection rules out the algorithms that round.
 * @param {Context} context
 * @returns {Wire.Matroid}
 */
export function matroidOf({ draft, items }) {
  const rank = numberOf(draft.values.rank);
  const parts = draft.rules.map((rule) => RULES[rule.type].matroid(rule, items));
  const groups = parts.flatMap((part) => (part.type === "laminar" ? part.groups : []));
  if (parts.length === 0) {
    return { type: "uniform", rank };
  }
  if (groups.length === parts.length && isLaminar(groups, items)) {
    return { type: "laminar", groups, rank };
  }
  if (parts.length === 1 && (parts[0].type === "partition" || rank === undefined)) {
    return { ...parts[0], rank };
  }
  return { type: "intersection", of: rank === undefined ? parts : [{ type: "uniform", rank }, ...parts] };
}
