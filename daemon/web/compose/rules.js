// The rules that a choice can be held to, by the type of matroid that each is.

import { h } from "../lib/dom.js";
import { money } from "../lib/format.js";
import { fewValues, valuesOf } from "../lib/items.js";
import { Draft } from "../ui/draft.js";
import { fieldRow, inputOf } from "../ui/fields.js";
import { editButton } from "../ui/form.js";
import { amounts, folded, row } from "../ui/page.js";
import { itemPicker } from "./item-picker.js";

/**
 * @typedef {object} Rule
 * @property {string} title
 * @property {number} attributes how many the items need for it to be offered
 * @property {(items: Wire.GroundSet) => object} [start] the members of a new one
 * @property {(rule: Draft, items: Wire.GroundSet) => Child} fields
 */

const MOST_EXCEPTIONS = 24;
const MOST_LISTED_VALUES = 500;

/**
 * The attribute that a rule goes by, one limit for each of its values, and the values' own.
 * @param {Draft} rule
 * @param {Wire.GroundSet} items
 * @param {{key: string, label: string, choices: unknown[]}} attribute
 * @param {string} label
 * @param {boolean} [mayBeEmpty]
 */
function limitFields(rule, items, { key, label: question, choices }, label, mayBeEmpty) {
  const by = rule.select(key, question, { choices, onChange: () => rule.set("limits") });
  const values = new Set([
    ...fewValues(items, rule.get(key) ?? "", MOST_EXCEPTIONS),
    ...Object.keys(rule.body.limits ?? {}),
  ]);
  const general = rule.number("limit", label, {
    hint: mayBeEmpty ? "If empty, the file's own budgets:" : "",
  });
  const own = [...values].map((value) => rule.number(["limits", value], value));
  const details = folded("Give some values a limit of their own", fieldRow(own));
  const settle = () => (inputOf(general).required = !rule.body.limits && !mayBeEmpty);
  details.addEventListener("input", settle);
  details.open = Boolean(rule.body.limits);
  settle();
  return [fieldRow(by, general), own.length > 0 && details];
}

/** @type {Rule["fields"]} */
function moneyFields(rule, items) {
  const { attributes, budgets = [] } = items;
  const choices = [[undefined, "Everything together"], ...attributes.map((name) => [name, `Each ${name}`])];
  const hasOwn = budgets.length > 0 && !rule.body.per;
  const costs = {
    choices: attributes,
    ...(budgets.length > 0 ? { default: "cost" } : { prompt: "Choose…" }),
  };
  const own = amounts(budgets.map(({ value, limit }) => [value ?? "In all", money(limit)]));
  const showOwn = () => (own.hidden = !hasOwn || "limit" in rule.body);
  const per = { key: "per", label: "The limit is for", choices };
  const limits = limitFields(rule, items, per, "Spend at most", hasOwn);
  showOwn();
  return h(
    "div",
    { class: "stack", input: showOwn },
    fieldRow(rule.select("by", "The costs are in", costs)),
    limits,
    own,
  );
}

/** @type {Rule["fields"]} */
function groupFields(rule, items) {
  const attributes = Object.keys(rule.get("groups/0/where") ?? {});
  const way = new Draft({ by: attributes[0] });
  const onChange = () => {
    const { by } = way.body;
    rule.set("groups/0/items");
    rule.set("groups/0/where", by && { [by]: valuesOf(items, by, 2).find(Boolean) ?? " " });
  };
  const ways = [
    [undefined, "Items that I pick"],
    ...items.attributes.map((name) => [name, `Items by their ${name}`]),
  ];
  const values = attributes.map((name) => {
    const choices = fewValues(items, name, MOST_LISTED_VALUES);
    return (choices.length > 0 ? rule.select : rule.text)(["groups", 0, "where", name], name, {
      choices,
      required: true,
    });
  });
  return [
    fieldRow(
      way.select("by", "Group", { choices: ways, onChange }),
      values,
      rule.number("groups/0/limit", "Choose at most", { required: true }),
    ),
    attributes.length === 0 &&
      itemPicker(rule, "groups/0/items", "Items in the group", items, { required: true }),
  ];
}

/** @type {Rule["fields"]} */
function slotFields(rule, items) {
  /** @type {string[][]} */
  const slots = rule.body.slots;
  return [
    slots.map((_, at) => itemPicker(rule, ["slots", at], `Items that can fill slot ${at + 1}`, items, { required: at === 0 })),
    row(editButton("Add a slot", "Add a slot", () => slots.push([]))),
  ];
}

/** @type {Record<string, Rule>} */
export const RULES = {
  partition: {
    title: "A limit per attribute value",
    attributes: 1,
    start: (items) => ({
      by: items.attributes.find(
        (name) => name !== items.label && fewValues(items, name, MOST_EXCEPTIONS).length,
      ),
    }),
    fields: (rule, items) =>
      limitFields(
        rule,
        items,
        { key: "by", label: "For each value of", choices: items.attributes },
        "Choose at most",
      ),
  },
  knapsack: {
    title: "A limit on money",
    attributes: 1,
    start: ({ attributes }) => ({ by: attributes.find((name) => /^(cost|price)$/i.test(name)) }),
    fields: moneyFields,
  },
  spacing: {
    title: "Spacing",
    attributes: 0,
    fields: (rule) =>
      rule.number("distance", "At least this far apart", {
        hint: "In the unit of the goal's distances, or else in metres. Two that are kept may be closer.",
      }),
  },
  laminar: {
    title: "A limit on one group",
    attributes: 0,
    start: () => ({ groups: [{}] }),
    fields: groupFields,
  },
  graphic: {
    title: "Links with no cycle",
    attributes: 2,
    start: ({ attributes: [from, to] }) => ({ from, to }),
    fields: (rule, { attributes: choices }) =>
      fieldRow(
        rule.select("from", "One end of each link", { choices }),
        rule.select("to", "The other end", { choices }),
      ),
  },
  transversal: { title: "Slots to fill", attributes: 0, start: () => ({ slots: [[]] }), fields: slotFields },
};
