// The controls of Explore. They edit the same draft as the job form, but start with a value in every field.

import { limitFields } from "../compose/limits.js";
import { keyFor, metricField, objectiveOf, parameterField, unitOf } from "../compose/objective.js";
import { objectivesFor } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { numberField, numberOf, selectField, sliderField } from "../ui/fields.js";
import { redrawn } from "../ui/form.js";
import { card, folded } from "../ui/page.js";
import { lengthsFor } from "./lengths.js";

/** @typedef {import("../compose/draft.js").Context} Context */

const FIRST_RANK = 10;
const MOST_SLID_RANK = 100;

/**
 * The objective that a plan is judged by. Closeness is hard to picture, so a share within a radius stands in.
 * @param {Context} context
 * @returns {Wire.Objective}
 */
export function measureOf(context) {
  const objective = objectiveOf(context);
  const radius = numberOf(context.draft.values[keyFor(context.dataset, "radius")]);
  return objective.type === "facility" ? { type: "radius", radius, metric: objective.metric } : objective;
}

/**
 * @param {Context} context
 * @param {boolean} measured whether plans come with a mean
 */
function goalFields(context, measured) {
  const { draft, dataset } = context;
  const { values } = draft;
  const [radius, scale] = ["radius", "scale"].map((name) => keyFor(dataset, name));
  const goals = objectivesFor(dataset);
  if (!goals.some(([type]) => type === values.objective)) {
    values.objective = dataset.kind === "points" ? "radius" : goals[0][0];
  }
  if (dataset.kind === "ratings") {
    values[keyFor(dataset, "cap")] ||= dataset.max_value?.toString();
  }
  return redrawn((redraw) => {
    /** @type {[string, string][]} */
    const choices = goals.map(([type, { title }]) => [type, title]);
    const goal = selectField(values, "objective", "Goal", choices, { onChange: redraw });
    if (dataset.kind !== "points") {
      return [goal, parameterField(context, numberField)];
    }
    const metric = metricField(context, () => {
      values[radius] = values[scale] = "";
      redraw();
    });
    const lengths = lengthsFor(context);
    values[radius] ||= String(lengths.radius);
    values[scale] ||= String(lengths.scale);
    /** @type {typeof numberField} */
    const slider = (record, name, label, options) => sliderField(record, name, label, lengths.stops, options);
    return [
      goal,
      parameterField(context, slider),
      measured &&
        values.objective === "facility" &&
        slider(values, radius, `Radius${unitOf(context)}`, {
          required: true,
          hint: "A person this close counts as served. It does not change the plan.",
        }),
      folded("How distance is measured", metric),
    ];
  }).element;
}

/**
 * @param {Context} context
 * @param {boolean} measured
 */
export function controls(context, measured) {
  const { draft, items } = context;
  const { length } = items.elements;
  if (draft.rules.length === 0) {
    draft.values.rank ||= String(Math.min(FIRST_RANK, Math.ceil(length / 2)));
  }
  const stops = Array.from({ length: Math.min(length, MOST_SLID_RANK) }, (_, index) => index + 1);
  const limits = limitFields(
    context,
    (values, name, label, options) => sliderField(values, name, label, stops, options),
    (buttons) => folded("Add a quota or a limit on money", buttons),
  );
  const element = h(
    "div",
    { class: "stack controls" },
    card(null, goalFields(context, measured)),
    card(null, limits.element),
  );
  /** @param {number} rank */
  const setRank = (rank) => {
    draft.values.rank = String(rank);
    limits.redraw();
  };
  return { element, setRank };
}
