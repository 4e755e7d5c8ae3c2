// The part of a report that says how good a set is.

import { freeShares, shareTable } from "../groups/shares.js";
import { h } from "../lib/dom.js";
import { about, capitalised, finePercent, time } from "../lib/format.js";
import { href } from "../lib/router.js";
import { mayReadPeople } from "../lib/session.js";
import { figuresAreOff } from "../ui/figures-switch.js";
import { freeMean, meanSentence, points, todayAndPlan, WHY_OPTIMISTIC } from "../ui/mean.js";
import { faultNotices, warnings } from "../ui/notice.js";
import { hint, link, muted, row } from "../ui/page.js";
import { unprinted } from "./print.js";

/**
 * Rounded outwards, so that it holds the true value no less often than it says.
 * @type {(range: {low: number, high: number}, format?: (value: number) => string) => string[]}
 */
const ends = ({ low, high }, format = finePercent) =>
  [Math.floor(1000 * low), Math.ceil(1000 * high)].map((end) => format(end / 1000));

/** @param {Wire.Job} job */
const todayOf = ({ changes }) => changes && JSON.stringify([changes.kept, changes.closed]);

/** @param {Wire.Job} job of a figure with parts */
export const isByItem = ({ parts_by: by = "item" }) => by === "item";

/**
 * @param {Wire.Job} job of a figure
 * @param {NonNullable<Wire.Figure["parts"]>} parts
 * @param {boolean} hasToday
 */
function measuredShares(job, parts, hasToday) {
  // A range from nobody to everybody says nothing, whatever its middle is.
  const told = Object.entries(parts).map(([name, part]) => [
    name,
    part.high - part.low < 1 ? part : { agents: part.agents },
  ]);
  return shareTable(
    job.parts_by,
    Object.fromEntries(told),
    finePercent,
    (/** @type {(typeof parts)[string]} */ { baseline, change, ...part }) => [
      ["Very likely", part.mean !== undefined && ends(part).join(" to "), "numeric"],
      hasToday && ["Today", baseline && finePercent(baseline.mean), "numeric"],
      hasToday && [
        "Gain in points",
        change && `${points(change.mean)} (${ends(change, points).join(" to ")})`,
        "numeric",
      ],
      [capitalised(job.words?.noun ?? "people"), about(part.agents), "numeric"],
    ],
  );
}

/**
 * @param {Wire.Job} job of a figure
 * @param {Wire.Job} plan of the report, whose "today" the figure may not share
 */
function measurement(job, plan) {
  const { figure, words, periods } = job;
  if (!figure || job.stand_in) {
    return null;
  }
  const { baseline, change } = !plan.changes || todayOf(plan) === todayOf(job) ? figure : {};
  const text = [
    `The true value is very likely between ${ends(figure).join(" and ")}`,
    change && `, and the change between ${ends(change, points).join(" and ")} points`,
    ": such a range holds it 95 times in 100. ",
    `Measured on ${about(figure.agents)} ${words?.noun}`,
    periods && ` in ${periods.join(", ")}`,
    `, on ${time(job.created_at)}.`,
  ];
  return h(
    "div",
    { class: "measurement stack tight" },
    baseline &&
      change &&
      todayAndPlan(finePercent(baseline.mean), finePercent(figure.mean), points(change.mean)),
    meanSentence(finePercent(figure.mean), words),
    muted(text),
    figure.parts && !isByItem(job) && measuredShares(job, figure.parts, Boolean(change)),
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
  const isDivided = figures.some((other) => other.figure?.parts && !isByItem(other));
  const shares = !isDivided && freeShares(job.fair ?? job.parts_by, job);
  // Under a figure, the free shares would pass for its own without their sentence.
  const free = (measured.length === 0 || shares) && freeMean(job);
  const mayBuy = dataset && !dataset.public && job.ground_set && !job.ground_set_deleted && !job.stand_in;
  return [
    measured,
    free,
    shares,
    free && job.sketch && hint(WHY_OPTIMISTIC),
    measured.length === 0 && !free && h("p", {}, "Its quality has not been measured."),
    figures.map((other) => other.id !== job.id && [faultNotices(other), warnings(other)]),
    mayBuy && unprinted(offer(job, dataset, measured.length > 0)),
  ];
}
