// What the forms have in common: the choice of the data, which decides what else the page shows.

import { KINDS } from "../lib/catalogue.js";
import { count, epsilon } from "../lib/format.js";
import { groundSetItems, named, stored } from "../lib/lists.js";
import { reload } from "../lib/router.js";
import { fieldRow } from "../ui/fields.js";
import { onEdit, redrawn } from "../ui/form.js";
import { card, stack } from "../ui/page.js";
import { fitGoal, forgetItems, forgetPayment, saveDraft, useGroundSet } from "./drafts.js";

/**
 * The page is built anew for other data, from the draft.
 * @param {Draft} draft
 */
export function reopen(draft) {
  saveDraft(draft);
  reload();
}

/** @param {Draft} draft */
export const groundSetField = (draft) =>
  draft.select("ground_set", "Candidates (ground set)", {
    choices: stored.groundSets.map(({ name, items }) => [name, `${name} (${count(items, "item")})`]),
    prompt: "Choose…",
    onChange() {
      forgetItems(draft);
      reopen(draft);
    },
  });

/** @param {Wire.Dataset} dataset */
function datasetChoice(dataset) {
  const { name, kind, periods } = dataset;
  const budget = dataset.public
    ? "public"
    : periods
      ? "by period"
      : `${epsilon(dataset.available.epsilon)} left`;
  return [name, `${name} (${KINDS[kind].title.toLowerCase()}, ${budget})`];
}

/**
 * No dataset is chosen for the user: it comes from the link that they followed, or from their last choice.
 * @param {Draft} draft
 * @param {Wire.Dataset[]} datasets
 * @param {(context: Context) => Child} sections shown once the data is chosen
 * @param {(context: Context) => void} [prepare] the draft, once
 */
export async function composer(draft, datasets, sections, prepare) {
  const { body } = draft;
  const dataset = named(datasets, body.dataset);
  const onChange = () => {
    const next = named(datasets, body.dataset);
    const kept = !dataset || dataset.kind === next?.kind ? body.ground_set : undefined;
    useGroundSet(draft, dataset && next?.ground_set, kept, next?.ground_set);
    fitGoal(draft, next, dataset);
    if (dataset) {
      forgetPayment(draft);
    }
    reopen(draft);
  };
  useGroundSet(draft, body.ground_set, dataset?.ground_set);
  fitGoal(draft, dataset);
  /** @type {Context | undefined} */
  const context = dataset &&
    body.ground_set && { draft, dataset, items: await groundSetItems(body.ground_set) };
  if (context) {
    prepare?.(context);
  }
  const choices = datasets.map(datasetChoice);
  const people = draft.select("dataset", "People (dataset)", { choices, prompt: "Choose…", onChange });
  const element = stack(
    card("Data", fieldRow(people, groundSetField(draft))),
    context && redrawn(() => sections(context)).element,
  );
  saveDraft(draft);
  onEdit(element, () => saveDraft(draft));
  return { element, context };
}
