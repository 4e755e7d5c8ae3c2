// The list of ground sets, and the page of one.

import { fill, h } from "../lib/dom.js";
import { count, number } from "../lib/format.js";
import { search } from "../lib/items.js";
import { allDatasets, groundSetItems, listPage } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { isOwner } from "../lib/session.js";
import { itemMap } from "../map/map.js";
import { fieldRow, labelled } from "../ui/fields.js";
import { itemTable } from "../ui/item-table.js";
import { card, emptyState, heading, hint, link } from "../ui/page.js";
import { table } from "../ui/table.js";

/** @type {import("../lib/router.js").View} */
export async function groundSetsView({ signal }) {
  const page = await listPage(["groundsets"], "ground_sets", { signal });
  const lead = "The public lists of candidates that jobs choose from.";
  if (page.rows.length === 0) {
    const text =
      "Upload a file with a row for each: sites with a latitude and longitude, or products with an id.";
    const add = link("Add a ground set", href(["new-ground-set"]), "button primary");
    return [heading("Ground sets", lead), emptyState("There are no candidates yet", text, add)];
  }
  const list = table(
    "Ground sets",
    [
      { title: "Name", cell: ({ name }) => link(name, href(["ground-sets", name])) },
      { title: "Items", cell: ({ items }) => number(items), numeric: true },
    ],
    page,
  );
  return [
    heading("Ground sets", lead, link("New ground set", href(["new-ground-set"]), "button")),
    card(null, list),
  ];
}

/** @type {import("../lib/router.js").View} */
export async function groundSetView({ name, signal }) {
  const [items, datasets] = await Promise.all([groundSetItems(name, signal), allDatasets(signal)]);
  const map = itemMap(items, signal);
  const filter = h("input", { type: "search", placeholder: "Name or id" });
  const found = h("div");
  const draw = () => {
    const elements = filter.value ? search(items, filter.value) : items.elements;
    fill(
      found,
      elements.length > 0
        ? itemTable({ ...items, elements }, { pointerTo: map?.pointerTo })
        : hint("No item matches."),
    );
  };
  filter.addEventListener("input", draw);
  draw();
  const next =
    datasets.length === 0 && isOwner()
      ? link("Next: declare a dataset", href(["new-dataset"]), "button primary")
      : link("New job", href(["new-job"], { ground_set: name }), "button primary");
  return [
    heading(name, `A ground set of ${count(items.elements.length, "item")}.`, next),
    map?.element,
    card("Items", fieldRow(labelled("Search", filter)), found),
  ];
}
