// The part of a report that says how good a set is.

import { call } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { finePercent, people, time } from "../lib/format.js";
import { listAll } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { mayReadPeople } from "../lib/session.js";
import { figuresAreOff } from "../ui/figures-switch.js";
import { freeMean, meanSentence, WHY_OPTIMISTIC } from "../ui/mean.js";
import { faultNotices, warnings } from "../ui/notice.js";
import { hint, link, row } from "../ui/page.js";

/**
 * @param {Wire.Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<Wire.Items>}
 */
export const chosenItems = (job, signal) =>
  call("GET", ["jobs", job.id], { query: { format: "items" }, signal });

/**
 * The figures that were bought for the same set, newest first. The items themselves are compared too, since
 * the name of a ground set can be deleted and stored again.
 * @param {Wire.Job} job
 * @param {Wire.Items} chosen
 * @param {AbortSignal} signal
 */
export async function figuresFor(job, chosen, signal) {
  if (job.figure) {
    return [job];
  }
  const same = (/** @type {unknown} */ a, /** @type {unknown} */ b) =>
    JSON.stringify(a) === JSON.stringify(b);
  const all = await listAll(["jobs"], "jobs", signal, { dataset: job.dataset, purpose: "figure" });
  const alike = all.filter(
    (other) => other.ground_set === job.ground_set && same(other.selected, job.selected),
  );
  const items = await Promise.all(alike.map((other) => chosenItems(other, signal)));
  return alike.filter((_, index) => same(items[index], chosen));
}

/**
 * @param {Wire.Job} job of a figure
 * @param {Wire.Dataset | undefined} dataset
 */
function measurement({ figure, objective, periods, stand_in: standIn, created_at: at }, dataset) {
  if (!figure || !objective || standIn) {
    return null;
  }
  const [low, high] = [Math.floor(1000 * figure.low), Math.ceil(1000 * figure.high)].map((end) =>
    finePercent(end / 1000),
  );
  const margin =
    `The true value is very likely between ${low} and ${high}: ` + "such a range holds it 95 times in 100.";
  const basis = `Measured on about ${people(Number(figure.agents.toPrecision(3)))}`;
  return h(
    "div",
    { class: "measurement" },
    meanSentence(finePercent(figure.mean), objective, dataset),
    h(
      "p",
      { class: "muted" },
      `${margin} ${basis}${periods ? ` in ${periods.join(", ")}` : ""}, on ${time(at)}.`,
    ),
  );
}

/**
 * @param {Wire.Job} job
 * @param {Wire.Dataset} dataset
 * @param {boolean} isMeasured
 */
function offer(job, dataset, isMeasured) {
  if (!dataset.figures) {
    return figuresAreOff(dataset);
  }
  if (!mayReadPeople()) {
    return hint("The owner can buy a figure for this plan: a measurement with an honest margin of error.");
  }
  const buy = link(
    isMeasured ? "Buy another figure" : "Buy a figure",
    href(["jobs", job.id, "figure"]),
    "button small",
  );
  return row(buy, !isMeasured && hint("It measures this plan on the real data, with a margin of error."));
}

/**
 * @param {Wire.Job} job
 * @param {Wire.Job[]} figures
 * @param {Wire.Dataset | undefined} dataset
 */
export function howGood(job, figures, dataset) {
  const measured = figures.map((figure) => measurement(figure, dataset)).filter(Boolean);
  const measure = job.measure ?? job.objective;
  const free = measured.length === 0 && measure && freeMean(job, measure, dataset);
  const mayBuy = dataset && !dataset.public && job.ground_set && !job.stand_in;
  return [
    ...measured,
    free,
    free && job.sketch && hint(WHY_OPTIMISTIC),
    measured.length === 0 && !free && h("p", {}, "How many people it serves has not been measured."),
    ...figures.flatMap((other) =>
      other === job ? [] : [...faultNotices(other), ...warnings(other.warnings)],
    ),
    mayBuy && h("div", { class: "stack tight unprinted" }, offer(job, dataset, measured.length > 0)),
  ];
}
