// A list of items with their attributes.

import { h } from "../lib/dom.js";
import { attributeOf, labelOf } from "../lib/items.js";
import { inPages, table } from "./table.js";

/** @typedef {(id: string) => (() => void) | undefined} Pointer shows an item, if it is on the map */

/**
 * @param {Wire.Items} items
 * @param {object} options
 * @param {Pointer | undefined} options.pointerTo
 * @param {boolean} [options.numbered] as the map's pins are
 */
export function itemTable(items, { pointerTo, numbered = false }) {
  /** @param {Wire.Item} item */
  const name = (item) => {
    const text = labelOf(items, item);
    const click = pointerTo?.(item.id);
    return click
      ? h("button", { type: "button", class: "link", title: "Show on the map", click }, text)
      : text;
  };
  const others = [
    ...(items.label ? ["id"] : []),
    ...items.attributes.filter((title) => title !== items.label),
  ];
  const place = items.elements.some((item) => item.lat !== undefined) ? ["lat", "lon"] : [];

  /** @type {import("./table.js").Column<Wire.Item>[]} */
  const columns = [
    { title: items.label ?? "id", cell: name },
    ...[...others, ...place].map((title) => ({
      title,
      cell: (/** @type {Wire.Item} */ item) => attributeOf(item, title),
    })),
  ];
  if (numbered) {
    columns.unshift({ title: "#", cell: (_, index) => String(index + 1), numeric: true });
  }
  return table("Items", columns, inPages(items.elements));
}
