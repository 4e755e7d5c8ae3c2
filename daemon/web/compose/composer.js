// What the forms have in common: the choice of the data, which decides what else they show.

import { KINDS } from "../lib/catalogue.js";
import { fill, h } from "../lib/dom.js";
import { count, epsilon } from "../lib/format.js";
import { allNetworks, groundSetItems, named } from "../lib/lists.js";
import { fieldRow } from "../ui/fields.js";
import { onEdit, redrawn } from "../ui/form.js";
import { errorNotice } from "../ui/notice.js";
import { card } from "../ui/page.js";
import { fitGoal, forgetItems, forgetPayment, saveDraft } from "./drafts.js";

/** @typedef {import("./drafts.js").Context} Context */
/** @typedef {import("../ui/draft.js").Draft} Draft */

/**
 * Gives the draft the first of the names that is still a ground set, or else the only one that there is.
 * @param {Draft} draft
 * @param {Wire.GroundSetSummary[]} groundSets
 * @param {...(string | null | undefined)} names
 */
export function useGroundSet(draft, groundSets, ...names) {
  const only = groundSets.length === 1 ? groundSets[0].name : undefined;
  const likely = names.find((name) => named(groundSets, name)) ?? only;
  if (likely !== draft.body.ground_set) {
    forgetItems(draft);
  }
  draft.set("ground_set", likely);
}

/**
 * @param {Draft} draft
 * @param {Wire.GroundSetSummary[]} groundSets
 * @param {() => void} onChange
 */
export const groundSetField = (draft, groundSets, onChange) =>
  draft.select("ground_set", "Candidates (ground set)", {
    choices: groundSets.map(({ name, items }) => [name, `${name} (${count(items, "item")})`]),
    prompt: "Choose…",
    onChange() {
      forgetItems(draft);
      onChange();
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
 * @param {object} options
 * @param {Draft} options.draft
 * @param {Wire.Dataset[]} options.datasets
 * @param {Wire.GroundSetSummary[]} options.groundSets
 * @param {(context: Context) => HTMLElement[]} options.sections shown once the data is chosen
 * @param {AbortSignal} options.signal
 */
export async function composer({ draft, datasets, groundSets, sections, signal }) {
  const { body } = draft;
  const networks = await allNetworks(signal);
  const errors = h("div");
  /** @type {Context | undefined} */
  let context;
  let dataset = named(datasets, body.dataset);
  let before = dataset;

  const load = async () => {
    const name = body.ground_set;
    context = undefined;
    const items = name && (await groundSetItems(name, signal));
    if (items && name === body.ground_set && dataset) {
      fitGoal(draft, dataset, before);
      before = dataset;
      context = { draft, dataset, items, networks };
    }
  };
  const changeGroundSet = async () => {
    fill(errors, await load().then(() => null, errorNotice));
    redraw();
  };
  const changeDataset = () => {
    const last = dataset ?? before;
    dataset = named(datasets, body.dataset);
    const kept = !last || last.kind === dataset?.kind ? body.ground_set : undefined;
    useGroundSet(draft, groundSets, last && dataset?.ground_set, kept, dataset?.ground_set);
    if (last) {
      forgetPayment(draft);
    }
    return changeGroundSet();
  };

  useGroundSet(draft, groundSets, body.ground_set, dataset?.ground_set);
  await load();
  const { element, redraw } = redrawn(() => {
    const choices = datasets.map(datasetChoice);
    const people = draft.select("dataset", "People (dataset)", {
      choices,
      prompt: "Choose…",
      onChange: changeDataset,
    });
    const data = fieldRow(people, groundSetField(draft, groundSets, changeGroundSet));
    return [card("Data", data, errors), ...(context ? sections(context) : [])];
  });
  signal.throwIfAborted();
  saveDraft(draft);
  onEdit(element, () => saveDraft(draft));
  return { element, draft, current: () => context };
}
