// What the owner can change about a dataset after declaring it.

import { call } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { amount } from "../lib/format.js";
import { go, reload } from "../lib/router.js";
import { confirmAction } from "../ui/dialog.js";
import { fieldRow, numberField, numberOf, textField } from "../ui/fields.js";
import { hint } from "../ui/page.js";

/** @typedef {import("../ui/fields.js").Values} Values */

/** @type {["expected_agents" | "min_epsilon" | "release_seconds", string, {hint: string, whole?: boolean}][]} */
const SETTINGS = [
  [
    "expected_agents",
    "Expected people",
    { whole: true, hint: "A public guess. It saves paying to count them." },
  ],
  ["min_epsilon", "Least epsilon of a job", { hint: "For analysts. 0.01 if left empty." }],
  [
    "release_seconds",
    "Release time in seconds",
    { hint: "Every job takes this long, which hides its running time." },
  ],
];

/** @param {Values} values */
export const settingFields = (values) => SETTINGS.map((setting) => numberField(values, ...setting));

/**
 * @param {Values} values
 * @param {null} [empty] what an empty field is sent as; it is left out by default
 */
export const settingsOf = (values, empty) =>
  Object.fromEntries(SETTINGS.map(([name]) => [name, numberOf(values[name]) ?? empty]));

/** @param {Values} values */
export function budgetFields(values) {
  return [
    numberField(values, "epsilon", "Total epsilon (ε)", {
      required: true,
      hint: "For all jobs together. Lower protects people more; a job often spends 0.1 to 1.",
    }),
    numberField(values, "delta", "Total delta (δ)", { zero: true, most: 1, hint: "Most jobs need none." }),
  ];
}

/** @param {Values} values */
export const budgetOf = (values) => ({ epsilon: Number(values.epsilon), delta: numberOf(values.delta) ?? 0 });

/** @param {Wire.PrivateDataset} dataset */
export function editDataset(dataset) {
  const { name, budget, spent } = dataset;
  /** @type {Values} */
  const values = {
    epsilon: String(budget.epsilon),
    delta: String(budget.delta),
    ...Object.fromEntries(SETTINGS.map(([setting]) => [setting, dataset[setting]?.toString()])),
  };
  confirmAction({
    title: `Settings of ${name}`,
    content: [
      fieldRow(budgetFields(values), settingFields(values)),
      hint(`${amount(spent)} is spent. A higher budget protects people less. The ledger records it.`),
    ],
    verb: "Save",
    action: async () => {
      const wanted = budgetOf(values);
      const changed = wanted.epsilon !== budget.epsilon || wanted.delta !== budget.delta;
      await call("PATCH", ["datasets", name], {
        body: { ...settingsOf(values, null), ...(changed && { budget: wanted }) },
      });
      reload();
    },
  });
}

/** @param {Wire.Dataset} dataset */
export function eraseDataset({ name }) {
  const check = (/** @type {string} */ text) => (text === name ? "" : `Type ${name}.`);
  confirmAction({
    title: `Erase ${name}?`,
    content: [
      h(
        "p",
        {},
        "Its rows are erased for good and its unfinished jobs are cancelled. What was spent stays spent.",
      ),
      textField({}, "name", "Type its name to confirm", { required: true, check }),
    ],
    verb: "Erase",
    danger: true,
    action: async () => {
      await call("DELETE", ["datasets", name]);
      go([]);
    },
  });
}
