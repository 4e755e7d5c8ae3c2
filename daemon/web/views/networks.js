// The list of networks, the page of one, and the page that stores one.

import { call, get } from "../lib/api.js";
import { TRAVEL } from "../lib/catalogue.js";
import { querySchema, schemaNamed } from "../lib/contract.js";
import { bytes, count, number } from "../lib/format.js";
import { stored } from "../lib/lists.js";
import { go, href } from "../lib/router.js";
import { isOwner } from "../lib/session.js";
import { itemMap } from "../map/map.js";
import { confirmDeletion } from "../ui/dialog.js";
import { Draft } from "../ui/draft.js";
import { fieldRow } from "../ui/fields.js";
import { form } from "../ui/form.js";
import { button, card, emptyState, facts, folded, heading, hint, link, narrow } from "../ui/page.js";
import { table } from "../ui/table.js";
import { namedUploader } from "../upload/named.js";

const LEAD = "Streets or travel times, along which a plan measures distance.";

/** @param {Wire.Network} network */
const sizeOf = ({ km, zones = 0, sites = 0 }) =>
  km === undefined ? `${count(zones, "zone")} and ${count(sites, "site")}` : `${number(km)} km of streets`;

/** @param {Wire.Network} network */
const networkFacts = ({ travel, unit, dropped_km: dropped }) =>
  facts([
    ["Travel", `${TRAVEL[travel]}, in ${unit}`],
    ["Left out", dropped ? `${number(dropped)} km that are cut off from the rest` : null],
  ]);

/** @type {View} */
export async function networksView() {
  const list = table("Networks", stored.networks, (network) => [
    ["Name", link(network.name, href(["networks", network.name]))],
    ["Travel", `${TRAVEL[network.travel]}, in ${network.unit}`],
    ["Holds", sizeOf(network)],
    ["Size", bytes(network.bytes), "numeric"],
  ]);
  const add = isOwner() && link("New network", href(["new-network"]), "button primary");
  const text = "Until the owner adds an extract of OpenStreetMap, distance is a straight line.";
  return [
    heading("Networks", LEAD, list && add),
    list ? card(null, list) : emptyState("There are no networks yet", text, add),
  ];
}

/** @param {string} name */
function candidatesForm(name) {
  const { body, text, number: amount } = new Draft({}, schemaNamed("CandidatesRequest"));
  const fields = fieldRow(
    text("ground_set", "Name of the ground set", { hint: "Such as docks. No spaces." }),
    amount("spacing", "Spacing in metres", { hint: "No two are nearer than this." }),
  );
  const make = async () => {
    await call("POST", ["networks", name, "candidates"], { body });
    go(["ground-sets", body.ground_set]);
  };
  return card("Candidates along these streets", form("Make candidates", make, fields));
}

/** @type {View} */
export async function networkView({ name }) {
  /** @type {Wire.Network} */
  const network = await get(["networks", name]);
  const remove = () =>
    confirmDeletion(["networks", name], {
      title: `Delete ${name}?`,
      content: "Jobs that have ended keep their answers, but their maps lose these streets.",
      verb: "Delete the network",
      after: ["networks"],
    });
  return [
    heading(name, `A network of ${sizeOf(network)}.`, isOwner() && button("Delete", remove, "danger")),
    card(null, networkFacts(network)),
    network.travel !== "table" && candidatesForm(name),
    itemMap({ label: null, attributes: [], elements: [] }, { network })?.element,
  ];
}

/** @type {View} */
export async function newNetworkView() {
  const { unit, zones, ...reading } = querySchema("put", "/v1/networks/{name}").properties;
  delete reading.layout; // a wide table is asked about
  const { body: query, text, select } = new Draft({}, { properties: { unit, zones } });
  const choices = [
    [undefined, "Are in the table"],
    ...stored.groundSets.map(({ name }) => [name, `Are in ${name}`]),
  ];
  const fields = folded(
    "For a table of travel times",
    hint("A row has a zone's latitude and longitude, a site's id, and the time or distance."),
    fieldRow(
      text("unit", "Unit", { hint: "Such as minutes." }),
      select("zones", "The zones' places", { choices }),
    ),
  );
  const target = {
    schema: { properties: reading },
    accepted: "An extract of OpenStreetMap (.osm.pbf or .osm), or a table.",
    columns: ["lat", "lon", "point", "from", "item", "value"],
    judge: (/** @type {Wire.Network} */ network) => ({
      title: `${sizeOf(network)} read`,
      findings: networkFacts(network),
      verb: "Store the network",
    }),
  };
  return narrow(
    heading("New network", `${LEAD} Every analyst can read it.`),
    namedUploader("networks", "networks", "portland", target, { fields, query }),
  );
}
