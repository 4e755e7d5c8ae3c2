// The fields that say what is paid, and from which periods. None of them starts with a value.

import { h } from "../lib/dom.js";
import { epsilon, number } from "../lib/format.js";
import { currentPath, href } from "../lib/router.js";
import { isOwner } from "../lib/session.js";
import { fieldRow } from "../ui/fields.js";
import { notice } from "../ui/notice.js";
import { link } from "../ui/page.js";

/**
 * @param {Draft} draft
 * @param {string} hint
 */
export const labelField = (draft, hint = "Tells it apart in lists.") =>
  draft.text("label", "Label (optional)", { hint, required: false });

/**
 * @param {Context} context
 * @param {string} advice on the size of the epsilon
 */
export function paymentFields({ draft, dataset }, advice) {
  const least = isOwner() ? "" : ` At least ${number(dataset.min_epsilon)}.`;
  const amount = draft.number("privacy/epsilon", "Epsilon (ε)", {
    required: !dataset.public,
    hint: dataset.public ? "This dataset is public. Leave it empty for no noise." : advice + least,
  });
  const periods = Object.entries(dataset.periods ?? {});
  return [
    fieldRow(amount, labelField(draft)),
    draft.ticks("periods", "Periods to read", {
      when: dataset.periods,
      choices: periods.map(([period, { available }]) => [
        period,
        `${period} (${epsilon(available.epsilon)} left)`,
      ]),
      hint:
        periods.length > 0
          ? "Each of them pays the whole epsilon."
          : "There are none until a file is uploaded.",
    }),
  ];
}

/**
 * @param {Context} context
 * @param {"job" | "sketch"} what
 */
export function rehearsalAdvice({ dataset }, what) {
  const rehearse = link(
    `Rehearse this ${what}`,
    href(["rehearse"], { from: currentPath(), for: dataset.name }),
  );
  return notice("info", h("strong", {}, "What epsilon do I need? "), rehearse, " on public data, for free.");
}
