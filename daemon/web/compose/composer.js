// What the forms have in common: the choice of the data, which decides what else they show.

import { KINDS } from "../lib/catalogue.js";
import { fill, h } from "../lib/dom.js";
import { count, epsilon } from "../lib/format.js";
import { groundSetItems, named } from "../lib/lists.js";
import { recall, remember } from "../lib/memory.js";
import { fieldRow, selectField } from "../ui/fields.js";
import { onEdit, redrawn } from "../ui/form.js";
import { errorNotice } from "../ui/notice.js";
import { card } from "../ui/page.js";
import { forgetPayment, useDataset, useGroundSet } from "./draft.js";
import { matroidOf } from "./limits.js";
import { objectiveOf } from "./objective.js";
import { restore } from "./restore.js";

/** @typedef {import("./draft.js").Context} Context */

/** @returns {import("./draft.js").Draft} */
export const blankDraft = () => ({ values: {}, itemsOf: "", rules: [], include: [], exclude: [] });

/**
 * A link may name a job to start from with `like`, and set fields. It does so once: a reload must not undo
 * what was typed since.
 * @param {import("../lib/router.js").Visit} visit
 * @param {Wire.Dataset[]} datasets
 */
export async function openDraft({ query, signal }, datasets) {
  const draft = recall("draft") ?? blankDraft();
  const { like, ...values } = Object.fromEntries(query);
  const [form] = location.hash.split("?");
  if (draft.values.form !== form) {
    forgetPayment(draft);
  }
  if (like) {
    await restore(draft, like, datasets, signal);
  } else if (values.dataset !== undefined) {
    useDataset(draft, values.dataset);
  } else if (values.ground_set && values.ground_set !== draft.values.ground_set) {
    useDataset(draft, "");
  }
  Object.assign(draft.values, values, { form });
  signal.throwIfAborted();
  history.replaceState(null, "", form);
  return draft;
}

/**
 * The first of the names that is still a ground set, or else the only one that there is.
 * @param {Wire.GroundSetSummary[]} groundSets
 * @param {...(string | null | undefined)} names
 */
export function likelyGroundSet(groundSets, ...names) {
  return names.find((name) => named(groundSets, name)) ?? (groundSets.length === 1 ? groundSets[0].name : "");
}

/**
 * @param {import("../ui/fields.js").Values} values
 * @param {Wire.GroundSetSummary[]} groundSets
 * @param {() => void} onChange
 */
export function groundSetField(values, groundSets, onChange) {
  /** @type {[string, string][]} */
  const choices = groundSets.map(({ name, items }) => [name, `${name} (${count(items, "item")})`]);
  return selectField(values, "ground_set", "Candidates (ground set)", choices, {
    prompt: "Choose…",
    onChange,
  });
}

/**
 * @param {Wire.Dataset} dataset
 * @returns {[string, string]}
 */
function datasetChoice(dataset) {
  const budget = dataset.public
    ? "public"
    : dataset.periods
      ? "by period"
      : `${epsilon(dataset.remaining.epsilon)} left`;
  return [dataset.name, `${dataset.name} (${KINDS[dataset.kind].title.toLowerCase()}, ${budget})`];
}

/**
 * No dataset is chosen for the user: it comes from the link that they followed, or from their last choice.
 * @param {object} options
 * @param {import("./draft.js").Draft} options.draft
 * @param {Wire.Dataset[]} options.datasets
 * @param {Wire.GroundSetSummary[]} options.groundSets
 * @param {(context: Context) => HTMLElement[]} options.sections shown once the data is chosen
 * @param {AbortSignal} options.signal
 */
export async function composer({ draft, datasets, groundSets, sections, signal }) {
  const { values } = draft;
  const errors = h("div");
  /** @type {Context | undefined} */
  let context;
  let dataset = named(datasets, values.dataset);

  const load = async () => {
    const name = values.ground_set;
    context = undefined;
    const items = name && (await groundSetItems(name, signal));
    if (items && name === values.ground_set) {
      useGroundSet(draft, name, items);
      context = dataset && { draft, dataset, items };
    }
  };
  const changeGroundSet = async () => {
    fill(errors, await load().then(() => null, errorNotice));
    redraw();
  };
  const changeDataset = () => {
    const before = dataset;
    dataset = named(datasets, values.dataset);
    const kept = !before || before.kind === dataset?.kind ? values.ground_set : "";
    values.ground_set = likelyGroundSet(groundSets, before && dataset?.ground_set, kept, dataset?.ground_set);
    if (before) {
      forgetPayment(draft);
    }
    return changeGroundSet();
  };

  values.ground_set = likelyGroundSet(groundSets, values.ground_set, dataset?.ground_set);
  await load();
  const { element, redraw } = redrawn(() => {
    const people = selectField(values, "dataset", "People (dataset)", datasets.map(datasetChoice), {
      prompt: "Choose…",
      onChange: changeDataset,
    });
    const data = fieldRow(people, groundSetField(values, groundSets, changeGroundSet));
    return [card("Data", data, errors), ...(context ? sections(context) : [])];
  });
  remember("draft", draft);
  onEdit(element, () => remember("draft", draft));
  return { element, current: () => context };
}

/**
 * @param {Context} context
 * @returns {Wire.JobRequest} the question alone, with nothing on how it is answered or paid for
 */
export function questionOf(context) {
  const { draft, dataset } = context;
  return {
    dataset: dataset.name,
    ground_set: draft.itemsOf,
    objective: objectiveOf(context),
    matroid: matroidOf(context),
    ...(draft.include.length > 0 && { include: [...draft.include] }),
    ...(draft.exclude.length > 0 && { exclude: [...draft.exclude] }),
  };
}
