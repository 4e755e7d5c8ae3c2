// A list of jobs.

import { amount, count, isFree, time } from "../lib/format.js";
import { href } from "../lib/router.js";
import { badge, link } from "./page.js";
import { table } from "./table.js";

const TONES = { queued: "", running: "warning", done: "success", failed: "error", cancelled: "" };

/** @param {Wire.Job} job */
const stateBadge = (job) => badge(job.state, TONES[job.state]);

/** @param {Wire.Job} job */
export const chargeOf = (job) => (isFree(job.charged) ? "Free" : amount(job.charged));

/** @param {Wire.Job} job */
function nameOf(job) {
  const items = job.ground_set ?? "its own list";
  if (job.rehearsal) {
    return `Rehearsal with ${items}`;
  }
  return job.selected ? `${count(job.selected.length, "item")} from ${items}` : `Choice from ${items}`;
}

/** @param {import("./table.js").Page<Wire.Job>} page */
export function jobTable(page) {
  return table(
    "Jobs",
    [
      { title: "Job", cell: (job) => link(nameOf(job), href(["jobs", job.id])) },
      { title: "State", cell: stateBadge },
      { title: "Cost", cell: chargeOf, numeric: true },
      { title: "Dataset", cell: (job) => job.dataset },
      { title: "By", cell: (job) => job.by },
      { title: "When", cell: (job) => time(job.created_at) },
    ],
    page,
  );
}
