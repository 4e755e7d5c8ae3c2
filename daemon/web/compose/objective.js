// The part of the form that says what makes a choice good.

import { isGeographic, objectivesFor } from "../lib/catalogue.js";
import { membersIn, schemaFor, schemaNamed } from "../lib/contract.js";
import { fieldRow, withSlider } from "../ui/fields.js";
import { redrawn } from "../ui/form.js";
import { card } from "../ui/page.js";

/** @typedef {import("./drafts.js").Context} Context */

const VECTOR_METRICS = [
  ["l2", "Straight line"],
  ["l1", "Along the axes"],
  ["cosine", "Angle (cosine)"],
];

const GLOBE_METRICS = [
  ["haversine", "In metres over the globe"],
  ["l2", "In degrees, straight"],
  ["l1", "In degrees, along the axes"],
];

/** @param {Context} context */
const variantOf = ({ draft }) => schemaFor(schemaNamed("Objective"), draft.body.objective);

/**
 * The goals on offer. A draft that has none gets the likeliest. Another goal keeps only the metric.
 * @param {Context} context
 * @param {() => void} redraw
 * @param {string} [preferred]
 */
export function goalOptions(context, redraw, preferred) {
  const { draft, dataset, items } = context;
  const choices = objectivesFor(dataset);
  const likely = choices.find(([type]) => type === (items.rule === "greedy" ? "funding" : preferred));
  draft.body.objective ??= { type: (likely ?? choices[0])[0] };
  const onChange = () => {
    const { type, metric } = draft.body.objective;
    draft.set("objective", membersIn(variantOf(context), { type, metric }));
    redraw();
  };
  return { choices, onChange };
}

/**
 * @param {Context} context
 * @param {() => void} onChange
 */
export const metricField = ({ draft, dataset }, onChange) =>
  draft.select("objective/metric", "Distance", {
    when: dataset.kind === "points",
    choices: isGeographic(dataset) ? GLOBE_METRICS : VECTOR_METRICS,
    onChange,
  });

/**
 * The words that follow the label of a length.
 * @param {Context} context
 */
export const unitOf = ({ draft, dataset }) =>
  isGeographic(dataset) ? ` in ${draft.get("objective/metric") === "haversine" ? "metres" : "degrees"}` : "";

/**
 * The fields that the chosen goal has.
 * @param {Context} context
 * @param {number[]} [stops] of a length's slider
 */
export function parameterFields(context, stops) {
  const { draft, dataset, items } = context;
  const hasOwnMoney = "limit" in variantOf(context).properties && !draft.schema.properties.matroid;
  /** @type {(name: string, hint: string) => import("../ui/draft.js").Options} */
  const member = (name, hint) => ({ when: name in variantOf(context).properties, hint });
  /** @type {(name: string, label: string, hint: string) => HTMLElement | null} */
  const length = (name, label, hint) =>
    withSlider(draft.number(["objective", name], label + unitOf(context), member(name, hint)), stops);
  const capped =
    dataset.kind === "ratings"
      ? "The most that one person's ratings count for together, such as the points on a ballot."
      : "How many of a person's items count.";
  return [
    length("scale", "Scale", "An item this far away is no use to a person."),
    length("radius", "Radius", "A person this close is covered."),
    draft.number("objective/cap", "Cap", member("cap", capped)),
    draft.select("objective/by", "The costs are in", {
      when: hasOwnMoney,
      choices: items.attributes,
      default: "cost",
    }),
    draft.number("objective/limit", "The money in all", { when: hasOwnMoney, required: !items.budgets }),
  ];
}

/**
 * @param {Context} context
 * @param {string} [preferred]
 */
export function objectiveSection(context, title = "Goal", legend = "The chosen items should", preferred) {
  const { element } = redrawn((redraw) => {
    const goal = context.draft.radios("objective/type", legend, goalOptions(context, redraw, preferred));
    const metric = metricField(context, redraw);
    return [goal, fieldRow(parameterFields(context), metric)];
  });
  return card(title, element);
}
