// What a job asked for.

import { describeMatroid, describeObjective } from "../lib/describe.js";
import { labelsOf } from "../lib/items.js";
import { href } from "../lib/router.js";
import { facts, link } from "../ui/page.js";

const MOST_NAMED = 6;

/**
 * @param {Wire.Job} job
 * @param {Wire.Dataset | undefined} dataset undefined once it is erased
 * @param {Wire.Items} [items] to name the pinned and banned ones
 */
export function requestFacts(job, dataset, items) {
  const { objective, matroid, ground_set: groundSet, algorithm } = job;
  /** @param {string[] | undefined} ids */
  const names = (ids = []) => {
    const all = items ? labelsOf(items, ids.map(String)) : ids;
    const rest = all.length - MOST_NAMED;
    return all.slice(0, MOST_NAMED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
  };
  return facts([
    ["People", dataset ? link(dataset.name, href(["datasets", dataset.name])) : `${job.dataset} (erased)`],
    ["Periods", job.periods?.join(", ")],
    ["Candidates", groundSet ? link(groundSet, href(["ground-sets", groundSet])) : "Sent with the job"],
    [job.purpose === "figure" ? "Measured by" : "Goal", objective && describeObjective(objective, dataset)],
    ["Limits", matroid && describeMatroid(matroid, dataset)],
    ["Put in by hand", names(job.include)],
    ["Ruled out by hand", names(job.exclude)],
    ["Algorithm", algorithm !== "auto" && algorithm],
  ]);
}
