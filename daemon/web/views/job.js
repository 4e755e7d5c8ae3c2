// The page of one job, in whatever state it is.

import { call } from "../lib/api.js";
import { describeMatroid, describeObjective } from "../lib/describe.js";
import { h } from "../lib/dom.js";
import { count, time } from "../lib/format.js";
import { allDatasets } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { chargeOf } from "../ui/job-table.js";
import { notice, sentence } from "../ui/notice.js";
import { card, facts, heading, link } from "../ui/page.js";
import { jobAnswer } from "./job-answer.js";
import { isUnfinished, jobProgress } from "./job-progress.js";
import { rehearsalResult } from "./job-rehearsal.js";

/**
 * @param {Wire.Job} job
 * @param {Wire.Dataset | undefined} dataset undefined once it is erased
 */
function summary(job, dataset) {
  const { objective, matroid, ground_set: groundSet } = job;
  return card(
    null,
    facts([
      ["People", dataset ? link(dataset.name, href(["datasets", dataset.name])) : `${job.dataset} (erased)`],
      ["Candidates", groundSet ? link(groundSet, href(["ground-sets", groundSet])) : "Sent with the job"],
      ["Goal", objective && describeObjective(objective, dataset)],
      ["Limits", matroid && describeMatroid(matroid)],
      ["Algorithm", job.algorithm],
      ["Cost", chargeOf(job)],
    ]),
  );
}

/** @type {import("../lib/router.js").View} */
export async function jobView({ name, signal }) {
  /** @type {[Wire.Job, Wire.Dataset[]]} */
  const [job, datasets] = await Promise.all([call("GET", ["jobs", name], { signal }), allDatasets(signal)]);
  const dataset = datasets.find((candidate) => candidate.name === job.dataset);
  /** @type {(title: string, ...actions: import("../lib/dom.js").Child[]) => HTMLElement[]} */
  const top = (title, ...actions) => [
    heading(title, `Job ${job.id}, by ${job.by}, ${time(job.created_at)}`, ...actions),
    summary(job, dataset),
  ];

  if (isUnfinished(job)) {
    return [...top("Job under way"), jobProgress(job, dataset, signal)];
  }
  if (job.rehearsal) {
    return [...top("Rehearsal"), ...rehearsalResult(job.rehearsal, signal)];
  }
  if (job.selected) {
    const { actions, content } = await jobAnswer(job, dataset, signal);
    return [...top(`${count(job.selected.length, "item")} chosen`, actions), ...content];
  }
  const again = link("Compose a job", href(["new-job"]), "button");
  if (job.error) {
    return [...top("Job failed", again), notice("error", h("p", {}, sentence(job.error.detail)))];
  }
  const refund =
    "There is no answer. A job that is cancelled before it starts is refunded, as its dataset's ledger shows.";
  return [...top("Job cancelled", again), notice("info", refund)];
}
