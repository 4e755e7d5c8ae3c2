// A list of items with their attributes.

import { h } from "../lib/dom.js";
import { attributeOf, labelOf } from "../lib/items.js";
import { inPages, table } from "./table.js";

/**
 * @param {Wire.Items} items
 * @param {object} options
 * @param {((id: string) => void) | undefined} options.show points an item out on the map
 * @param {boolean} [options.numbered] as the map's pins are
 */
export function itemTable(items, { show, numbered = false }) {
  /** @param {Wire.Item} item */
  const name = (item) => {
    const text = labelOf(items, item);
    const click = () => show?.(item.id);
    const placed = show && (item.lat !== undefined || item.coordinates !== undefined);
    return placed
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
