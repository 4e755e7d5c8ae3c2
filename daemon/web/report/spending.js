// The part of a report that says what it cost in privacy.

import { h } from "../lib/dom.js";
import { amount, epsilon, isFree, time } from "../lib/format.js";
import { href } from "../lib/router.js";
import { chargeOf } from "../ui/job-table.js";
import { hint, link } from "../ui/page.js";

const MEANING =
  "Epsilon (ε) limits what all the results together can reveal about any one person. Lower is more private.";

/**
 * @param {import("../lib/dom.js").Content} what
 * @param {Wire.Job} job
 */
const line = (what, job) => h("div", {}, h("dt", {}, what), h("dd", {}, chargeOf(job)));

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
  const pageOf = (/** @type {string} */ text, /** @type {Wire.Job} */ { id }) =>
    link(text, href(["jobs", id]));
  const lines = [
    sketch && line(pageOf("The sketch", sketch), sketch),
    job.purpose === "selection" && line("Choosing this plan", job),
    ...figures.map((figure) => line(pageOf("A figure", figure), figure)),
  ];
  const shared =
    sketch &&
    !isFree(sketch.charged) &&
    `The sketch is a noisy summary of the data on ${time(sketch.created_at)}. It was paid for once, for all plans. `;
  return [h("dl", { class: "amounts" }, lines), hint(shared, `${MEANING} `, dataset && balance(dataset))];
}
