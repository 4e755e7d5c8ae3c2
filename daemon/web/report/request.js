// What a job asks for, in the daemon's words.

import { h } from "../lib/dom.js";
import { capitalised, someOf } from "../lib/format.js";
import { idsOf, labelsOf } from "../lib/items.js";
import { href } from "../lib/router.js";
import { facts, link } from "../ui/page.js";

const MOST_NAMED = 12;

/**
 * @param {Json} job or a request, with the `words` of its estimate
 * @param {Wire.Items | undefined} items to name the pinned and banned ones
 * @param {Pairs} first
 */
export function questionFacts(
  { words, periods, baseline, include, exclude, algorithm = "auto", matroid },
  items,
  first,
) {
  /** @param {string[] | undefined} choice */
  const names = (choice = []) => someOf(items ? labelsOf(items, idsOf(items, choice)) : choice, MOST_NAMED);
  const limits = words?.limits?.map((/** @type {string} */ text) => h("div", {}, capitalised(text)));
  return facts([
    ...first,
    ["Periods", periods?.join(", ")],
    [matroid || limits?.length ? "Goal" : "Measured by", words?.goal],
    ["Limits", limits?.length > 0 && limits],
    ["Exists today", names(baseline)],
    ["Put in by hand", names(include)],
    ["Ruled out by hand", names(exclude)],
    ["Algorithm", algorithm !== "auto" && algorithm],
  ]);
}

/**
 * @param {Wire.Job} job
 * @param {Wire.Dataset | undefined} dataset undefined once it is erased
 * @param {Wire.Items} [items]
 */
export function requestFacts(job, dataset, items) {
  const { ground_set: name, ground_set_deleted: isDeleted } = job;
  const kept = name && (isDeleted ? `${name} (deleted since)` : link(name, href(["ground-sets", name])));
  return questionFacts(job, items, [
    ["People", dataset ? link(dataset.name, href(["datasets", dataset.name])) : `${job.dataset} (erased)`],
    ["Candidates", kept || "Sent with the job"],
  ]);
}
