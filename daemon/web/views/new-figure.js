// The pages that pay for a figure: of a job's answer, or of any set.

import { composer } from "../compose/composer.js";
import { openDraft, saveDraft } from "../compose/drafts.js";
import { itemPicker } from "../compose/item-picker.js";
import { changesOf } from "../compose/matroid.js";
import { objectiveSection } from "../compose/objective.js";
import { paidForm } from "../compose/paid-form.js";
import { paymentFields } from "../compose/payment.js";
import { byField, whomSection } from "../groups/whom.js";
import { get } from "../lib/api.js";
import { groundSetItems, stored } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { Draft } from "../ui/draft.js";
import { fieldRow } from "../ui/fields.js";
import { figuresAreOff } from "../ui/figures-switch.js";
import { onEdit, redrawn } from "../ui/form.js";
import { card, emptyState, heading, link } from "../ui/page.js";

const LEAD = "A figure is a fresh, noisy measurement on the real data, with an honest margin of error.";

/**
 * @param {Context} context
 * @param {HTMLElement | null} [change] its control, if there is something to compare with
 */
function measureSections(context, change) {
  const goal = objectiveSection(context, "What to measure", "How well the set meets this goal", "radius");
  const whom = whomSection(context, () => []);
  const loads = context.dataset.kind === "points" ? [["item", "Each site's load: the people nearest to it"]] : [];
  const by = byField(context, "Also measure", {
    first: [[undefined, "Nothing more"], ...loads],
    hint: "The more parts there are, the wider the margins.",
  });
  const advice = "With 10,000 people, 0.05 gives a margin of about 1 point. Fewer people need more.";
  return [
    goal,
    whom,
    (change || by) && card("For the same charge", change, fieldRow(by)),
    card("Privacy", paymentFields(context, advice)),
  ];
}

/** @type {View} */
export async function planFigureView({ name, query }) {
  /** @type {Wire.Job} */
  const job = await get(["jobs", name]);
  /** @type {Wire.Dataset} */
  const dataset = await get(["datasets", job.dataset]);
  const { selected, ground_set: groundSet } = job;
  const back = link(job.label ?? "the plan", href(["jobs", job.id]));
  const top = heading("Buy a figure", [`${LEAD} This one is for `, back, "."]);
  if (!selected || !groundSet || job.ground_set_deleted) {
    const text = "This job has no answer from a ground set that is still stored.";
    return [top, emptyState("There is nothing to measure", text)];
  }
  if (!dataset.figures) {
    return [top, card(null, figuresAreOff(dataset))];
  }
  const draft = await openDraft("FigureRequest", query);
  // A figure has no limits, so it is told the money that the plan had.
  const { by, limit } = job.costs?.[0] ?? {};
  /** @type {Json} */
  const measure = { by, limit, ...(job.measure ?? job.objective) };
  Object.assign(draft.body, { dataset: dataset.name, ground_set: groundSet, selected });
  if (!draft.body.objective) {
    draft.set("where", job.where);
    draft.set("by", job.fair ?? job.parts_by);
  }
  draft.body.objective ??=
    measure?.type === "facility" ? { ...measure, type: "radius", scale: undefined } : measure;
  const context = { draft, dataset, items: await groundSetItems(groundSet) };
  const changes = changesOf(job);
  const today = changes && [...changes.kept, ...changes.closed];
  draft.set("baseline", today);
  const when = today && job.objective?.type !== "funding";
  const { element } = redrawn(() =>
    measureSections(context, draft.tick("baseline", "The change from today", { when, value: today })),
  );
  onEdit(element, () => saveDraft(draft));
  return [top, paidForm("figures", { element, context }, job.id)];
}

/** @param {Context} context */
function setSection({ draft, items }) {
  const every = items.elements.map((item) => item.id);
  const choice = new Draft({ whole: draft.body.selected?.length === every.length });
  const onChange = () => draft.set("selected", choice.body.whole && every);
  return card(
    "The set",
    choice.tick("whole", `Every item of ${draft.body.ground_set}`, { onChange }),
    !choice.body.whole && itemPicker(draft, "selected", "Items in the set", items, { required: true }),
  );
}

/** @type {View} */
export async function newFigureView({ query }) {
  const top = heading(
    "Buy a figure",
    `${LEAD} It can be for any set, such as the sites that you have today.`,
  );
  const datasets = stored.datasets.filter((dataset) => dataset.figures && !dataset.public);
  if (datasets.length === 0) {
    return [
      top,
      emptyState("No dataset gives figures", "The owner switches them on in a dataset's settings."),
    ];
  }
  const draft = await openDraft("FigureRequest", query);
  const fields = await composer(draft, datasets, (context) => [
    setSection(context),
    measureSections(context),
  ]);
  return [top, paidForm("figures", fields)];
}
