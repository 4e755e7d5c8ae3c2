// A matroid as a form shows it: the number of items, and a list of rules that all hold.

import { attributeOf } from "../lib/items.js";

/** @typedef {import("../lib/contract.js").Json} Json */
/** @typedef {{rank?: number, rules: Json[]}} Limits each rule is a matroid with no rank, or one group of one */

/**
 * @param {Json} matroid
 * @returns {Limits}
 */
export function limitsOf({ rank, ...rule }) {
  if (rule.type === "intersection") {
    /** @type {Limits[]} */
    const parts = rule.of.map(limitsOf);
    const ranks = parts.flatMap((part) => part.rank ?? []).sort((a, b) => a - b);
    return { rank: ranks[0], rules: parts.flatMap((part) => part.rules) };
  }
  const groups = rule.groups?.map((/** @type {Json} */ group) => ({ ...rule, groups: [group] }));
  return { rank, rules: rule.type === "uniform" ? [] : (groups ?? [rule]) };
}

/**
 * Whether any two groups are disjoint or nested.
 * @param {Json[]} groups
 * @param {Wire.Items} items
 */
function isLaminar(groups, { elements }) {
  const sets = groups.map(({ items: ids, where = {} }) => {
    const fits = (/** @type {Wire.Element} */ item) =>
      Object.entries(where).every(([name, value]) => attributeOf(item, name) === String(value));
    return new Set(ids?.map(String) ?? elements.filter(fits).map((item) => item.id));
  });
  return sets.every((a) =>
    sets.every((b) => [0, a.size, b.size].includes([...a].filter((id) => b.has(id)).length)),
  );
}

/**
 * One matroid where one will do, since an intersection rules out the algorithms that round.
 * @param {Limits} limits
 * @param {Wire.Items} items
 * @returns {Json}
 */
export function matroidOf({ rank, rules }, items) {
  const groups = rules.flatMap((rule) => rule.groups ?? []);
  if (rules.length === 0) {
    return { type: "uniform", rank };
  }
  if (groups.length === rules.length && isLaminar(groups, items)) {
    return { type: "laminar", groups, rank };
  }
  if (rules.length === 1 && (rules[0].type === "partition" || rank === undefined)) {
    return { ...rules[0], rank };
  }
  return { type: "intersection", of: rank === undefined ? rules : [{ type: "uniform", rank }, ...rules] };
}
