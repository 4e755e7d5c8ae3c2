// The part of the form that says what makes a choice good.

import { isGeographic, OBJECTIVES } from "../lib/catalogue.js";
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
 * A length and a metric that suit places do not suit vectors, so each has its own in the draft.
 * @param {Wire.Dataset} dataset
 * @param {string} name
 */
export const keyFor = (dataset, name) => (dataset.columns.coordinates ? `vector_${name}` : name);

/**
 * @param {import("./draft.js").Context} context
 * @param {() => void} redraw
 */
function parameterFields({ draft: { values }, dataset }, redraw) {
  const parameter = OBJECTIVES[values.objective ?? ""]?.parameter;
  if (!parameter) {
    return null;
  }
  const { name, label, hint } = parameter;
  if (name === "cap") {
    return fieldRow(numberField(values, name, label, { hint, whole: true }));
  }
  const metrics = isGeographic(dataset) ? GLOBE_METRICS : VECTOR_METRICS;
  const metric = selectField(values, keyFor(dataset, "metric"), "Distance", metrics, { onChange: redraw });
  const unit = isGeographic(dataset) ? ` in ${values.metric === "haversine" ? "metres" : "degrees"}` : "";
  return fieldRow(numberField(values, keyFor(dataset, name), label + unit, { hint, required: true }), metric);
}

/** @param {import("./draft.js").Context} context */
export function objectiveSection(context) {
  const suitable = Object.entries(OBJECTIVES).filter(([, { kinds }]) => kinds.includes(context.dataset.kind));
  const { element } = redrawn((redraw) => [
    radioField(context.draft.values, "objective", "The chosen items should", suitable, redraw),
    parameterFields(context, redraw),
  ]);
  return card("Goal", element);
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
