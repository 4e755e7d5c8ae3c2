// The list of ground sets, the page of one, and the page that stores one.

import { querySchema } from "../lib/contract.js";
import { bytes, count, number } from "../lib/format.js";
import { groundSetItems, named, stored } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { isOwner, mayReadPeople, mayRemove } from "../lib/session.js";
import { itemMap } from "../map/map.js";
import { confirmDeletion } from "../ui/dialog.js";
import { itemsCard, itemTable } from "../ui/item-table.js";
import { notice } from "../ui/notice.js";
import { button, card, emptyState, heading, link, narrow } from "../ui/page.js";
import { table } from "../ui/table.js";
import { namedUploader } from "../upload/named.js";

/** @type {View} */
export async function groundSetsView() {
  const list = table("Ground sets", stored.groundSets, (set) => [
    ["Name", link(set.name, href(["ground-sets", set.name]))],
    ["Items", number(set.items), "numeric"],
    ["Size", set.bytes !== undefined && bytes(set.bytes), "numeric"],
    ["By", set.by],
  ]);
  const add = link("Add a ground set", href(["new-ground-set"]), list ? "button" : "button primary");
  const text =
    "Upload a file with a row for each: sites with a latitude and longitude, or products with an id.";
  return [
    heading("Ground sets", "The public lists of candidates that jobs choose from.", list && add),
    list ? card(null, list) : emptyState("There are no candidates yet", text, add),
  ];
}

/** @param {string} name */
function deleteGroundSet(name) {
  const users = stored.datasets
    .filter((dataset) => dataset.ground_set === name)
    .map((dataset) => dataset.name);
  const loss = `It is the usual ground set of ${users.join(", ")}. Uploads will no longer be checked against it, until you name another or store this name again.`;
  confirmDeletion(["groundsets", name], {
    title: `Delete ${name}?`,
    content: [
      "Jobs that have ended keep their answers, but as bare ids, with no names and no map.",
      users.length > 0 && notice("warning", loss),
    ],
    verb: "Delete the ground set",
    after: ["ground-sets"],
  });
}

/** @type {View} */
export async function groundSetView({ name }) {
  const items = await groundSetItems(name);
  const map = itemMap(items);
  const query = { ground_set: name };
  const declare = (/** @type {string} */ text, look = "") =>
    isOwner() && link(text, href(["new-dataset"], query), `button ${look}`);
  const actions = [
    mayRemove(named(stored.groundSets, name)?.by) && button("Delete", () => deleteGroundSet(name), "danger"),
    stored.datasets.length === 0
      ? declare("Next: declare a dataset", "primary")
      : [
          declare("New dataset for it"),
          mayReadPeople() && link("New job", href(["new-job"], query), "button"),
          link("Explore", href(["explore"], query), "button primary"),
        ],
  ];
  return [
    heading(name, `A ground set of ${count(items.elements.length, "item")}.`, actions),
    map?.element,
    itemsCard(items, (found) => itemTable(items, found, map?.pointerTo)).element,
  ];
}

/** @type {View} */
export async function newGroundSetView() {
  const upload = namedUploader("groundsets", "ground-sets", "stations", {
    schema: querySchema("put", "/v1/groundsets/{name}"),
    columns: ["id", "lat", "lon", "point", "coordinates"],
    judge: (/** @type {Wire.GroundSetStored} */ { items }) => ({
      title: `${count(items, "item")} read`,
      findings: notice("info", "Every analyst can read a ground set, and it cannot be changed."),
      verb: `Store ${count(items, "item")}`,
    }),
  });
  const lead =
    "The candidates to choose from, one to a row. The file is public, so keep private data out of it.";
  return narrow(heading("New ground set", lead), upload);
}
