// What the job form and the rehearsal form have in common: the data, the goal and the limits.

import { KINDS } from "../lib/catalogue.js";
import { fill, h } from "../lib/dom.js";
import { count, epsilon } from "../lib/format.js";
import { groundSetItems } from "../lib/lists.js";
import { recall, remember } from "../lib/memory.js";
import { fieldRow, selectField } from "../ui/fields.js";
import { redrawn } from "../ui/form.js";
import { errorNotice } from "../ui/notice.js";
import { card } from "../ui/page.js";
import { advancedOf } from "./advanced.js";
import { useGroundSet } from "./draft.js";
import { limitsSection, matroidOf } from "./limits.js";
import { objectiveOf, objectiveSection } from "./objective.js";
import { restore } from "./restore.js";

/** @typedef {import("./draft.js").Context} Context */

/**
 * @param {Wire.Dataset} dataset
 * @returns {[string, string]}
 */
function datasetChoice(dataset) {
  const budget = dataset.public ? "public" : `${epsilon(dataset.remaining.epsilon)} left`;
  return [dataset.name, `${dataset.name} (${KINDS[dataset.kind].title.toLowerCase()}, ${budget})`];
}

/**
 * @template {{name: string}} Named
 * @param {Named[]} list not empty
 * @param {string | undefined} name
 */
const named = (list, name) => list.find((entry) => entry.name === name) ?? list[0];

/**
 * A link may name a job to start from with `like`, and set fields. It does so once: a reload must not undo
 * what was typed since.
 * @param {import("../lib/router.js").Visit} visit
 * @param {Wire.Dataset[]} datasets
 */
export async function openDraft({ query, signal }, datasets) {
  const draft = recall("draft") ?? { values: {}, itemsOf: "", rules: [], include: [], exclude: [] };
  const { like, ...values } = Object.fromEntries(query);
  if (like) {
    await restore(draft, like, datasets, signal);
  }
  Object.assign(draft.values, values);
  history.replaceState(null, "", location.hash.replace(/\?.*/, ""));
  return draft;
}

/**
 * @param {object} options
 * @param {import("./draft.js").Draft} options.draft
 * @param {"dataset" | "stand_in"} options.key where the draft keeps this form's dataset
 * @param {Wire.Dataset[]} options.datasets not empty
 * @param {Wire.GroundSetSummary[]} options.groundSets not empty
 * @param {(context: Context) => HTMLElement} options.lastSection
 * @param {AbortSignal} options.signal
 */
export async function composer({ draft, key, datasets, groundSets, lastSection, signal }) {
  const { values } = draft;
  useGroundSet(draft, named(groundSets, values.ground_set).name);
  /** @type {Context} */
  const context = {
    draft,
    dataset: named(datasets, values[key]),
    items: await groundSetItems(draft.itemsOf, signal),
  };
  const errors = h("div");

  const changeDataset = () => {
    context.dataset = named(datasets, values[key]);
    redraw();
  };
  const changeGroundSet = async () => {
    const { name } = named(groundSets, values.ground_set);
    try {
      const items = await groundSetItems(name, signal);
      if (name === values.ground_set) {
        context.items = items;
        useGroundSet(draft, name);
      }
      fill(errors);
    } catch (error) {
      values.ground_set = draft.itemsOf;
      fill(errors, errorNotice(error));
    }
    redraw();
  };

  /** @type {[string, string][]} */
  const groundSetChoices = groundSets.map(({ name, items }) => [name, `${name} (${count(items, "item")})`]);
  const { element, redraw } = redrawn(() => {
    const data = fieldRow(
      selectField(values, key, "People (dataset)", datasets.map(datasetChoice), { onChange: changeDataset }),
      selectField(values, "ground_set", "Candidates (ground set)", groundSetChoices, {
        onChange: changeGroundSet,
      }),
    );
    return [
      card("Data", data, errors),
      objectiveSection(context),
      limitsSection(context),
      lastSection(context),
    ];
  });
  remember("draft", draft);
  onEdit(element, () => remember("draft", draft));
  return { element, context };
}

/**
 * A select and a radio button say "input" before their value is in the draft, and "change" after.
 * @param {HTMLElement} element
 * @param {() => void} listener
 */
export function onEdit(element, listener) {
  element.addEventListener("input", listener);
  element.addEventListener("change", listener);
}

/**
 * @param {Context} context
 * @returns {Wire.JobRequest} without `privacy`
 */
export function requestOf(context) {
  const { draft, dataset } = context;
  return {
    dataset: dataset.name,
    ground_set: draft.itemsOf,
    objective: objectiveOf(context),
    matroid: matroidOf(context),
    ...(draft.include.length > 0 && { include: [...draft.include] }),
    ...(draft.exclude.length > 0 && { exclude: [...draft.exclude] }),
    ...advancedOf(context),
  };
}
