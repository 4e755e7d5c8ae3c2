// A list of items with their attributes.

import { h } from "../lib/dom.js";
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
    ...items.attributes.filter((title) => title !== items.label),
    ...(items.elements.some((item) => item.lat !== undefined) ? ["lat", "lon"] : []),
  ];
  return titles.map((title) => ({ title, cell: (item) => attributeOf(item, title) }));
}

/**
 * @param {Wire.Items} items
 * @param {object} options
 * @param {Pointer | undefined} options.pointerTo
 * @param {boolean} [options.numbered] as the map's pins are
 */
export function itemTable(items, { pointerTo, numbered = false }) {
  const columns = [nameColumn(items, pointerTo), ...attributeColumns(items)];
  if (numbered) {
    columns.unshift({ title: "#", cell: (_, index) => String(index + 1), look: "numeric" });
  }
  return table("Items", columns, inPages(items.elements));
}
