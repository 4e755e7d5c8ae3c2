// The part of the form that says what makes a choice good.

import { covers, isGeographic, objectivesFor, TRAVEL } from "../lib/catalogue.js";
import { membersIn, schemaFor, schemaNamed } from "../lib/contract.js";
import { named, stored } from "../lib/lists.js";
import { fieldRow, withSlider } from "../ui/fields.js";
import { card } from "../ui/page.js";
import { capacityFields } from "./growing.js";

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
 * The network that the sketch was made for, or else the first one of streets that all the candidates lie on.
 * @param {Context} context
 */
export const likelyNetwork = ({ dataset, items, sketch }) =>
  named(stored.networks, sketch?.network)?.name ??
  stored.networks.find(
    (network) =>
      isGeographic(dataset) &&
      network.travel !== "table" &&
      items.elements.every(({ lat, lon }) => covers(network, Number(lat), Number(lon))),
  )?.name;

/** @param {Context} context */
export const networkOf = ({ draft }) => named(stored.networks, draft.get("objective/network"));

/**
 * @param {Context} context
 * @param {string} path
 * @param {import("../ui/draft.js").Options} options
 */
export const networkField = ({ draft, dataset }, path, options) =>
  draft.select(path, "Travel", {
    when: isGeographic(dataset) && stored.networks.length > 0,
    choices: [
      [undefined, "In a straight line"],
      ...stored.networks.map(({ name, travel }) => [name, `${TRAVEL[travel]} (${name})`]),
    ],
    ...options,
  });

/**
 * How distance is measured. A length means nothing in another unit, so a change of unit clears it.
 * @param {Context} context
 */
export function distanceFields(context) {
  const { draft, dataset } = context;
  const onChange = () => {
    if (unitOf(context) !== unit || (metric && draft.get("objective/metric") !== metric)) {
      ["objective/radius", "objective/scale", "measure"].forEach((path) => draft.set(path));
    }
  };
  const fields = [
    networkField(context, "objective/network", { onChange }),
    draft.select("objective/direction", "Direction", {
      when: networkOf(context)?.travel === "drive",
      choices: [
        [undefined, "To the site"],
        ["from-site", "From the site"],
      ],
    }),
    draft.select("objective/metric", "Distance", {
      when: dataset.kind === "points" && !draft.get("objective/network"),
      choices: isGeographic(dataset) ? GLOBE_METRICS : VECTOR_METRICS,
      onChange,
    }),
  ];
  const [unit, metric] = [unitOf(context), draft.get("objective/metric")];
  return fields;
}

/**
 * The goals on offer. A draft that has none gets the likeliest. Another goal keeps only how distance is measured.
 * @param {Context} context
 * @param {string} [preferred]
 */
export function goalOptions(context, preferred) {
  const { draft, dataset, items } = context;
  const choices = objectivesFor(dataset);
  const likely = choices.find(([type]) => type === (items.rule === "greedy" ? "funding" : preferred));
  draft.body.objective ??= { type: (likely ?? choices[0])[0], network: likelyNetwork(context) };
  const onChange = () => {
    const { type, metric, network, direction, capacity } = draft.body.objective;
    draft.set("objective", membersIn(variantOf(context), { type, metric, network, direction, capacity }));
  };
  return { choices, onChange };
}

/**
 * The words that follow the label of a length.
 * @param {Context} context
 */
export function unitOf(context) {
  const straight = ["l1", "l2"].includes(context.draft.get("objective/metric")) ? "degrees" : "metres";
  return isGeographic(context.dataset) ? ` in ${networkOf(context)?.unit ?? straight}` : "";
}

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
    capacityFields(context),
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
  const goal = context.draft.radios("objective/type", legend, goalOptions(context, preferred));
  const distances = distanceFields(context);
  return card(title, goal, fieldRow(parameterFields(context), distances));
}
