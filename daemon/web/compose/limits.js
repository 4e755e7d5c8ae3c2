// The part of the form that says which choices are allowed.

import { schemaNamed } from "../lib/contract.js";
import { idsOf } from "../lib/items.js";
import { Draft } from "../ui/draft.js";
import { editButton, onEdit } from "../ui/form.js";
import { card, folded, hint, removable, row, stack, tightStack } from "../ui/page.js";
import { sizeFields } from "./growing.js";
import { itemPicker } from "./item-picker.js";
import { limitsOf, matroidOf } from "./matroid.js";
import { RULES } from "./rules.js";

/**
 * @param {Context} context
 * @param {(buttons: HTMLElement) => HTMLElement} offer lays out the buttons that add a rule
 * @param {{rank: number, stops: number[]}} [slider] for the number of items, and where it starts
 */
export function limitFields(context, offer, slider) {
  const { draft, items } = context;
  // Items are pinned and banned one by one.
  ["include", "exclude"].forEach((list) => draft.set(list, idsOf(items, draft.body[list] ?? [])));
  const first = items.budgets?.length ? { type: "knapsack" } : { type: "uniform", rank: slider?.rank };
  const limits = limitsOf(draft.body.matroid ?? first);
  const { rules } = limits;

  /** @param {Json} rule */
  const box = (rule) => {
    const { title, fields } = RULES[rule.type];
    const remove = editButton("Remove", `Remove the rule: ${title}`, () =>
      rules.splice(rules.indexOf(rule), 1),
    );
    return removable(title, remove, fields(new Draft(rule, schemaNamed("Matroid")), items));
  };
  const buttons = Object.entries(RULES).map(
    ([type, { title, attributes, start }]) =>
      items.attributes.length >= attributes &&
      editButton(`+ ${title}`, `Add a rule: ${title}`, () => rules.push({ type, ...start?.(items) })),
  );
  const element = stack(sizeFields(context, limits, slider?.stops), rules.map(box), offer(row(buttons)));
  const take = () => draft.set("matroid", matroidOf(limits, items));
  onEdit(element, take);
  take();
  return element;
}

/** @param {Context} context */
export function limitsSection(context) {
  const { draft, items } = context;
  const element = limitFields(context, (buttons) =>
    tightStack(hint("Add a rule, such as at most 4 per borough:"), buttons),
  );
  const lists = folded(
    "Include or exclude particular items",
    itemPicker(draft, "include", "Already chosen", items, {
      hint: "They are in the answer, and count towards the limits.",
    }),
    itemPicker(draft, "exclude", "Never choose", items),
  );
  lists.open = Boolean(draft.body.include ?? draft.body.exclude);
  return card("Limits", element, lists);
}
