// The page of one job, in whatever state it is.

import { call } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { time } from "../lib/format.js";
import { allDatasets, named } from "../lib/lists.js";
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
 * @param {AbortSignal} signal
 * @returns {[title: string, content: import("../lib/dom.js").Child]}
 */
function outcome(job, signal) {
  if (isUnfinished(job)) {
    return ["Job under way", jobProgress(job, signal)];
  }
  if (job.rehearsal) {
    return ["Rehearsal", rehearsalResult(job.id, job.rehearsal, signal)];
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

/** @type {import("../lib/router.js").View} */
export async function jobView({ name, signal }) {
  /** @type {[Wire.Job, Wire.Dataset[]]} */
  const [job, datasets] = await Promise.all([call("GET", ["jobs", name], { signal }), allDatasets(signal)]);
  /** @type {Wire.Dataset | undefined} A list does not say what the uploads take a person to be. */
  const dataset = named(datasets, job.dataset) && (await call("GET", ["datasets", job.dataset], { signal }));
  const lead = `${time(job.created_at)} · by ${job.by} · job\u00a0${job.id}`;
  const notices = [...faultNotices(job), ...warnings(job)];
  if (job.state === "done" && job.selected) {
    const { title, actions, content } = await report(job, dataset, signal);
    return [
      heading(job.label ?? title, job.label ? `${title} · ${lead}` : lead, actions),
      ...notices,
      content,
    ];
  }
  const [title, content] = outcome(job, signal);
  const summary = card(
    "What was asked",
    requestFacts(job, dataset),
    facts([["Cost", chargeOf(job)]]),
    dataset && !dataset.public && budgetSummary(dataset),
  );
  return [
    heading(job.label ? `${title}: ${job.label}` : title, lead),
    ...notices,
    h("div", { class: "with-side" }, stack(content), summary),
  ];
}
