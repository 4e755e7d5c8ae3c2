// The page that declares a dataset.

import { call } from "../lib/api.js";
import { KINDS } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { recall, remember } from "../lib/memory.js";
import { allDatasets } from "../lib/lists.js";
import { go } from "../lib/router.js";
import {
  checkField,
  fieldRow,
  listOf,
  nameField,
  numberField,
  numberOf,
  radioField,
  selectField,
  textField,
} from "../ui/fields.js";
import { form, redrawn } from "../ui/form.js";
import { card, folded, heading, row } from "../ui/page.js";
import { budgetFields, budgetOf, settingFields, settingsOf } from "./dataset-settings.js";

/** @typedef {import("../ui/fields.js").Values} Values */

/** @type {[string, {title: string, text: string}][]} */
const ACCESS = [
  ["private", { title: "Private", text: "Jobs add noise, and spend from a budget that you set." }],
  ["public", { title: "Public", text: "No protection at all. For open data to rehearse on." }],
];

/** @type {[string, string][]} */
const NEIGHBOURS = [
  ["add-remove", "Whether a person is in it"],
  ["replace", "Only what a person's data is"],
];

/**
 * @param {Values} values
 * @param {() => void} redraw
 */
function rowsSection(values, redraw) {
  const kind = radioField(values, "kind", "What the rows are", Object.entries(KINDS), redraw);
  const fields = fieldRow(
    textField(values, "agent", "Column that identifies a person (optional)", {
      hint: "Name it if a person can have several rows. Otherwise each row is protected on its own.",
    }),
    values.kind === "points" &&
      textField(values, "coordinates", "Columns of a vector (optional)", {
        hint: "With commas between them. Leave it empty for latitude and longitude.",
      }),
    values.kind === "ratings" &&
      numberField(values, "max_value", "Highest possible rating", { required: true }),
  );
  const monotone =
    values.kind === "tables" && checkField(values, "monotone", "Adding an item never lowers a value");
  return card("Data", fieldRow(nameField(values, "pickups")), kind, fields, monotone);
}

/**
 * @param {Values} values
 * @param {() => void} redraw
 */
function privacySection(values, redraw) {
  const access = radioField(
    values,
    "access",
    "Private or public (this can never be changed)",
    ACCESS,
    redraw,
  );
  const advanced = () =>
    fieldRow(settingFields(values), selectField(values, "neighbours", "Jobs hide", NEIGHBOURS));
  return card(
    "Privacy",
    access,
    values.access === "private" && [fieldRow(budgetFields(values)), folded("Advanced options", advanced())],
  );
}

/** @param {Values} values */
function declarationOf(values) {
  const { kind, neighbours } = values;
  const coordinates = kind === "points" && values.coordinates ? listOf(values.coordinates) : undefined;
  return {
    kind,
    columns: { agent: values.agent || undefined, coordinates },
    ...(kind === "ratings" && { max_value: numberOf(values.max_value) }),
    ...(kind === "tables" && { monotone: Boolean(values.monotone) }),
    ...(values.access === "public"
      ? { public: true }
      : { budget: budgetOf(values), neighbours, ...settingsOf(values) }),
  };
}

/** @type {import("../lib/router.js").View} */
export async function newDatasetView({ query, signal }) {
  const existing = await allDatasets(signal);
  /** @type {Values} */
  const values = { access: query.get("access") ?? undefined };
  const declare = async () => {
    const { name = "" } = values;
    await call("PUT", ["datasets", name], { body: declarationOf(values) });
    if (!existing.some((dataset) => dataset.name === name)) {
      remember("unfilled", [...(recall("unfilled") ?? []), name]);
    }
    go(["datasets", name, "upload"]);
  };
  const { element } = redrawn((redraw) => [rowsSection(values, redraw), privacySection(values, redraw)]);
  return h(
    "div",
    { class: "narrow stack" },
    heading("New dataset", "Say what the data is and how it is protected. The file comes next."),
    form("Declare and go to the upload", declare, (submit, errors) => [element, errors, row(submit)]),
  );
}
