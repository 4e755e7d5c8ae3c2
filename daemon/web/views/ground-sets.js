// The list of ground sets, and the page of one.

import { call } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { bytes, count, number } from "../lib/format.js";
import { search } from "../lib/items.js";
import { allDatasets, allGroundSets, groundSetItems, listPage, named } from "../lib/lists.js";
import { forgetAll } from "../lib/memory.js";
import { go, href } from "../lib/router.js";
import { isOwner, mayReadPeople, mayRemove } from "../lib/session.js";
import { itemMap } from "../map/map.js";
import { confirmAction } from "../ui/dialog.js";
import { fieldRow, labelled } from "../ui/fields.js";
import { itemTable } from "../ui/item-table.js";
import { notice } from "../ui/notice.js";
import { button, card, emptyState, heading, hint, link } from "../ui/page.js";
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
      { title: "Items", cell: ({ items }) => number(items), look: "numeric" },
      { title: "Size", cell: (set) => set.bytes !== undefined && bytes(set.bytes), look: "numeric" },
      { title: "By", cell: (set) => set.by },
    ],
    page,
  );
  return [
    heading("Ground sets", lead, link("New ground set", href(["new-ground-set"]), "button")),
    card(null, list),
  ];
}

/**
 * @param {string} name
 * @param {Wire.Dataset[]} datasets
 */
function deleteGroundSet(name, datasets) {
  const users = datasets.filter((dataset) => dataset.ground_set === name).map((dataset) => dataset.name);
  const loss = `It is the usual ground set of ${users.join(", ")}. Uploads will no longer be checked against it, until you name another or store this name again.`;
  confirmAction({
    title: `Delete ${name}?`,
    content: [
      h("p", {}, "Jobs that have ended keep their answers, but as bare ids, with no names and no map."),
      users.length > 0 && notice("warning", loss),
    ],
    verb: "Delete the ground set",
    danger: true,
    action: async () => {
      await call("DELETE", ["groundsets", name]);
      forgetAll("draft:");
      go(["ground-sets"]);
    },
  });
}

/** @type {import("../lib/router.js").View} */
export async function groundSetView({ name, signal }) {
  const [items, datasets, groundSets] = await Promise.all([
    groundSetItems(name, signal),
    allDatasets(signal),
    allGroundSets(signal),
  ]);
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
  const query = { ground_set: name };
  const declare = (/** @type {string} */ text, look = "") =>
    isOwner() && link(text, href(["new-dataset"], query), `button ${look}`);
  const actions = [
    mayRemove(named(groundSets, name)?.by) &&
      button("Delete", () => deleteGroundSet(name, datasets), "danger"),
    ...(datasets.length === 0
      ? [declare("Next: declare a dataset", "primary")]
      : [
          declare("New dataset for it"),
          mayReadPeople() && link("New job", href(["new-job"], query), "button"),
          link("Explore", href(["explore"], query), "button primary"),
        ]),
  ];
  return [
    heading(name, `A ground set of ${count(items.elements.length, "item")}.`, actions),
    map?.element,
    card("Items", fieldRow(labelled("Search", filter)), found),
  ];
}
