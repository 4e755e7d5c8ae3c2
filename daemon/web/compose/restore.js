// Fills the draft from an earlier job: the way back from objectiveOf() and matroidOf(). The daemon does not
// tell a job's advanced options, so the draft keeps its own.

import { call } from "../lib/api.js";
import { OBJECTIVES } from "../lib/catalogue.js";
import { groundSetItems, named } from "../lib/lists.js";
import { useDataset, useGroundSet } from "./draft.js";
import { keyFor } from "./objective.js";
import { limitKey, membersOf } from "./rules.js";

/**
 * The daemon accepts an attribute's name in any case, and with any spaces and punctuation.
 * @param {Wire.Items} items
 * @param {string} written
 */
function attributeNamed({ attributes }, written) {
  const bare = (/** @type {string} */ name) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  return attributes.includes(written)
    ? written
    : (attributes.find((name) => bare(name) === bare(written)) ?? written);
}

/**
 * @param {Wire.Group} group
 * @param {Wire.Items} items
 * @returns {import("./draft.js").Rule}
 */
function groupRule(group, items) {
  const limit = String(group.limit);
  const where = Object.entries(group.where ?? {}).map(([name, value]) => [
    attributeNamed(items, name),
    String(value),
  ]);
  if (where.length === 1) {
    return { type: "laminar", values: { by: where[0][0], value: where[0][1], limit }, lists: [] };
  }
  const members = membersOf({ items: group.items?.map(String), where: Object.fromEntries(where) }, items);
  return { type: "laminar", values: { limit }, lists: [[...members]] };
}

/**
 * @param {{limit?: number, limits?: Record<string, number>}} matroid
 * @param {string} by
 */
function limitValues({ limit, limits = {} }, by) {
  const own = Object.entries(limits).map(([value, most]) => [limitKey(by, value), String(most)]);
  return { by, limit: limit?.toString(), ...Object.fromEntries(own) };
}

/**
 * @param {Wire.Matroid} matroid
 * @param {Wire.Items} items
 * @returns {import("./draft.js").Rule[]}
 */
function rulesFrom(matroid, items) {
  const { type } = matroid;
  switch (type) {
    case "partition":
      return [{ type, values: limitValues(matroid, attributeNamed(items, matroid.by)), lists: [] }];
    case "knapsack": {
      const { by = "cost", per, limit } = matroid;
      if (!per && limit === undefined) {
        return [{ type: "budgets", values: {}, lists: [] }];
      }
      const limits = limitValues(matroid, per ? attributeNamed(items, per) : "");
      return [{ type, values: { cost: attributeNamed(items, by), ...limits }, lists: [] }];
    }
    case "laminar":
      return matroid.groups.map((group) => groupRule(group, items));
    case "graphic":
      return [
        {
          type,
          values: { from: attributeNamed(items, matroid.from), to: attributeNamed(items, matroid.to) },
          lists: [],
        },
      ];
    case "transversal":
      return [{ type, values: {}, lists: matroid.slots.map((ids) => ids.map(String)) }];
    case "intersection":
      return matroid.of.flatMap((part) => rulesFrom(part, items));
    case "uniform":
      return [];
  }
}

/**
 * @param {Wire.Matroid} matroid
 * @returns {number} Infinity if it sets none
 */
const rankOf = (matroid) =>
  matroid.type === "intersection" ? Math.min(...matroid.of.map(rankOf)) : (matroid.rank ?? Infinity);

/**
 * @param {import("./draft.js").Draft} draft
 * @param {Wire.Job} job
 * @param {Wire.Dataset} dataset
 */
export function restoreObjective({ values }, { objective, measure }, dataset) {
  if (objective) {
    const parameter = OBJECTIVES[objective.type]?.parameter?.name;
    Object.assign(values, {
      objective: objective.type,
      [keyFor(dataset, "metric")]: objective.metric,
      ...(measure?.radius && { [keyFor(dataset, "radius")]: String(measure.radius) }),
      ...(parameter && { [keyFor(dataset, parameter)]: objective[parameter]?.toString() }),
    });
  }
}

/**
 * @param {import("./draft.js").Draft} draft
 * @param {string} id of the job
 * @param {Wire.Dataset[]} datasets
 * @param {AbortSignal} signal
 */
export async function restore(draft, id, datasets, signal) {
  /** @type {Wire.Job} */
  const job = await call("GET", ["jobs", id], { signal });
  const { matroid, ground_set: groundSet } = job;
  const dataset = named(datasets, job.dataset);
  if (!matroid || !groundSet || !dataset) {
    return;
  }
  const items = await groundSetItems(groundSet, signal);
  useDataset(draft, dataset.name);
  useGroundSet(draft, groundSet, items);
  restoreObjective(draft, job, dataset);
  draft.rules = rulesFrom(matroid, items);
  draft.include = job.include?.map(String) ?? [];
  draft.exclude = job.exclude?.map(String) ?? [];
  Object.assign(draft.values, {
    rank: Number.isFinite(rankOf(matroid)) ? String(rankOf(matroid)) : "",
    algorithm: job.algorithm,
    sketch: job.sketch,
  });
}
