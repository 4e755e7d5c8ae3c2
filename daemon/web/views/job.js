// The page of one job, in whatever state it is.

import { get } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { time } from "../lib/format.js";
import { named, stored } from "../lib/lists.js";
import { report } from "../report/report.js";
import { requestFacts } from "../report/request.js";
import { budgetSummary } from "../ui/budget.js";
import { chargeOf } from "../ui/job-table.js";
import { faultNotices, notice, sentence, warnings } from "../ui/notice.js";
import { card, emptyState, facts, heading, stack } from "../ui/page.js";
import { isUnfinished, jobProgress } from "./job-progress.js";
import { rehearsalResult } from "./job-rehearsal.js";
import { sketchResult } from "./sketches.js";

/**
 * For a job that has no set to show.
 * @param {Wire.Job} job
 * @returns {[title: string, content: Child]}
 */
function outcome(job) {
  if (isUnfinished(job)) {
    return ["Job under way", jobProgress(job)];
  }
  if (job.rehearsal) {
    return ["Rehearsal", rehearsalResult(job.id, job.rehearsal)];
  }
  if (job.state === "done") {
    return ["Sketch", sketchResult(job)];
  }
  if (job.error) {
    return ["Job failed", notice("error", sentence(job.error.detail))];
  }
  const refund = "A job that is cancelled before it starts is refunded, as its dataset's ledger shows.";
  return ["Job cancelled", emptyState("There is no answer", refund)];
}

/** @type {View} */
export async function jobView({ name }) {
  /** @type {Wire.Job} */
  const job = await get(["jobs", name]);
  /** @type {Wire.Dataset | undefined} A list does not say what the uploads take a person to be. */
  const dataset = named(stored.datasets, job.dataset) && (await get(["datasets", job.dataset]));
  const lead = `${time(job.created_at)} · by ${job.by} · job\u00a0${job.id}`;
  const notices = [faultNotices(job), warnings(job)];
  if (job.state === "done" && job.selected) {
    const { title, actions, content } = await report(job, dataset);
    return [heading(job.label ?? title, job.label ? `${title} · ${lead}` : lead, actions), notices, content];
  }
  const [title, content] = outcome(job);
  const summary = card(
    "What was asked",
    requestFacts(job, dataset),
    facts([["Cost", chargeOf(job)]]),
    dataset && !dataset.public && budgetSummary(dataset),
  );
  return [
    heading(job.label ? `${title}: ${job.label}` : title, lead),
    notices,
    h("div", { class: "with-side" }, stack(content), summary),
  ];
}
