// The page that declares a dataset.

import { declaredGroups, groupsCard } from "../groups/declaration.js";
import { call } from "../lib/api.js";
import { KINDS, NEIGHBOURS } from "../lib/catalogue.js";
import { schemaNamed } from "../lib/contract.js";
import { loadStored, named, stored } from "../lib/lists.js";
import { go } from "../lib/router.js";
import { PERIOD_PROMISE } from "../ui/budget.js";
import { Draft } from "../ui/draft.js";
import { fieldRow, inputOf } from "../ui/fields.js";
import { form, redrawn } from "../ui/form.js";
import { notice } from "../ui/notice.js";
import { card, folded, heading, narrow } from "../ui/page.js";
import { analystFields, budgetFields, figuresField, upkeepFields } from "./dataset-settings.js";

const ACCESS = [
  [undefined, "Private", "Jobs add noise, and spend from a budget that you set."],
  [true, "Public", "No protection at all. For open data to rehearse on."],
];

const BUDGET_SCOPES = [
  ["dataset", "The dataset's whole life"],
  ["period", "Each period, such as a month"],
];

/** @param {Draft} draft */
function countsAndWeights({ text, number, get }) {
  const most = number("max_weight", "Highest weight", {
    required: Boolean(get("columns/weight")),
    hint: "A higher weight counts as this.",
  });
  const fields = fieldRow(
    text("columns/count", "Column of counts", {
      hint: "A row stands for so many people, such as a zone's population. Each is protected alone.",
    }),
    text("columns/weight", "Column of weights", {
      hint: "One person counts for more, such as by their spending.",
    }),
    most,
  );
  fields.addEventListener("input", () => (inputOf(most).required = Boolean(get("columns/weight"))));
  return folded("Counts and weights", fields);
}

/** @param {Draft} draft */
function rowFields(draft) {
  const choices = Object.entries(KINDS).map(([kind, { title, text }]) => [kind, title, text]);
  const kinds = draft.radios("kind", "What the rows are", { choices });
  const { kind } = draft.body;
  const fields = fieldRow(
    draft.text("columns/agent", "Column of people's ids (optional)", {
      hint: "Name it if a person can have several rows.",
    }),
    draft.select("unit", "Without such a column", {
      choices: [
        [undefined, "The upload will ask"],
        ["row", "Protect each row"],
      ],
    }),
    draft.list("columns/coordinates", "Columns of a vector (optional)", {
      when: kind === "points",
      hint: "With commas between them. Leave it empty for latitude and longitude.",
    }),
    draft.number("dimensions", "Or the length of a vector (optional)", {
      when: kind === "points",
      hint: "For a .npy file, whose columns have no names.",
    }),
    draft.number("max_value", "Highest possible rating", {
      when: kind === "ratings",
      required: true,
      default: undefined,
    }),
  );
  return [
    kinds,
    fields,
    draft.tick("monotone", "Adding an item never lowers a value", { when: kind === "tables" }),
  ];
}

/** @param {Draft} draft of the members that only a private dataset has */
function privacyFields(draft) {
  const perPeriod = draft.body.budget_per === "period";
  const hidden = fieldRow(draft.select("neighbours", "Jobs hide", { choices: Object.entries(NEIGHBOURS) }));
  return [
    fieldRow(
      budgetFields(draft, perPeriod),
      draft.select("budget_per", "The budget is for", { choices: BUDGET_SCOPES }),
    ),
    perPeriod && notice("warning", PERIOD_PROMISE),
    figuresField(draft),
    folded("Advanced options", analystFields(draft), hidden),
  ];
}

/** @type {View} */
export async function newDatasetView({ query }) {
  const schema = schemaNamed("InlineDataset");
  const [draft, privacy] = [new Draft({}, schema), new Draft({}, schema)];
  draft.set("ground_set", named(stored.groundSets, query.get("ground_set"))?.name);
  draft.set("public", query.get("access") === "public" || undefined);
  const nameField = draft.text("name", "Name", { hint: "Such as pickups. No spaces." });
  /** @type {import("../groups/declaration.js").Entry[]} */
  const groups = [];

  const declare = async () => {
    const { name, ...body } = { ...draft.body, ...(!draft.body.public && privacy.body) };
    // The daemon takes the same declaration a second time, and the file would join the old rows.
    await loadStored();
    if (named(stored.datasets, name)) {
      inputOf(nameField).setCustomValidity(
        `There is a dataset called ${name} already. Choose another name, or upload to it from its own page.`,
      );
      inputOf(nameField).reportValidity();
      return;
    }
    await call("PUT", ["datasets", name], { body: { ...body, groups: declaredGroups(groups) } });
    go(["datasets", name, "upload"]);
  };
  const { element } = redrawn(() => [
    card("Data", fieldRow(nameField), rowFields(draft), upkeepFields(draft), countsAndWeights(draft)),
    groupsCard(groups),
    card(
      "Privacy",
      draft.radios("public", "Private or public (this can never be changed)", { choices: ACCESS }),
      !draft.body.public && privacyFields(privacy),
    ),
  ]);
  return narrow(
    heading("New dataset", "Say what the data is and how it is protected. The file comes next."),
    form("Declare and go to the upload", declare, element),
  );
}
