// Says in words what a job asks for, and what its mean stands for.

import { isGeographic, nounFor, OBJECTIVES } from "./catalogue.js";
import { capitalised, count, distance, money, number } from "./format.js";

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
 * The scale, radius or cap, with its unit.
 * @param {Wire.Objective} objective
 * @param {Wire.Dataset | undefined} dataset
 */
function sizeOf(objective, dataset) {
  const { scale, radius, cap = 1, metric } = objective;
  const metres = reachInMetres(objective, dataset);
  return metres ? distance(metres) : number(scale ?? radius ?? cap) + (metric ? ` (${metric})` : "");
}

/**
 * @param {Wire.Objective} objective
 * @param {Wire.Dataset | undefined} dataset
 */
export function describeObjective(objective, dataset) {
  const { title = objective.type, parameter } = OBJECTIVES[objective.type] ?? {};
  return parameter && objective[parameter.name]
    ? `${title}, ${parameter.name} ${sizeOf(objective, dataset)}`
    : title;
}

/**
 * The words that follow a mean which is written as a percentage.
 * @param {Wire.Objective} objective
 * @param {Wire.Dataset | undefined} dataset
 */
export function describeMean(objective, dataset) {
  const [size, noun] = [sizeOf(objective, dataset), nounFor(dataset)];
  const enough = objective.cap ?? (objective.type === "proportional" ? 5 : 1);
  const byCount = `with ${enough} of their items chosen`;
  /** @type {Record<string, string | false>} */
  const shares = {
    radius: `are within ${size} of a chosen ${noun}`,
    coverage: enough === 1 && "have at least one of their items chosen",
    cut: "have some of their items chosen, but not all",
  };
  /** @type {Record<string, string>} */
  const fullMarks = {
    facility: `at a chosen ${noun}, and 0% from ${size} away`,
    "best-rating": "by giving a chosen item the highest rating",
    total: `by giving the chosen items ${size} points in all`,
    coverage: byCount,
    proportional: byCount,
  };
  const share = shares[objective.type];
  const most = dataset?.max_weight;
  const weighted = most ? ` (a person counts in full only at a weight of ${number(most)})` : "";
  if (share) {
    return `of people ${share}${weighted}`;
  }
  const scoring = fullMarks[objective.type];
  return `is the average score${scoring ? `, where a person scores 100% ${scoring}` : ""}${weighted}`;
}

/**
 * @param {Wire.Matroid} matroid
 * @param {string} noun
 * @returns {string[]}
 */
function rulesOf(matroid, noun) {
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
    case "knapsack": {
      const { by = "cost", per, limit, limits } = matroid;
      if (per) {
        return [`${by} ${limit === undefined || limits ? "limited" : `up to ${money(limit)}`} per ${per}`];
      }
      return [limit === undefined ? "within the file's own budgets" : `${by} up to ${money(limit)}`];
    }
    case "intersection":
      return matroid.of.flatMap((part) => limitsOf(part, noun));
  }
}

/**
 * @param {Wire.Matroid} matroid
 * @param {string} noun
 */
const limitsOf = (matroid, noun) => [
  ...(matroid.rank ? [`up to ${count(matroid.rank, noun)}`] : []),
  ...rulesOf(matroid, noun),
];

/**
 * @param {Wire.Matroid} matroid
 * @param {Wire.Dataset | undefined} dataset
 */
export const describeMatroid = (matroid, dataset) =>
  capitalised(limitsOf(matroid, nounFor(dataset)).join(", "));
