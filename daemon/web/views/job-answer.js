// A job's chosen items: on the map, in a table, and as files.

import { call, callForBytes } from "../lib/api.js";
import { reachInMetres } from "../lib/describe.js";
import { h } from "../lib/dom.js";
import { groundSetItems } from "../lib/lists.js";
import { itemMap } from "../map/map.js";
import { actionButton } from "../ui/form.js";
import { itemTable } from "../ui/item-table.js";
import { card, hint } from "../ui/page.js";

/** Long enough for the browser to have begun saving. */
const DOWNLOAD_MS = 60_000;

/**
 * A plain link could not carry the token.
 * @param {Wire.Job} job
 * @param {string} format
 */
async function download(job, format) {
  const url = URL.createObjectURL(await callForBytes("GET", ["jobs", job.id], { query: { format } }));
  h("a", { href: url, download: `${job.dataset}-${job.id}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(url), DOWNLOAD_MS);
}

/**
 * @param {Wire.Job} job
 * @param {Wire.Dataset | undefined} dataset
 * @param {AbortSignal} signal
 */
export async function jobAnswer(job, dataset, signal) {
  /** @type {[Wire.Items, Wire.Items | null]} */
  const [chosen, candidates] = await Promise.all([
    call("GET", ["jobs", job.id], { query: { format: "items" }, signal }),
    job.ground_set ? groundSetItems(job.ground_set, signal) : null,
  ]);
  const ids = chosen.elements.map((item) => item.id);
  const map = itemMap(candidates ?? chosen, signal, {
    selected: ids,
    reach: job.objective && reachInMetres(job.objective, dataset),
    axes: dataset?.columns.coordinates,
  });
  const errors = h("div");
  const list =
    ids.length > 0
      ? [
          hint("In the order of the ground set. It is not a ranking."),
          itemTable(chosen, { pointerTo: map?.pointerTo, numbered: true }),
        ]
      : hint("The job chose none.");
  const table = card("Chosen items", list);
  return {
    actions: [
      actionButton("Download CSV", errors, () => download(job, "csv")),
      chosen.elements.some((item) => item.lat !== undefined) &&
        actionButton("Download GeoJSON", errors, () => download(job, "geojson")),
    ],
    content: [errors, map?.element ?? table],
    below: map && table,
  };
}
