// The daemon's paged lists, and its ground sets.

import { ApiError, call } from "./api.js";
import { labelsOf } from "./items.js";

/**
 * @template {keyof Wire.Lists} Key
 * @param {string[]} path
 * @param {Key} key the member of the answer that holds the list
 * @param {import("./api.js").Options} options
 * @returns {Promise<import("../ui/table.js").Page<Wire.Lists[Key]>>}
 */
export async function listPage(path, key, options) {
  /** @type {Record<Key, Wire.Lists[Key][]> & {next: string | null}} */
  const answer = await call("GET", path, options);
  const following = { ...options, query: { ...options.query, after: answer.next } };
  return { rows: answer[key], more: answer.next ? () => listPage(path, key, following) : null };
}

/**
 * @template {keyof Wire.Lists} Key
 * @param {string[]} path
 * @param {Key} key
 * @param {AbortSignal} signal
 * @param {Record<string, string | undefined>} [filter]
 */
export async function listAll(path, key, signal, filter) {
  let page = await listPage(path, key, { query: { ...filter, limit: 1000 }, signal });
  const rows = [...page.rows];
  while (page.more) {
    page = await page.more();
    rows.push(...page.rows);
  }
  return rows;
}

/** @param {AbortSignal} signal */
export const allDatasets = (signal) => listAll(["datasets"], "datasets", signal);

/** @param {AbortSignal} signal */
export const allGroundSets = (signal) => listAll(["groundsets"], "ground_sets", signal);

/** @param {AbortSignal} signal */
export const allNetworks = (signal) => listAll(["networks"], "networks", signal);

/**
 * The newest come first.
 * @param {AbortSignal} signal
 * @param {string} [dataset]
 */
export const allSketches = (signal, dataset) => listAll(["sketches"], "sketches", signal, { dataset });

/**
 * @template {{name: string}} Named
 * @param {Named[]} list
 * @param {string | null | undefined} name
 */
export const named = (list, name) => list.find((entry) => entry.name === name);

/** @param {unknown} error */
export function noneIfGone(error) {
  if (error instanceof ApiError && error.problem.status === 404) {
    return undefined;
  }
  throw error;
}

/** @type {{name: string, signal: AbortSignal, items: Wire.GroundSet} | undefined} */
let lastGroundSet;

/**
 * A ground set may be large, so the last one is kept, but only for one visit to a page: a name that was
 * deleted can be stored again.
 * @param {string} name
 * @param {AbortSignal} signal
 */
export async function groundSetItems(name, signal) {
  if (lastGroundSet?.name !== name || lastGroundSet.signal !== signal) {
    lastGroundSet = { name, signal, items: await call("GET", ["groundsets", name], { signal }) };
  }
  return lastGroundSet.items;
}

/**
 * An item's label, if it is in the ground set of the page on show.
 * @param {string} id
 */
export const itemName = (id) =>
  (lastGroundSet?.signal.aborted === false && labelsOf(lastGroundSet.items, [id])[0]) || id;
