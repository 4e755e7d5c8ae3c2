// The page that declares a dataset.

import { call } from "../lib/api.js";
import { KINDS } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { recall, remember } from "../lib/memory.js";
import { allDatasets, allGroundSets } from "../lib/lists.js";
import { go } from "../lib/router.js";
import { PERIOD_PROMISE } from "../ui/budget.js";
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
import { notice } from "../ui/notice.js";
import { card, folded, heading, row } from "../ui/page.js";
import {
  analystFields,
  budgetFields,
  budgetOf,
  figuresField,
  settingsOf,
  upkeepFields,
} from "./dataset-settings.js";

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

/** @type {[string, string][]} */
const BUDGET_SCOPES = [
  ["", "The dataset's whole life"],
  ["period", "Each period, such as a month"],
];

/** @param {Values} values */
function countsAndWeights(values) {
  const most = numberField(values, "max_weight", "Highest weight", {
    hint: "A higher weight counts as this.",
  });
  const fields = fieldRow(
    textField(values, "count", "Column of counts", {
      hint: "A row stands for so many people, such as a zone's population. Each is protected alone.",
    }),
    textField(values, "weight", "Column of weights", {
      hint: "One person counts for more, such as by their spending.",
    }),
    most,
  );
  const settle = () => most.querySelector("input")?.toggleAttribute("required", Boolean(values.weight));
  fields.addEventListener("input", settle);
  settle();
  return folded("Counts and weights", fields);
}

/**
 * @param {Values} values
 * @param {Wire.GroundSetSummary[]} groundSets
 * @param {() => void} redraw
 */
function rowsSection(values, groundSets, redraw) {
  const kind = radioField(values, "kind", "What the rows are", Object.entries(KINDS), redraw);
  const fields = fieldRow(
    textField(values, "agent", "Column of people's ids (optional)", {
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
  return card(
    "Data",
    fieldRow(nameField(values, "pickups")),
    kind,
    fields,
    monotone,
    fieldRow(upkeepFields(values, groundSets)),
    countsAndWeights(values),
  );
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
  const perPeriod = Boolean(values.budget_per);
  return card(
    "Privacy",
    access,
    values.access === "private" && [
      fieldRow(
        budgetFields(values, perPeriod),
        selectField(values, "budget_per", "The budget is for", BUDGET_SCOPES, { onChange: redraw }),
      ),
      perPeriod && notice("warning", PERIOD_PROMISE),
      figuresField(values),
      folded(
        "Advanced options",
        analystFields(values),
        fieldRow(selectField(values, "neighbours", "Jobs hide", NEIGHBOURS)),
      ),
    ],
  );
}

/** @param {Values} values */
function declarationOf(values) {
  const { kind, neighbours } = values;
  const coordinates = kind === "points" && values.coordinates ? listOf(values.coordinates) : undefined;
  return {
    kind,
    columns: {
      agent: values.agent || undefined,
      count: values.count || undefined,
      weight: values.weight || undefined,
      coordinates,
    },
    max_weight: numberOf(values.max_weight),
    ...settingsOf(values, values.access === "public"),
    ...(kind === "ratings" && { max_value: numberOf(values.max_value) }),
    ...(kind === "tables" && { monotone: Boolean(values.monotone) }),
    ...(values.access === "public"
      ? { public: true }
      : { budget: budgetOf(values), neighbours, budget_per: values.budget_per || undefined }),
  };
}

/** @type {import("../lib/router.js").View} */
export async function newDatasetView({ query, signal }) {
  const [existing, groundSets] = await Promise.all([allDatasets(signal), allGroundSets(signal)]);
  /** @type {Values} */
  const values = { access: query.get("access") ?? "", ground_set: query.get("ground_set") ?? "" };
  const declare = async () => {
    const { name = "" } = values;
    await call("PUT", ["datasets", name], { body: declarationOf(values) });
    if (!existing.some((dataset) => dataset.name === name)) {
      remember("unfilled", [...(recall("unfilled") ?? []), name]);
    }
    go(["datasets", name, "upload"]);
  };
  const { element } = redrawn((redraw) => [
    rowsSection(values, groundSets, redraw),
    privacySection(values, redraw),
  ]);
  return h(
    "div",
    { class: "narrow stack" },
    heading("New dataset", "Say what the data is and how it is protected. The file comes next."),
    form("Declare and go to the upload", declare, (submit, errors) => [element, errors, row(submit)]),
  );
}
