// The list in which items are pinned and banned. It serves the keyboard, and items that have no place.

import { fill, h } from "../lib/dom.js";
import { labelOf, search } from "../lib/items.js";
import { labelled } from "../ui/fields.js";
import { attributeColumns, nameColumn, planColumns } from "../ui/item-table.js";
import { card, hint, row, smallButton } from "../ui/page.js";
import { inPages, table } from "../ui/table.js";
import { LISTS, marked } from "./marking.js";

const OTHERS_SHOWN = 5;
const MOST_SHOWN = 100;

/**
 * @param {import("../compose/drafts.js").Context} context
 * @param {(list: import("./marking.js").List, id: string) => void} toggle
 * @param {import("../ui/item-table.js").Pointer | undefined} pointerTo
 */
export function itemBoard({ draft, items }, toggle, pointerTo) {
  const filter = h("input", { type: "search", placeholder: "Name or id", autocomplete: "off" });
  const list = h("div");
  /** @type {Map<string, number>} */
  let numbers = new Map();
  /** @type {import("../ui/table.js").Column<Wire.Element>[]} */
  let planned = [];

  /** @param {Wire.Element} item */
  const buttons = (item) =>
    row(
      LISTS.map(([name, verb]) => {
        const control = smallButton(verb, `${verb} ${labelOf(items, item)}`, () => toggle(name, item.id));
        control.ariaPressed = String(marked(draft, name).includes(item.id));
        control.dataset.key = `${name} ${item.id}`;
        control.classList.add(name);
        return control;
      }),
    );

  const draw = () => {
    const focused = list.contains(document.activeElement) && document.activeElement?.getAttribute("data-key");
    const marks = new Set(LISTS.flatMap(([name]) => marked(draft, name)));
    const found = filter.value.trim() ? search(items, filter.value) : items.elements;
    const first = [
      ...found
        .filter(({ id }) => numbers.has(id))
        .sort((a, b) => Number(numbers.get(a.id)) - Number(numbers.get(b.id))),
      ...found.filter(({ id }) => !numbers.has(id) && marks.has(id)),
    ];
    const rows = [...first, ...found.filter(({ id }) => !numbers.has(id) && !marks.has(id))];
    /** @type {import("../ui/table.js").Column<Wire.Element>[]} */
    const columns = [
      {
        title: "Chosen",
        cell: ({ id }) => numbers.has(id) && h("span", { class: "number" }, String(numbers.get(id))),
      },
      nameColumn(items, pointerTo),
      ...planned,
      { title: "Pin or ban", cell: buttons },
      ...attributeColumns(items),
    ];
    const page = inPages(rows, 0, Math.min(MOST_SHOWN, first.length + OTHERS_SHOWN));
    fill(list, rows.length > 0 ? table("Items", columns, page) : hint("No item matches."));
    if (focused) {
      const same = [...list.querySelectorAll("button")].find((control) => control.dataset.key === focused);
      (same ?? filter).focus({ preventScroll: true });
    }
  };
  filter.addEventListener("input", draw);
  const top = h(
    "div",
    { class: "row spread" },
    h("div", {}, h("h2", {}, "Items"), hint("A pinned item is in every plan, and a banned one in none.")),
    labelled("Search", filter),
  );
  return {
    element: card(null, top, list),
    /** @type {(selected: string[], phases?: string[][], loads?: Record<string, number>) => void} */
    show(selected, phases, loads) {
      planned = planColumns(phases, loads, true);
      numbers = new Map(selected.map((id, index) => [id, index + 1]));
      draw();
    },
  };
}
