// The page of one job, in whatever state it is.

import { call } from "../lib/api.js";
import { describeMatroid, describeObjective } from "../lib/describe.js";
import { h } from "../lib/dom.js";
import { count, time } from "../lib/format.js";
import { allDatasets } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { budgetSummary } from "../ui/budget.js";
import { chargeOf } from "../ui/job-table.js";
import { notice, sentence } from "../ui/notice.js";
import { card, emptyState, facts, heading, link, stack } from "../ui/page.js";
import { jobAnswer } from "./job-answer.js";
import { isUnfinished, jobProgress } from "./job-progress.js";
import { rehearsalResult } from "./job-rehearsal.js";

/**
 * @param {Wire.Job} job
 * @param {Wire.Dataset | undefined} dataset undefined once it is erased
 */
function summary(job, dataset) {
  const { objective, matroid, ground_set: groundSet } = job;
  const mayVary = dataset && groundSet && !isUnfinished(job) && !job.rehearsal;
  return card(
    "What was asked",
    facts([
      ["People", dataset ? link(dataset.name, href(["datasets", dataset.name])) : `${job.dataset} (erased)`],
      ["Candidates", groundSet ? link(groundSet, href(["ground-sets", groundSet])) : "Sent with the job"],
      ["Goal", objective && describeObjective(objective, dataset)],
      ["Limits", matroid && describeMatroid(matroid)],
      ["Algorithm", job.algorithm],
      ["Cost", chargeOf(job)],
    ]),
    dataset && !dataset.public && budgetSummary(dataset),
    mayVary && link("Start a job like this", href(["new-job"], { like: job.id }), "button"),
  );
}

/** @typedef {import("../lib/dom.js").Child} Child */

/**
 * @param {Wire.Job} job
 * @param {Wire.Dataset | undefined} dataset
 * @param {AbortSignal} signal
 * @returns {Promise<{title: string, actions?: Child, content: Child, below?: HTMLElement | null}>}
 */
async function outcome(job, dataset, signal) {
  if (isUnfinished(job)) {
    return { title: "Job under way", content: jobProgress(job, dataset, signal) };
  }
  if (job.rehearsal) {
    return { title: "Rehearsal", content: rehearsalResult(job.id, job.rehearsal, signal) };
  }
  if (job.selected) {
    return {
      title: `${count(job.selected.length, "item")} chosen`,
      ...(await jobAnswer(job, dataset, signal)),
    };
  }
  if (job.error) {
    return { title: "Job failed", content: notice("error", sentence(job.error.detail)) };
  }
  const refund = "A job that is cancelled before it starts is refunded, as its dataset's ledger shows.";
  return { title: "Job cancelled", content: emptyState("There is no answer", refund) };
}

/** @type {import("../lib/router.js").View} */
export async function jobView({ name, signal }) {
  /** @type {[Wire.Job, Wire.Dataset[]]} */
  const [job, datasets] = await Promise.all([call("GET", ["jobs", name], { signal }), allDatasets(signal)]);
  const dataset = datasets.find((candidate) => candidate.name === job.dataset);
  const { title, actions, content, below } = await outcome(job, dataset, signal);
  return [
    heading(title, `${time(job.created_at)} · by ${job.by} · job\u00a0${job.id}`, actions),
    h("div", { class: "with-side" }, stack(content), summary(job, dataset)),
    below,
  ];
}
