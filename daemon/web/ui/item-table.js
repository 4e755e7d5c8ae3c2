// A list of items with their attributes.

import { h } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { attributeOf, labelOf } from "../lib/items.js";
import { inPages, table } from "./table.js";

/** @typedef {(id: string) => (() => void) | undefined} Pointer shows an item, if it is on the map */

/** @typedef {import("./table.js").Column<Wire.Element>} Column */

/**
 * @param {Wire.Items} items
 * @param {Pointer | undefined} pointerTo
 * @returns {Column}
 */
export function nameColumn(items, pointerTo) {
  /** @param {Wire.Element} item */
  const cell = (item) => {
    const text = labelOf(items, item);
    const click = pointerTo?.(item.id);
    const name = click
      ? h("button", { type: "button", class: "link", title: "Show on the map", click }, text)
      : text;
    return h("div", { class: "item-name" }, name);
  };
  return { title: items.label ?? "id", cell };
}

/**
 * @param {Wire.Items} items
 * @returns {Column[]}
 */
export function attributeColumns(items) {
  const titles = [
    ...(items.label ? ["id"] : []),
    ...items.attributes.filter((title) => title !== items.label && !title.startsWith("plan_")),
    ...(items.elements.some((item) => item.lat !== undefined) ? ["lat", "lon"] : []),
  ];
  return titles.map((title) => ({ title, cell: (item) => attributeOf(item, title) }));
}

/**
 * @param {string[][] | undefined} phases
 * @param {Record<string, number> | undefined} loads
 * @param {boolean} areEstimates
 * @returns {Column[]}
 */
export function planColumns(phases, loads, areEstimates) {
  /** @type {Column} */
  const phase = {
    title: "Phase",
    cell: ({ id }) => String(Number(phases?.findIndex((ids) => ids.includes(id))) + 1 || ""),
    look: "numeric",
  };
  /** @type {Column} */
  const load = {
    title: areEstimates ? "Rough load" : "Load",
    cell: ({ id }) => loads && Object.hasOwn(loads, id) && number(loads[id]),
    look: "numeric",
  };
  return [...(phases ? [phase] : []), ...(loads ? [load] : [])];
}

/**
 * @param {Wire.Items} items
 * @param {object} options
 * @param {Pointer | undefined} options.pointerTo
 * @param {boolean} [options.numbered] as the map's pins are
 * @param {Column[]} [options.more]
 */
export function itemTable(items, { pointerTo, numbered = false, more = [] }) {
  const columns = [nameColumn(items, pointerTo), ...more, ...attributeColumns(items)];
  if (numbered) {
    columns.unshift({ title: "#", cell: (_, index) => String(index + 1), look: "numeric" });
  }
  return table("Items", columns, inPages(items.elements));
}
