// The list of networks, the page of one, and the page that stores one.

import { call } from "../lib/api.js";
import { TRAVEL } from "../lib/catalogue.js";
import { membersIn, querySchema, schemaNamed } from "../lib/contract.js";
import { h } from "../lib/dom.js";
import { bytes, count, number } from "../lib/format.js";
import { allGroundSets, listPage } from "../lib/lists.js";
import { go, href } from "../lib/router.js";
import { isOwner } from "../lib/session.js";
import { itemMap } from "../map/map.js";
import { confirmAction } from "../ui/dialog.js";
import { Draft } from "../ui/draft.js";
import { fieldRow } from "../ui/fields.js";
import { form } from "../ui/form.js";
import { button, card, emptyState, facts, folded, heading, hint, link, row } from "../ui/page.js";
import { table } from "../ui/table.js";
import { nameFrom, uploader } from "../upload/uploader.js";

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

/** @type {import("../lib/router.js").View} */
export async function networksView({ signal }) {
  const page = await listPage(["networks"], "networks", { signal });
  const add = isOwner() && link("New network", href(["new-network"]), "button primary");
  if (page.rows.length === 0) {
    const text = "Until the owner adds an extract of OpenStreetMap, distance is a straight line.";
    return [heading("Networks", LEAD), emptyState("There are no networks yet", text, add)];
  }
  const list = table(
    "Networks",
    [
      { title: "Name", cell: ({ name }) => link(name, href(["networks", name])) },
      { title: "Travel", cell: ({ travel, unit }) => `${TRAVEL[travel]}, in ${unit}` },
      { title: "Holds", cell: sizeOf },
      { title: "Size", cell: (network) => bytes(network.bytes), look: "numeric" },
    ],
    page,
  );
  return [heading("Networks", LEAD, add), card(null, list)];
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
  return card(
    "Candidates along these streets",
    form("Make candidates", make, (submit, errors) => [fields, errors, row(submit)]),
  );
}

/** @type {import("../lib/router.js").View} */
export async function networkView({ name, signal }) {
  /** @type {Wire.Network} */
  const network = await call("GET", ["networks", name], { signal });
  const remove = () =>
    confirmAction({
      title: `Delete ${name}?`,
      content: [h("p", {}, "Jobs that have ended keep their answers, but their maps lose these streets.")],
      verb: "Delete the network",
      danger: true,
      action: () => call("DELETE", ["networks", name]).then(() => go(["networks"])),
    });
  const hasStreets = network.travel !== "table";
  const items = { label: null, attributes: [], elements: [] };
  return [
    heading(name, `A network of ${sizeOf(network)}.`, isOwner() && button("Delete", remove, "danger")),
    card(null, networkFacts(network)),
    hasStreets && candidatesForm(name),
    itemMap(items, signal, { network })?.element,
  ];
}

/** @type {import("../lib/router.js").View} */
export async function newNetworkView({ signal }) {
  const groundSets = await allGroundSets(signal);
  const { unit, zones, ...reading } = querySchema("put", "/v1/networks/{name}").properties;
  delete reading.layout; // a wide table is asked about
  const own = { properties: { unit, zones } };
  const { body, text, select } = new Draft(
    {},
    { required: ["name"], properties: { ...own.properties, name: schemaNamed("Name") } },
  );
  const field = text("name", "Name", { hint: "Such as portland. No spaces." });
  const ofTable = folded(
    "For a table of travel times",
    hint("A row has a zone's latitude and longitude, a site's id, and the time or distance."),
    fieldRow(
      text("unit", "Unit", { hint: "Such as minutes." }),
      select("zones", "The zones' places", {
        choices: [[undefined, "Are in the table"], ...groundSets.map(({ name }) => [name, `Are in ${name}`])],
      }),
    ),
  );
  const upload = uploader(
    {
      schema: { properties: reading },
      accepted: "An extract of OpenStreetMap (.osm.pbf or .osm), or a table.",
      columns: ["lat", "lon", "point", "from", "item", "value"],
      fields: h("div", { class: "stack" }, fieldRow(field), ofTable),
      suggestion: [field, nameFrom],
      destination: () => ({
        method: "PUT",
        path: ["networks", body.name],
        query: membersIn(own, body),
        place: href(["networks", body.name]),
      }),
      judge: (network) => ({
        title: `${sizeOf(network)} read`,
        findings: networkFacts(network),
        verb: "Store the network",
      }),
      onStored: ({ name }) => go(["networks", name]),
    },
    signal,
  );
  const lead = `${LEAD} Every analyst can read it.`;
  return h("div", { class: "narrow stack" }, heading("New network", lead), upload);
}
