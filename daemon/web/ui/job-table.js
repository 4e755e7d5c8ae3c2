// A list of jobs, with what tells them apart.

import { itemNoun } from "../lib/catalogue.js";
import { amount, capitalised, count, finePercent, isFree, time } from "../lib/format.js";
import { named, stored } from "../lib/lists.js";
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

/** @param {Wire.Job} job */
function nameOf({ purpose, dataset, ground_set: groundSet, selected, figure, rehearsal }) {
  const items = groundSet ?? "its own list";
  const set =
    selected && `${count(selected.length, itemNoun(named(stored.datasets, dataset)))} from ${items}`;
  return {
    selection: set ?? `Choice from ${items}`,
    rehearsal: `Rehearsal ${rehearsal?.sketch ? "of a sketch " : ""}with ${items}`,
    sketch: `Sketch for ${items}`,
    figure: figure ? `Figure of ${finePercent(figure.mean)} for ${set}` : `Figure for ${items}`,
  }[purpose];
}

/** @param {Wire.Job} job */
function summary(job) {
  const { label, words, algorithm } = job;
  const details = [
    label && nameOf(job),
    words?.goal,
    capitalised(words?.limits?.join(", ") ?? ""),
    algorithm !== "auto" && algorithm,
    job.sketch && "On a sketch",
  ];
  const name = link(label ?? nameOf(job), href(["jobs", job.id]));
  return [name, hint(details.filter(Boolean).join(" · "))];
}

/** @param {import("./table.js").Page<Wire.Job>} page */
export const jobTable = (page) =>
  table("Jobs", page, (job) => [
    ["Job", summary(job), "wrapping"],
    ["State", stateBadges(job)],
    ["Cost", chargeOf(job), "numeric"],
    ["Dataset", job.dataset],
    ["By", job.by],
    ["When", time(job.created_at)],
  ]);
