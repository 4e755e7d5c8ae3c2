// The part of the form that says what makes a choice good.

import { isGeographic, OBJECTIVES, objectivesFor } from "../lib/catalogue.js";
import { fieldRow, numberField, numberOf, radioField, selectField } from "../ui/fields.js";
import { redrawn } from "../ui/form.js";
import { card } from "../ui/page.js";

/** @type {import("../ui/fields.js").Choice[]} */
const VECTOR_METRICS = [
  ["l2", "Straight line (l2)"],
  ["l1", "Along the axes (l1)"],
  ["cosine", "Angle (cosine)"],
];

/** @type {import("../ui/fields.js").Choice[]} */
const GLOBE_METRICS = [
  ["haversine", "In metres over the globe"],
  ["l2", "In degrees, straight (l2)"],
  ["l1", "In degrees, along the axes (l1)"],
];

/**
 * A length that suits places does not suit vectors, nor a cap on items one on ratings, so each has its own in
 * the draft.
 * @param {Wire.Dataset} dataset
 * @param {string} name
 */
export function keyFor({ kind, columns }, name) {
  return (columns.coordinates ? "vector_" : kind === "ratings" ? "ratings_" : "") + name;
}

/**
 * @param {import("./draft.js").Context} context
 * @param {() => void} onChange
 */
export function metricField({ draft: { values }, dataset }, onChange) {
  const metrics = isGeographic(dataset) ? GLOBE_METRICS : VECTOR_METRICS;
  return selectField(values, keyFor(dataset, "metric"), "Distance", metrics, { onChange });
}

/**
 * The words that follow the label of a length.
 * @param {import("./draft.js").Context} context
 */
export const unitOf = ({ draft: { values }, dataset }) =>
  isGeographic(dataset) ? ` in ${values.metric === "haversine" ? "metres" : "degrees"}` : "";

/**
 * The field of the objective's scale, radius or cap, if it has one.
 * @param {import("./draft.js").Context} context
 * @param {typeof numberField} lengthField makes the field of a scale or radius
 */
export function parameterField(context, lengthField) {
  const { draft, dataset } = context;
  const parameter = OBJECTIVES[draft.values.objective ?? ""]?.parameter;
  if (!parameter) {
    return null;
  }
  const { name, label, hint } = parameter;
  const ofRatings = dataset.kind === "ratings";
  return name === "cap"
    ? numberField(draft.values, keyFor(dataset, name), label, {
        hint,
        whole: !ofRatings,
        required: ofRatings,
      })
    : lengthField(draft.values, keyFor(dataset, name), label + unitOf(context), { hint, required: true });
}

/**
 * @param {import("./draft.js").Context} context
 * @param {string} title
 * @param {string} legend
 */
export function objectiveSection(context, title = "Goal", legend = "The chosen items should") {
  const { draft, dataset } = context;
  const { element } = redrawn((redraw) => {
    const goal = radioField(draft.values, "objective", legend, objectivesFor(dataset), redraw);
    const metric = dataset.kind === "points" && metricField(context, redraw);
    const parameter = parameterField(context, numberField);
    return [goal, parameter && fieldRow(parameter, metric)];
  });
  return card(title, element);
}

/**
 * @param {import("./draft.js").Context} context
 * @returns {Wire.Objective}
 */
export function objectiveOf({ draft: { values }, dataset }) {
  const type = values.objective ?? "";
  const name = OBJECTIVES[type]?.parameter?.name;
  return {
    type,
    ...(name && { [name]: numberOf(values[keyFor(dataset, name)]) }),
    ...(dataset.kind === "points" && { metric: values[keyFor(dataset, "metric")] }),
  };
}
