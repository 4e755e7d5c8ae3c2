// The rules that a choice can be held to: the fields of each, and the matroid that it stands for.

import { h } from "../lib/dom.js";
import { money } from "../lib/format.js";
import { attributeOf, valuesOf } from "../lib/items.js";
import { fieldRow, numberField, numberOf, selectField, textField } from "../ui/fields.js";
import { folded, row, smallButton } from "../ui/page.js";
import { itemPicker } from "./item-picker.js";

/** @typedef {import("./draft.js").Rule} Rule */

/**
 * @typedef {object} RuleType
 * @property {string} title
 * @property {(items: Wire.Items) => boolean} suits whether it is offered for this ground set
 * @property {(rule: Rule, items: Wire.Items, redraw: () => void) => import("../lib/dom.js").Child} fields
 * @property {(rule: Rule, items: Wire.Items) => Wire.Matroid} matroid
 */

const MOST_EXCEPTIONS = 24;
const MOST_LISTED_VALUES = 500;
const LIMIT = { whole: true, zero: true };

/**
 * Where a rule keeps the limit that one value of an attribute has to itself.
 * @param {string} attribute
 * @param {string} value
 */
export const limitKey = (attribute, value) => JSON.stringify([attribute, value]);

/**
 * @param {Wire.Items} items
 * @param {string} attribute
 */
const hasFewValues = (items, attribute) =>
  valuesOf(items, attribute, MOST_EXCEPTIONS + 1).length <= MOST_EXCEPTIONS;

/**
 * The values that are offered a limit of their own: all if they are few, else those that have one.
 * @param {Rule} rule
 * @param {Wire.Items} items
 */
function exceptions({ values }, items) {
  const { by = "" } = values;
  const few = hasFewValues(items, by);
  return valuesOf(items, by, Infinity)
    .filter((value) => value && (few || values[limitKey(by, value)]))
    .sort()
    .map((value) => ({ value, key: limitKey(by, value) }));
}

/**
 * One limit for every value of the rule's attribute, and the values' own.
 * @param {Rule} rule
 * @param {Wire.Items} items
 * @param {HTMLElement} by the field that chooses the attribute
 * @param {string} label
 * @param {{whole?: boolean, zero: boolean}} form of a limit
 */
function limitFields(rule, items, by, label, form) {
  const { values } = rule;
  const own = exceptions(rule, items);
  const general = numberField(values, "limit", label, form);
  const details = folded(
    "Give some values a limit of their own",
    fieldRow(own.map(({ value, key }) => numberField(values, key, value, form))),
  );
  const input = /** @type {HTMLInputElement} */ (general.querySelector("input"));
  const settle = () => (input.required = !own.some(({ key }) => values[key]));
  details.addEventListener("input", settle);
  details.open = !settle();
  return [fieldRow(by, general), own.length > 0 && details];
}

/**
 * @param {Rule} rule
 * @param {Wire.Items} items
 */
function limitsOf(rule, items) {
  const { values } = rule;
  const own = exceptions(rule, items).flatMap(({ value, key }) =>
    values[key] ? [[value, Number(values[key])]] : [],
  );
  return { limit: numberOf(values.limit), limits: own.length > 0 ? Object.fromEntries(own) : undefined };
}

/** @type {RuleType} */
const PER_VALUE = {
  title: "A limit per attribute value",
  suits: ({ attributes }) => attributes.length > 0,
  fields(rule, items, redraw) {
    const { values } = rule;
    values.by ??= items.attributes.find((name) => name !== items.label && hasFewValues(items, name));
    const by = selectField(values, "by", "For each value of", items.attributes, { onChange: redraw });
    return limitFields(rule, items, by, "Choose at most", LIMIT);
  },
  matroid: (rule, items) => ({ type: "partition", by: rule.values.by ?? "", ...limitsOf(rule, items) }),
};

/** @type {RuleType} */
const MONEY = {
  title: "A limit on money",
  suits: ({ attributes }) => attributes.length > 0,
  fields(rule, items, redraw) {
    const { values } = rule;
    values.cost ??= items.attributes.find((name) => /^(cost|price)$/i.test(name));
    const cost = selectField(values, "cost", "The costs are in", items.attributes, { prompt: "Choose…" });
    /** @type {[string, string][]} */
    const scopes = items.attributes.map((name) => [name, `Each ${name}`]);
    const by = selectField(values, "by", "The limit is for", [["", "Everything together"], ...scopes], {
      onChange: redraw,
    });
    return [fieldRow(cost), ...limitFields(rule, items, by, "Spend at most", { zero: true })];
  },
  matroid(rule, items) {
    const { cost, by } = rule.values;
    return { type: "knapsack", by: cost, per: by || undefined, ...limitsOf(rule, items) };
  },
};

/** @type {RuleType} */
const FILE_BUDGETS = {
  title: "The file's own budgets",
  suits: ({ budgets }) => Boolean(budgets?.length),
  fields(_, { budgets = [] }) {
    const lines = budgets.map(({ value, limit }) =>
      h("div", {}, h("dt", {}, value ?? "In all"), h("dd", {}, money(limit))),
    );
    return h("dl", { class: "amounts" }, lines);
  },
  matroid: () => ({ type: "knapsack" }),
};

/** @type {RuleType} */
const GROUP = {
  title: "A limit on one group",
  suits: () => true,
  fields({ values, lists }, items, redraw) {
    const ways = items.attributes.map(
      (name) => /** @type {[string, string]} */ ([name, `Items by their ${name}`]),
    );
    const way = selectField(values, "by", "Group", [["", "Items that I pick"], ...ways], {
      onChange: redraw,
    });
    const limit = numberField(values, "limit", "Choose at most", { ...LIMIT, required: true });
    if (!values.by) {
      return [fieldRow(way, limit), itemPicker(items, (lists[0] ??= []), "Items in the group")];
    }
    const choices = valuesOf(items, values.by, MOST_LISTED_VALUES + 1)
      .filter(Boolean)
      .sort();
    const value =
      choices.length < MOST_LISTED_VALUES
        ? selectField(values, "value", values.by, choices)
        : textField(values, "value", values.by, { required: true });
    return fieldRow(way, value, limit);
  },
  matroid({ values, lists }) {
    const members = values.by ? { where: { [values.by]: values.value ?? "" } } : { items: lists[0] };
    return { type: "laminar", groups: [{ ...members, limit: numberOf(values.limit) }] };
  },
};

/** @type {RuleType} */
const NO_CYCLES = {
  title: "Links with no cycle",
  suits: ({ attributes }) => attributes.length > 1,
  fields({ values }, items) {
    values.to ??= items.attributes[1];
    return fieldRow(
      selectField(values, "from", "One end of each link", items.attributes),
      selectField(values, "to", "The other end", items.attributes),
    );
  },
  matroid: ({ values }) => ({ type: "graphic", from: values.from ?? "", to: values.to ?? "" }),
};

/** @type {RuleType} */
const SLOTS = {
  title: "Slots to fill",
  suits: () => true,
  fields({ lists }, items, redraw) {
    lists[0] ??= [];
    const add = () => {
      lists.push([]);
      redraw();
    };
    const pickers = lists.map((ids, index) =>
      itemPicker(items, ids, `Items that can fill slot ${index + 1}`),
    );
    return [...pickers, row(smallButton("Add a slot", "Add a slot", add))];
  },
  matroid: ({ lists }) => ({ type: "transversal", slots: lists.filter((ids) => ids.length > 0) }),
};

/** @type {Record<string, RuleType>} */
export const RULES = {
  partition: PER_VALUE,
  knapsack: MONEY,
  budgets: FILE_BUDGETS,
  laminar: GROUP,
  graphic: NO_CYCLES,
  transversal: SLOTS,
};

/**
 * @param {Wire.Group} group
 * @param {Wire.Items} items
 */
export function membersOf({ items: ids, where = {} }, items) {
  const wanted = Object.entries(where);
  const fits = (/** @type {Wire.Item} */ item) =>
    wanted.every(([name, value]) => attributeOf(item, name) === value);
  return new Set(ids ?? items.elements.filter(fits).map((item) => item.id));
}
