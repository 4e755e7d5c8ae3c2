// Fills the draft from an earlier job: the way back from objectiveOf() and matroidOf(). The daemon does not
// tell a job's included and excluded items or its advanced options, so the draft keeps its own.

import { call } from "../lib/api.js";
import { OBJECTIVES } from "../lib/catalogue.js";
import { groundSetItems } from "../lib/lists.js";
import { useGroundSet } from "./draft.js";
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
 * @param {Wire.Matroid} matroid
 * @param {Wire.Items} items
 * @returns {import("./draft.js").Rule[]}
 */
function rulesFrom(matroid, items) {
  const { type } = matroid;
  switch (type) {
    case "partition": {
      const by = attributeNamed(items, matroid.by);
      const own = Object.entries(matroid.limits ?? {}).map(([value, most]) => [
        limitKey(by, value),
        String(most),
      ]);
      return [
        { type, values: { by, limit: matroid.limit?.toString(), ...Object.fromEntries(own) }, lists: [] },
      ];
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
 * @param {string} id of the job
 * @param {Wire.Dataset[]} datasets
 * @param {AbortSignal} signal
 */
export async function restore(draft, id, datasets, signal) {
  /** @type {Wire.Job} */
  const job = await call("GET", ["jobs", id], { signal });
  const { objective, matroid, ground_set: groundSet } = job;
  const dataset = datasets.find(({ name }) => name === job.dataset);
  if (!objective || !matroid || !groundSet || !dataset) {
    return;
  }
  useGroundSet(draft, groundSet);
  draft.rules = rulesFrom(matroid, await groundSetItems(groundSet, signal));
  const parameter = OBJECTIVES[objective.type]?.parameter?.name;
  Object.assign(draft.values, {
    objective: objective.type,
    [keyFor(dataset, "metric")]: objective.metric,
    ...(parameter && { [keyFor(dataset, parameter)]: objective[parameter]?.toString() }),
    rank: Number.isFinite(rankOf(matroid)) ? String(rankOf(matroid)) : "",
    algorithm: job.algorithm,
  });
  if (job.rehearsal) {
    const alike = datasets.filter((other) => !other.public && other.kind === dataset.kind);
    draft.values.dataset = (alike.find(({ name }) => name === draft.values.dataset) ?? alike[0])?.name;
    draft.values.stand_in = dataset.name;
  } else {
    draft.values.dataset = dataset.name;
  }
}
