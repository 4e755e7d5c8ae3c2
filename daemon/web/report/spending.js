// The part of a report that says what it cost in privacy.

import { protectedUnit } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { amount, epsilon, isFree, time } from "../lib/format.js";
import { href } from "../lib/router.js";
import { mayReadPeople } from "../lib/session.js";
import { chargeOf } from "../ui/job-table.js";
import { amounts, hint, link } from "../ui/page.js";

/** @param {Wire.PrivateDataset} dataset */
const balance = ({ budget, remaining, periods }) =>
  periods
    ? `Each period may spend ${amount(budget)}, and the promise is for each person in each period.`
    : `This data may spend ${epsilon(budget.epsilon)} in all, of which ${epsilon(remaining.epsilon)} is left.`;

/**
 * @param {Wire.Job} job
 * @param {{sketch?: Wire.Job, figures: Wire.Job[]}} related
 * @param {Wire.Dataset | undefined} dataset
 */
export function privacySpent(job, { sketch, figures }, dataset) {
  if (dataset?.public) {
    return h("p", {}, "None. The data is public.");
  }
  /** @type {(text: string, other: Wire.Job | undefined) => Pairs} */
  const line = (text, other) => {
    const isLinked = other && other.id !== job.id && (mayReadPeople() || !other.figure);
    return other ? [[isLinked ? link(text, href(["jobs", other.id])) : text, chargeOf(other)]] : [];
  };
  const lines = [
    ...line(sketch?.deleted ? "The sketch (deleted since)" : "The sketch", sketch),
    ...line("Choosing this plan", job.figure ? undefined : job),
    ...figures.flatMap((figure) => line("A figure", figure)),
  ];
  const meaning =
    "Epsilon (ε) limits what all the results together can reveal about any one protected unit" +
    `${dataset ? `, which here is ${protectedUnit(dataset)}` : ""}. Lower is more private. `;
  const shared =
    sketch &&
    !isFree(sketch.charged) &&
    `The sketch is a noisy summary of the data on ${time(sketch.created_at)}. It was paid for once, for all plans. `;
  return [amounts(lines), hint(shared, meaning, dataset && balance(dataset))];
}
