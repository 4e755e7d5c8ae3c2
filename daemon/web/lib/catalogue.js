// The kinds of dataset and what goes with each, in the words of someone who is not a privacy researcher.

import { schemaNamed } from "./contract.js";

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

export const NEIGHBOURS = {
  "add-remove": "Whether a person is in it",
  replace: "Only what a person's data is",
};

/** @type {Record<string, string>} */
export const COLUMN_ROLES = {
  id: "Id",
  agent: "Person",
  lat: "Latitude",
  lon: "Longitude",
  point: "Point",
  places: "Places",
  coordinates: "Coordinates",
  coordinate: "Coordinate",
  item: "Item",
  value: "Value",
  from: "From",
  to: "To",
  count: "Number of people",
  weight: "Weight",
  group: "Group",
  chosen: "Yes or no",
  items: "Items",
  attribute: "Attribute",
  ignored: "Ignored",
};

/** @param {Wire.Dataset} dataset */
export const isGeographic = (dataset) => dataset.kind === "points" && !dataset.columns.coordinates;

/**
 * Datasets of one shape take the same goals, in the same units.
 * @param {Wire.Dataset} dataset
 */
export const agentShape = ({ kind, columns }) => `${kind} ${columns.coordinates?.length}`;

/**
 * @param {Wire.Dataset} dataset
 * @returns {[type: string, title: string, text: string][]}
 */
export const objectivesFor = ({ kind }) =>
  schemaNamed("Objective").oneOf.flatMap((/** @type {Json} */ variant) =>
    variant["x-kinds"].includes(kind)
      ? [[variant.properties.type.const, variant.title, variant.description]]
      : [],
  );

/**
 * What a map shades around each site: so many metres, or so much of a network's unit along it.
 * @param {Json} objective
 * @param {Wire.Dataset | undefined} dataset
 * @returns {{radius?: number, network?: string, direction?: string} | undefined}
 */
export function reachOf({ metric, scale, radius = scale, network, direction }, dataset) {
  const isOnMap = network || (metric ? metric === "haversine" : dataset && isGeographic(dataset));
  return isOnMap ? { radius, network, direction } : undefined;
}

export const TRAVEL = { walk: "On foot", drive: "By car", table: "By a table" };

/** @type {(network: Wire.Network, lat: number, lon: number) => boolean} */
export const covers = ({ bbox: [west, south, east, north] }, lat, lon) =>
  lat >= south && lat <= north && lon >= west && lon <= east;

/**
 * What the candidates are called.
 * @param {Wire.Dataset | undefined} dataset
 */
export const itemNoun = (dataset) => (dataset && isGeographic(dataset) ? "site" : "item");

/**
 * Only an owner is told what the uploads said.
 * @param {Wire.Dataset} dataset
 */
export function protectedUnit({ columns, plan, unit }) {
  const { agent, count } = { ...plan, ...columns };
  const row = unit || plan ? "one row" : "one record (a row, or a person's rows, as they were uploaded)";
  return count
    ? `one of the people whom ${count} counts`
    : agent
      ? `all the rows with the same ${agent}`
      : row;
}

/** @param {Wire.Dataset} dataset */
export const canBeSketched = ({ kind }) => ["points", "baskets", "ratings"].includes(kind);

/**
 * Whether a plan comes with the share of people that it serves.
 * @param {Wire.Dataset} dataset
 */
export const givesShares = (dataset) => Boolean(dataset.public || dataset.figures);
