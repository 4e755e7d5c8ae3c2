// A list of items with their attributes.

import { fill, h } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { attributeOf, labelOf, search } from "../lib/items.js";
import { labelled } from "./fields.js";
import { card, hint, spread } from "./page.js";
import { table } from "./table.js";

/** @typedef {import("./table.js").Cell} Cell */
/** @typedef {(id: string) => (() => void) | undefined} Pointer shows an item, if it is on the map */

/**
 * @param {string} id
 * @param {string[][] | undefined} phases
 * @param {Record<string, number> | undefined} loads
 * @param {boolean} areEstimates
 * @returns {Cell[]}
 */
export const planCells = (id, phases, loads, areEstimates) => [
  phases && ["Phase", String(phases.findIndex((ids) => ids.includes(id)) + 1 || ""), "numeric"],
  loads && [areEstimates ? "Rough load" : "Load", Object.hasOwn(loads, id) && number(loads[id]), "numeric"],
];

/**
 * @param {Wire.Items} items
 * @param {Wire.Element[] | import("./table.js").Page<Wire.Element>} rows
 * @param {Pointer | undefined} pointerTo
 * @param {(name: Cell, item: Wire.Element, index: number) => Cell[]} cellsOf those before the attributes
 */
export function itemTable(items, rows, pointerTo, cellsOf = (name) => [name]) {
  const titles = [
    ...(items.label ? ["id"] : []),
    ...items.attributes.filter((title) => title !== items.label && !title.startsWith("plan_")),
    ...(items.elements.some((item) => item.lat !== undefined) ? ["lat", "lon"] : []),
  ];
  return table("Items", rows, (item, index) => {
    const [text, click] = [labelOf(items, item), pointerTo?.(item.id)];
    const name = click
      ? h("button", { type: "button", class: "link", title: "Show on the map", click }, text)
      : text;
    return [
      ...cellsOf([items.label ?? "id", h("div", { class: "item-name" }, name)], item, index),
      ...titles.map((title) => /** @type {Cell} */ ([title, attributeOf(item, title)])),
    ];
  });
}

/**
 * A card in which the items are searched.
 * @param {Wire.Items} items
 * @param {(found: Wire.Element[]) => Child} tableOf
 * @param {string} [advice]
 */
export function itemsCard(items, tableOf, advice) {
  const list = h("div");
  const draw = () => {
    const found = filter.value.trim() ? search(items, filter.value) : items.elements;
    fill(list, tableOf(found) ?? hint("No item matches."));
  };
  const filter = h("input", { type: "search", placeholder: "Name or id", autocomplete: "off", input: draw });
  const top = spread(h("div", {}, h("h2", {}, "Items"), advice && hint(advice)), labelled("Search", filter));
  draw();
  return { element: card(top, list), draw };
}
