// The owner's consent to numbers leaving the daemon, and not only sets.

import { call } from "../lib/api.js";
import { reload } from "../lib/router.js";
import { isOwner } from "../lib/session.js";
import { confirmAction } from "./dialog.js";
import { button, hint, muted, row } from "./page.js";

export const WHAT_FIGURES_REVEAL =
  "A figure is a noisy number, such as the share of people served, with a rough count of the people. " +
  "It is paid for from the same budget. Plans on a sketch then come with a free estimate.";

/**
 * Stands where a figure would be.
 * @param {Wire.Dataset} dataset
 */
export function figuresAreOff({ name }) {
  const ask = () =>
    confirmAction({
      title: `Switch figures on for ${name}?`,
      content: [
        WHAT_FIGURES_REVEAL,
        hint("This holds for every token that may use the dataset. Switching on spends nothing."),
      ],
      verb: "Switch figures on",
      action: () => call("PATCH", ["datasets", name], { body: { figures: true } }).then(() => reload()),
    });
  return [
    muted(`Figures are off for ${name}, so nothing says how good a plan is.`),
    isOwner() ? row(button("Switch figures on", ask, "small")) : hint("The owner can switch them on."),
  ];
}
