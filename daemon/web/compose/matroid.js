// A matroid as a form shows it: the number of items, and a list of rules that all hold.

import { idsOf } from "../lib/items.js";

/**
 * Each rule is a matroid with no number of items, or one group of one.
 * @typedef {{rank?: number, add?: number, close?: number, rules: Json[]}} Limits
 */

/**
 * @param {Json} matroid
 * @returns {Limits}
 */
export function limitsOf({ rank, add, close, ...rule }) {
  if (rule.type === "intersection") {
    /** @type {Limits[]} */
    const parts = rule.of.map(limitsOf);
    const least = (/** @type {"rank" | "add" | "close"} */ key) =>
      parts.flatMap((part) => part[key] ?? []).sort((a, b) => a - b)[0];
    return {
      rank: least("rank"),
      add: least("add"),
      close: least("close"),
      rules: parts.flatMap((part) => part.rules),
    };
  }
  const groups = rule.groups?.map((/** @type {Json} */ group) => ({ ...rule, groups: [group] }));
  return { rank, add, close, rules: rule.type === "uniform" ? [] : (groups ?? [rule]) };
}

/**
 * Whether any two groups are disjoint or nested.
 * @param {Json[]} groups
 * @param {Wire.Items} items
 */
function isLaminar(groups, items) {
  const sets = groups.map((group) => new Set(idsOf(items, group.items ?? group)));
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
export function matroidOf({ rank, add, close, rules }, items) {
  if (add || close) {
    const others = rank || rules.length > 0 ? [matroidOf({ rank, rules }, items)] : [];
    const growth = { type: "uniform", add, close };
    return others.length > 0 ? { type: "intersection", of: [growth, ...others] } : growth;
  }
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

/**
 * Items that were only pinned need not exist today, so they are nothing to compare with.
 * @param {Wire.Job} job
 */
export function changesOf({ changes, include, matroid }) {
  const isPinned = include && !limitsOf(matroid ?? {}).add && changes?.closed.length === 0;
  return isPinned ? undefined : changes;
}
