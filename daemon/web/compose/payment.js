// The fields that say what is paid, and from which periods. None of them starts with a value.

import { h } from "../lib/dom.js";
import { epsilon, number } from "../lib/format.js";
import { href } from "../lib/router.js";
import { isOwner } from "../lib/session.js";
import { checkField, fieldRow, labelField, numberField, numberOf } from "../ui/fields.js";
import { notice } from "../ui/notice.js";
import { hint, link, row } from "../ui/page.js";

/** @typedef {import("./draft.js").Context} Context */

/**
 * An epsilon that was tried for free is not carried over to a budget.
 * @param {Wire.Dataset} dataset
 */
const epsilonKey = (dataset) => (dataset.public ? "public_epsilon" : "epsilon");

/** @param {Context} context */
const periodsOf = ({ draft, dataset }) =>
  Object.keys(dataset.periods ?? {}).filter((period) => draft.values[`period:${period}`]);

/** @param {Context} context */
function periodsField(context) {
  const boxes = Object.entries(context.dataset.periods ?? {}).map(([period, { remaining }]) =>
    checkField(context.draft.values, `period:${period}`, `${period} (${epsilon(remaining.epsilon)} left)`),
  );
  const field = h(
    "fieldset",
    {},
    h("legend", {}, "Periods to read"),
    row(boxes),
    hint(
      boxes.length > 0 ? "Each of them pays the whole epsilon." : "There are none until a file is uploaded.",
    ),
  );
  const check = () =>
    field.querySelector("input")?.setCustomValidity(periodsOf(context).length ? "" : "Tick at least one.");
  field.addEventListener("change", check);
  check();
  return field;
}

/**
 * @param {Context} context
 * @param {string} advice on the size of the epsilon
 */
export function paymentFields(context, advice) {
  const { draft, dataset } = context;
  const least = isOwner() ? "" : ` At least ${number(dataset.min_epsilon)}.`;
  const amount = numberField(draft.values, epsilonKey(dataset), "Epsilon (ε)", {
    required: !dataset.public,
    hint: dataset.public ? "This dataset is public. Leave it empty for no noise." : advice + least,
  });
  return [
    fieldRow(amount, labelField(draft.values, "Tells it apart in lists.")),
    dataset.periods && periodsField(context),
  ];
}

/**
 * @param {Context} context
 * @param {"job" | "sketch"} what
 */
export function rehearsalAdvice({ draft, dataset }, what) {
  const query = { ground_set: draft.itemsOf, for: dataset.name, rehearse: what };
  const rehearse = link(`Rehearse this ${what}`, href(["rehearse"], query));
  return notice("info", h("strong", {}, "What epsilon do I need? "), rehearse, " on public data, for free.");
}

/**
 * @param {Context} context
 * @param {number} [delta]
 * @returns {Wire.SketchRequest}
 */
export function paymentOf(context, delta) {
  const { draft, dataset } = context;
  const amount = numberOf(draft.values[epsilonKey(dataset)]);
  return {
    dataset: dataset.name,
    ground_set: draft.itemsOf,
    ...(amount && { privacy: { epsilon: amount, delta } }),
    ...(dataset.periods && { periods: periodsOf(context) }),
    label: draft.values.label || undefined,
  };
}
