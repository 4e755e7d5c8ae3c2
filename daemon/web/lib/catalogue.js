// The kinds of dataset and the objectives, in the words of someone who is not a privacy researcher.

/** @type {Record<Wire.Kind, {title: string, text: string, roles: string[]}>} */
export const KINDS = {
  points: {
    title: "Points",
    text: "Places or vectors, such as pickups or homes.",
    roles: ["lat", "lon", "point"],
  },
  baskets: {
    title: "Baskets",
    text: "Sets of items, such as purchases or ballots.",
    roles: ["item", "chosen"],
  },
  ratings: { title: "Ratings", text: "What each item is worth to a person.", roles: ["item", "value"] },
  edges: { title: "Edges", text: "Pairs of items, such as who wrote to whom.", roles: ["from", "to"] },
  tables: { title: "Tables", text: "A value for every set of up to 10 items.", roles: [] },
};

/** @type {Record<string, string>} */
export const COLUMN_ROLES = {
  id: "Id",
  agent: "Person",
  lat: "Latitude",
  lon: "Longitude",
  point: "Point",
  coordinates: "Coordinates",
  coordinate: "Coordinate",
  item: "Item",
  value: "Value",
  from: "From",
  to: "To",
  count: "Number of people",
  weight: "Weight",
  chosen: "Yes or no",
  items: "Items",
  attribute: "Attribute",
  ignored: "Ignored",
};

/**
 * @typedef {object} ObjectiveEntry
 * @property {string} title
 * @property {string} text
 * @property {Wire.Kind[]} kinds
 * @property {{name: "scale" | "radius" | "cap", label: string, hint: string}} [parameter]
 */

/** @type {Record<string, ObjectiveEntry>} */
export const OBJECTIVES = {
  facility: {
    title: "Be close to people",
    text: "The nearer to each person, the better.",
    kinds: ["points"],
    parameter: { name: "scale", label: "Scale", hint: "An item this far away is no use to a person." },
  },
  radius: {
    title: "Cover the most people",
    text: "A person counts if a chosen item is within a radius.",
    kinds: ["points"],
    parameter: { name: "radius", label: "Radius", hint: "A person this close is covered." },
  },
  "best-rating": {
    title: "Give everyone a favourite",
    text: "A person counts by their best rating among the chosen items.",
    kinds: ["ratings"],
  },
  total: {
    title: "Collect the most points",
    text: "A person counts by the sum of their ratings for the chosen items.",
    kinds: ["ratings"],
    parameter: {
      name: "cap",
      label: "Cap",
      hint: "The most that one person's ratings count for together, such as the points on a ballot.",
    },
  },
  coverage: {
    title: "Reach the most people",
    text: "A person counts once one of their items is chosen.",
    kinds: ["baskets", "edges"],
    parameter: { name: "cap", label: "Cap", hint: "How many of a person's items count. 1 if left empty." },
  },
  proportional: {
    title: "Represent groups fairly",
    text: "Each further item of a person's counts for less, as in proportional voting.",
    kinds: ["baskets"],
    parameter: { name: "cap", label: "Cap", hint: "How many of a person's items count. 5 if left empty." },
  },
  cut: {
    title: "Cut the most links",
    text: "A person counts if some of their items are chosen, but not all.",
    kinds: ["edges", "baskets"],
  },
  table: {
    title: "Use the listed values",
    text: "Each person's table says what a set is worth.",
    kinds: ["tables"],
  },
};

/** @param {Wire.Dataset} dataset */
export const isGeographic = (dataset) => dataset.kind === "points" && !dataset.columns.coordinates;

/** @param {Wire.Dataset} dataset */
export const objectivesFor = ({ kind }) =>
  Object.entries(OBJECTIVES).filter(([, { kinds }]) => kinds.includes(kind));

/**
 * What the candidates are called.
 * @param {Wire.Dataset | undefined} dataset
 */
export const nounFor = (dataset) => (dataset && isGeographic(dataset) ? "site" : "item");

const MOST_SKETCHED_DIMENSIONS = 3;

/** @param {Wire.Dataset} dataset */
export const canBeSketched = ({ kind, columns }) =>
  ["points", "baskets", "ratings"].includes(kind) &&
  (columns.coordinates?.length ?? 0) <= MOST_SKETCHED_DIMENSIONS;
