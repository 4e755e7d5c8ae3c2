// The pages that pay for a figure: of a job's answer, or of any set.

import { blankDraft, composer, openDraft } from "../compose/composer.js";
import { itemPicker } from "../compose/item-picker.js";
import { objectiveOf, objectiveSection } from "../compose/objective.js";
import { paidForm } from "../compose/paid-form.js";
import { paymentFields, paymentOf } from "../compose/payment.js";
import { restoreObjective } from "../compose/restore.js";
import { call } from "../lib/api.js";
import { nounFor } from "../lib/catalogue.js";
import { describeObjective } from "../lib/describe.js";
import { count } from "../lib/format.js";
import { allDatasets, allGroundSets, groundSetItems } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { checkField } from "../ui/fields.js";
import { figuresAreOff } from "../ui/figures-switch.js";
import { redrawn } from "../ui/form.js";
import { card, emptyState, heading, link, stack } from "../ui/page.js";

/** @typedef {import("../compose/draft.js").Context} Context */

const LEAD = "A figure is a fresh, noisy measurement on the real data, with an honest margin of error.";

/** @param {Context} context */
function measureSections(context) {
  const advice = "With 10,000 people, 0.05 gives a margin of about 1 point. Fewer people need more.";
  return [
    objectiveSection(context, "What to measure", "How well the set meets this goal"),
    card("Privacy", paymentFields(context, advice)),
  ];
}

/**
 * @param {(context: Context) => string[]} setOf
 * @param {string} [plan]
 * @returns {import("../compose/paid-form.js").Purchase<Wire.FigureRequest>}
 */
const figureOf = (setOf, plan) => ({
  resource: "figures",
  plan,
  requestOf: (context) => ({
    ...paymentOf(context),
    objective: objectiveOf(context),
    selected: setOf(context),
  }),
  describe: ({ objective, selected }, dataset) => [
    ["You get", `A figure for ${count(selected.length, nounFor(dataset))}`],
    ["Measured by", describeObjective(objective, dataset)],
  ],
});

/** @type {import("../lib/router.js").View} */
export async function planFigureView({ name, signal }) {
  /** @type {Wire.Job} */
  const job = await call("GET", ["jobs", name], { signal });
  /** @type {Wire.Dataset} */
  const dataset = await call("GET", ["datasets", job.dataset], { signal });
  const { selected, ground_set: groundSet } = job;
  const back = link(job.label ?? "the plan", href(["jobs", job.id]));
  const top = heading("Buy a figure", [`${LEAD} This one is for `, back, "."]);
  if (!selected || !groundSet) {
    return [
      top,
      emptyState("There is nothing to measure", "This job has no answer from a stored ground set."),
    ];
  }
  if (!dataset.figures) {
    return [top, card(null, figuresAreOff(dataset))];
  }
  const draft = { ...blankDraft(), itemsOf: groundSet };
  restoreObjective(draft, job, dataset);
  if (dataset.kind === "points") {
    draft.values.objective = "radius";
  }
  const context = { draft, dataset, items: await groundSetItems(groundSet, signal) };
  const fields = { element: stack(measureSections(context)), current: () => context };
  const purchase = figureOf(() => selected, job.id);
  return [top, paidForm(purchase, fields, signal)];
}

/** @param {Context} context */
function setSection({ draft, items }) {
  const { element } = redrawn((onChange) => [
    checkField(draft.values, "whole_set", `Every item of ${draft.itemsOf}`, { onChange }),
    !draft.values.whole_set && itemPicker(items, draft.include, "Items in the set"),
  ]);
  return card("The set", element);
}

/** @type {import("../lib/router.js").View} */
export async function newFigureView(visit) {
  const { signal } = visit;
  const [all, groundSets] = await Promise.all([allDatasets(signal), allGroundSets(signal)]);
  const top = heading(
    "Buy a figure",
    `${LEAD} It can be for any set, such as the sites that you have today.`,
  );
  const datasets = all.filter((dataset) => dataset.figures && !dataset.public);
  if (datasets.length === 0) {
    return [
      top,
      emptyState("No dataset gives figures", "The owner switches them on in a dataset's settings."),
    ];
  }
  const fields = await composer({
    draft: await openDraft(visit, datasets),
    datasets,
    groundSets,
    sections: (context) => [setSection(context), ...measureSections(context)],
    signal,
  });
  const purchase = figureOf(({ draft, items }) =>
    draft.values.whole_set ? items.elements.map((item) => item.id) : [...draft.include],
  );
  return [top, paidForm(purchase, fields, signal)];
}
