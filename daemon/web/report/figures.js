// The part of a report that says how good a set is.

import { h } from "../lib/dom.js";
import { finePercent, number, time } from "../lib/format.js";
import { href } from "../lib/router.js";
import { mayReadPeople } from "../lib/session.js";
import { figuresAreOff } from "../ui/figures-switch.js";
import { freeMean, meanSentence, points, todayAndPlan, WHY_OPTIMISTIC } from "../ui/mean.js";
import { faultNotices, warnings } from "../ui/notice.js";
import { hint, link, row } from "../ui/page.js";

/**
 * @param {Wire.Job} job of a figure
 * @param {Wire.Job} plan of the report, whose "today" the figure may not share
 */
function measurement({ figure, words, periods, stand_in: standIn, created_at: at, changes }, plan) {
  if (!figure || standIn) {
    return null;
  }
  const [low, high] = [Math.floor(1000 * figure.low), Math.ceil(1000 * figure.high)].map((end) =>
    finePercent(end / 1000),
  );
  const isSameToday = [undefined, JSON.stringify([changes?.kept, changes?.closed])].includes(
    plan.changes && JSON.stringify([plan.changes.kept, plan.changes.closed]),
  );
  const { baseline, change } = isSameToday ? figure : {};
  const moved =
    change &&
    `, and the change between ${points(Math.floor(1000 * change.low) / 1000)} and ${points(Math.ceil(1000 * change.high) / 1000)} points`;
  const margin =
    `The true value is very likely between ${low} and ${high}${moved ?? ""}: ` +
    "such a range holds it 95 times in 100.";
  const basis = `Measured on about ${number(Number(figure.agents.toPrecision(3)))} ${words?.noun}`;
  return h(
    "div",
    { class: "measurement" },
    baseline &&
      change &&
      todayAndPlan(finePercent(baseline.mean), finePercent(figure.mean), points(change.mean)),
    meanSentence(finePercent(figure.mean), words),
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
  const measured = figures.map((figure) => measurement(figure, job)).filter(Boolean);
  const free = measured.length === 0 && freeMean(job);
  const mayBuy = dataset && !dataset.public && job.ground_set && !job.ground_set_deleted && !job.stand_in;
  return [
    ...measured,
    ...(free || []),
    free && job.sketch && hint(WHY_OPTIMISTIC),
    measured.length === 0 && !free && h("p", {}, "Its quality has not been measured."),
    ...figures.flatMap((other) => (other.id === job.id ? [] : [...faultNotices(other), ...warnings(other)])),
    mayBuy && h("div", { class: "stack tight unprinted" }, offer(job, dataset, measured.length > 0)),
  ];
}
