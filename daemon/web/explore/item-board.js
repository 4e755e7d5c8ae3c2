// The list in which items are pinned and banned. It serves the keyboard, and items that have no place.

import { h } from "../lib/dom.js";
import { labelOf } from "../lib/items.js";
import { inputOf } from "../ui/fields.js";
import { itemsCard, itemTable, planCells } from "../ui/item-table.js";
import { row, smallButton } from "../ui/page.js";
import { inPages } from "../ui/table.js";
import { LISTS, marked } from "./marking.js";

const OTHERS_SHOWN = 5;
const MOST_SHOWN = 100;

/**
 * @param {Context} context
 * @param {(list: import("./marking.js").List, id: string) => void} toggle
 * @param {import("../ui/item-table.js").Pointer | undefined} pointerTo
 */
export function itemBoard({ draft, items }, toggle, pointerTo) {
  /** @type {Partial<Wire.Preview>} */
  let plan = {};

  /** @param {Wire.Element} item */
  const buttons = (item) =>
    LISTS.map(([name, verb]) => {
      const control = smallButton(verb, `${verb} ${labelOf(items, item)}`, () => toggle(name, item.id));
      control.ariaPressed = String(marked(draft, name).includes(item.id));
      control.value = `${name} ${item.id}`;
      control.classList.add(name);
      return control;
    });

  /** @param {Wire.Element[]} found the chosen come first, and then the marked */
  const tableOf = (found) => {
    const { selected = [], phases, estimated_loads: loads } = plan;
    const first = new Set([...selected, ...LISTS.flatMap(([name]) => marked(draft, name))]);
    const order = [...first];
    const top = found
      .filter(({ id }) => first.has(id))
      .sort((a, b) => order.indexOf(a.id) - order.indexOf(b.id));
    const rows = [...top, ...found.filter(({ id }) => !first.has(id))];
    const page = inPages(rows, Math.min(MOST_SHOWN, top.length + OTHERS_SHOWN));
    return itemTable(items, page, pointerTo, (name, item) => [
      [
        "Chosen",
        selected.includes(item.id) && h("span", { class: "number" }, String(order.indexOf(item.id) + 1)),
      ],
      name,
      ...planCells(item.id, phases, loads, true),
      ["Pin or ban", row(buttons(item)), "actions"],
    ]);
  };
  const { element, draw } = itemsCard(
    items,
    tableOf,
    "A pinned item is in every plan, and a banned one in none.",
  );

  /** @param {Partial<Wire.Preview>} answer */
  const show = (answer) => {
    const focused = element.querySelector("button[value]:focus")?.getAttribute("value");
    plan = answer;
    draw();
    if (focused) {
      const same = [...element.querySelectorAll("button")].find(({ value }) => value === focused);
      (same ?? inputOf(element)).focus({ preventScroll: true });
    }
  };
  return { element, show };
}
