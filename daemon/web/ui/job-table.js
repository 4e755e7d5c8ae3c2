// A list of jobs, with what tells them apart.

import { itemNoun } from "../lib/catalogue.js";
import { amount, capitalised, count, finePercent, isFree, time } from "../lib/format.js";
import { named } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { badge, hint, link, row } from "./page.js";
import { table } from "./table.js";

const TONES = { queued: "", running: "warning", done: "success", failed: "error", cancelled: "" };

/** @param {Wire.Job} job */
const stateBadges = (job) =>
  row(
    job.stand_in ? badge("No real answer", "error") : badge(job.state, TONES[job.state]),
    job.overran && badge("Overran", "warning"),
    job.deleted && badge("Deleted"),
  );

/** @param {Wire.Job} job */
export function chargeOf({ charged, periods = [] }) {
  const where = periods.length > 1 ? ` in each of ${periods.length} periods` : periods.map((p) => ` in ${p}`);
  return isFree(charged) ? "Free" : amount(charged) + where;
}

/**
 * @param {Wire.Job} job
 * @param {Wire.Dataset | undefined} dataset
 */
function nameOf({ purpose, ground_set: groundSet, selected, figure, rehearsal }, dataset) {
  const items = groundSet ?? "its own list";
  const set = selected && `${count(selected.length, itemNoun(dataset))} from ${items}`;
  return {
    selection: set ?? `Choice from ${items}`,
    rehearsal: `Rehearsal ${rehearsal?.sketch ? "of a sketch " : ""}with ${items}`,
    sketch: `Sketch for ${items}`,
    figure: figure ? `Figure of ${finePercent(figure.mean)} for ${set}` : `Figure for ${items}`,
  }[purpose];
}

/**
 * @param {Wire.Job} job
 * @param {Wire.Dataset | undefined} dataset
 */
function summary(job, dataset) {
  const { label, words, algorithm } = job;
  const details = [
    label && nameOf(job, dataset),
    words?.goal,
    capitalised(words?.limits?.join(", ") ?? ""),
    algorithm !== "auto" && algorithm,
    job.sketch && "On a sketch",
  ];
  const name = link(label ?? nameOf(job, dataset), href(["jobs", job.id]));
  return [name, hint(details.filter(Boolean).join(" · "))];
}

/**
 * @param {import("./table.js").Page<Wire.Job>} page
 * @param {Wire.Dataset[]} datasets
 */
export function jobTable(page, datasets) {
  return table(
    "Jobs",
    [
      { title: "Job", cell: (job) => summary(job, named(datasets, job.dataset)), look: "wrapping" },
      { title: "State", cell: stateBadges },
      { title: "Cost", cell: chargeOf, look: "numeric" },
      { title: "Dataset", cell: (job) => job.dataset },
      { title: "By", cell: (job) => job.by },
      { title: "When", cell: (job) => time(job.created_at) },
    ],
    page,
  );
}
