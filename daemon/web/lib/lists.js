// The daemon's paged lists, and its ground sets.

import { get } from "./api.js";
import { isOwner } from "./session.js";

/**
 * @template {keyof Wire.Lists} Key
 * @param {string[]} path
 * @param {Key} key the member of the answer that holds the list
 * @param {import("./api.js").Options["query"]} [query]
 * @returns {Promise<import("../ui/table.js").Page<Wire.Lists[Key]>>}
 */
export async function listPage(path, key, query) {
  const { [key]: rows, next: after } = await get(path, query);
  return { rows, more: after && (() => listPage(path, key, { ...query, after })) };
}

/**
 * @template {keyof Wire.Lists} Key
 * @param {string[]} path
 * @param {Key} key
 * @param {Record<string, string | undefined>} [filter]
 */
async function listAll(path, key, filter) {
  let page = await listPage(path, key, { ...filter, limit: 1000 });
  const rows = [...page.rows];
  while (page.more) {
    page = await page.more();
    rows.push(...page.rows);
  }
  return rows;
}

/**
 * The newest come first.
 * @param {string} [dataset]
 */
export const allSketches = (dataset) => listAll(["sketches"], "sketches", { dataset });

/**
 * Only an owner may know of uploads.
 * @param {string} dataset
 */
export const allUploads = async (dataset) =>
  isOwner() ? listAll(["datasets", dataset, "uploads"], "uploads") : [];

/**
 * What the daemon held when the page was opened, with the items of the page's ground set if it has one.
 * @type {{datasets: Wire.Dataset[], groundSets: Wire.GroundSetSummary[], networks: Wire.Network[],
 *   items?: Wire.GroundSet}}
 */
export let stored;

export async function loadStored() {
  const [datasets, groundSets, networks] = await Promise.all([
    listAll(["datasets"], "datasets"),
    listAll(["groundsets"], "ground_sets"),
    listAll(["networks"], "networks"),
  ]);
  stored = { datasets, groundSets, networks };
}

/** @type {(name: string) => Promise<Wire.GroundSet>} */
export const groundSetItems = async (name) => (stored.items = await get(["groundsets", name]));

/**
 * @template {{name: string}} Named
 * @param {Named[]} list
 * @param {string | null | undefined} name
 */
export const named = (list, name) => list.find((entry) => entry.name === name);
