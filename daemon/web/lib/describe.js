// Says in words what a job asks for.

import { isGeographic, OBJECTIVES } from "./catalogue.js";
import { count, distance, number } from "./format.js";

/**
 * The objective's scale or radius, if that is in metres.
 * @param {Wire.Objective} objective
 * @param {Wire.Dataset | undefined} dataset
 */
export function reachInMetres(objective, dataset) {
  const inMetres = objective.metric ? objective.metric === "haversine" : dataset && isGeographic(dataset);
  return inMetres ? (objective.scale ?? objective.radius) : undefined;
}

/**
 * @param {Wire.Objective} objective
 * @param {Wire.Dataset | undefined} dataset
 */
export function describeObjective(objective, dataset) {
  const { title = objective.type, parameter } = OBJECTIVES[objective.type] ?? {};
  const value = parameter && objective[parameter.name];
  if (!value) {
    return title;
  }
  const metres = reachInMetres(objective, dataset);
  const size = metres ? distance(metres) : number(value) + (objective.metric ? ` (${objective.metric})` : "");
  return `${title}, ${parameter.name} ${size}`;
}

/**
 * @param {Wire.Matroid} matroid
 * @returns {string[]}
 */
function rulesOf(matroid) {
  switch (matroid.type) {
    case "uniform":
      return [];
    case "partition": {
      const exceptions = Object.keys(matroid.limits ?? {}).length;
      if (matroid.limit === undefined) {
        return [`a limit on ${count(exceptions, "value")} of ${matroid.by}`];
      }
      return [
        `at most ${matroid.limit} per ${matroid.by}${exceptions ? ` (${count(exceptions, "exception")})` : ""}`,
      ];
    }
    case "laminar":
      return [`a limit on ${count(matroid.groups.length, "group")}`];
    case "graphic":
      return [`no cycle of links from ${matroid.from} to ${matroid.to}`];
    case "transversal":
      return [`one item for each of ${count(matroid.slots.length, "slot")}`];
    case "intersection":
      return matroid.of.flatMap(limitsOf);
  }
}

/** @param {Wire.Matroid} matroid */
const limitsOf = (matroid) => [
  ...(matroid.rank ? [`up to ${count(matroid.rank, "item")}`] : []),
  ...rulesOf(matroid),
];

/** @param {Wire.Matroid} matroid */
export function describeMatroid(matroid) {
  return limitsOf(matroid)
    .join(", ")
    .replace(/^./, (letter) => letter.toUpperCase());
}
