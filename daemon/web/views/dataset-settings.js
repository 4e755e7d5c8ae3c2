// What the owner can change about a dataset after declaring it.

import { call } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { amount } from "../lib/format.js";
import { go, reload } from "../lib/router.js";
import { confirmAction } from "../ui/dialog.js";
import { checkField, fieldRow, numberField, numberOf, selectField, textField } from "../ui/fields.js";
import { WHAT_FIGURES_REVEAL } from "../ui/figures-switch.js";
import { redrawn } from "../ui/form.js";
import { notice } from "../ui/notice.js";
import { hint } from "../ui/page.js";

/** @typedef {import("../ui/fields.js").Values} Values */

/** @type {[string, string][]} */
const HOLDING = [
  ["", "For analysts (usual)"],
  ["fixed", "For a time that I set"],
  ["off", "Never"],
];

/**
 * The settings that a public dataset has too.
 * @param {Values} values
 * @param {Wire.GroundSetSummary[]} groundSets
 */
export function upkeepFields(values, groundSets) {
  const names = groundSets.map(({ name }) => name);
  return [
    selectField(values, "ground_set", "Usual ground set", [["", "None"], ...names], {
      hint: "Every upload is checked against it, and forms start with it.",
    }),
    numberField(values, "keep_days", "Days to keep an upload", {
      whole: true,
      hint: "Older uploads are erased without asking. If empty, they stay.",
    }),
  ];
}

/** @param {Values} values */
export const figuresField = (values) =>
  h("div", {}, checkField(values, "figures", "Allow figures, and not only sets"), hint(WHAT_FIGURES_REVEAL));

/** @param {Values} values */
export function analystFields(values) {
  return redrawn((onChange) => [
    fieldRow(
      numberField(values, "expected_agents", "Expected people", {
        whole: true,
        hint: "A public guess. It saves paying to count them.",
      }),
      numberField(values, "min_epsilon", "Least epsilon of a job", {
        hint: "For analysts. 0.01 if left empty.",
      }),
      selectField(values, "holding", "Hold answers back", HOLDING, {
        hint: "A held answer comes at a set time, so its running time tells nothing.",
        onChange,
      }),
      values.holding === "fixed" &&
        numberField(values, "release_seconds", "Seconds to hold", { required: true }),
    ),
    values.holding === "off" &&
      notice("warning", "An analyst can then time a job, and its running time can reveal a single person."),
  ]).element;
}

/**
 * @param {Values} values
 * @param {boolean} isPublic
 * @param {null} [empty] what an empty field is sent as; it is left out by default
 */
export function settingsOf(values, isPublic, empty) {
  const hold = { fixed: numberOf(values.release_seconds), off: 0 }[values.holding ?? ""];
  return {
    ground_set: values.ground_set || empty,
    keep_days: numberOf(values.keep_days) ?? empty,
    ...(!isPublic && {
      figures: Boolean(values.figures) || empty,
      expected_agents: numberOf(values.expected_agents) ?? empty,
      min_epsilon: numberOf(values.min_epsilon) ?? empty,
      release_seconds: hold ?? empty,
    }),
  };
}

/**
 * @param {Values} values
 * @param {boolean} perPeriod
 */
export function budgetFields(values, perPeriod) {
  const scope = perPeriod ? "For all jobs on one period together." : "For all jobs together.";
  return [
    numberField(values, "epsilon", "Total epsilon (ε)", {
      required: true,
      hint: `${scope} Lower protects people more; a job often spends 0.1 to 1.`,
    }),
    numberField(values, "delta", "Total delta (δ)", { zero: true, most: 1, hint: "Most jobs need none." }),
  ];
}

/** @param {Values} values */
export const budgetOf = (values) => ({ epsilon: Number(values.epsilon), delta: numberOf(values.delta) ?? 0 });

/**
 * @param {Wire.Dataset} dataset
 * @returns {Values}
 */
function valuesOf(dataset) {
  const { release_seconds: hold } = dataset;
  return {
    ...(!dataset.public && { epsilon: String(dataset.budget.epsilon), delta: String(dataset.budget.delta) }),
    ground_set: dataset.ground_set,
    keep_days: dataset.keep_days?.toString(),
    figures: dataset.figures ? "yes" : "",
    expected_agents: dataset.expected_agents?.toString(),
    min_epsilon: String(dataset.min_epsilon),
    holding: hold === undefined ? "" : hold === 0 ? "off" : "fixed",
    release_seconds: hold ? String(hold) : "",
  };
}

/**
 * @param {Wire.Dataset} dataset
 * @param {Wire.GroundSetSummary[]} groundSets
 */
export function editDataset(dataset, groundSets) {
  const values = valuesOf(dataset);
  const before = JSON.stringify(budgetOf(values));
  const privacy = dataset.public
    ? []
    : [
        fieldRow(budgetFields(values, Boolean(dataset.periods))),
        hint(
          `${amount(dataset.spent)} is spent. A higher budget protects people less. The ledger records it.`,
        ),
        figuresField(values),
        analystFields(values),
      ];
  confirmAction({
    title: `Settings of ${dataset.name}`,
    content: [...privacy, fieldRow(upkeepFields(values, groundSets))],
    verb: "Save",
    action: async () => {
      const budget = budgetOf(values);
      await call("PATCH", ["datasets", dataset.name], {
        body: {
          ...settingsOf(values, dataset.public, null),
          ...(JSON.stringify(budget) !== before && { budget }),
        },
      });
      reload();
    },
  });
}

/** @param {Wire.Dataset} dataset */
export function eraseDataset({ name }) {
  const check = (/** @type {string} */ text) => (text === name ? "" : `Type ${name}.`);
  const text =
    "Its rows and sketches are erased for good and its unfinished jobs are cancelled. What was spent stays spent.";
  confirmAction({
    title: `Erase ${name}?`,
    content: [h("p", {}, text), textField({}, "name", "Type its name to confirm", { required: true, check })],
    verb: "Erase",
    danger: true,
    action: async () => {
      await call("DELETE", ["datasets", name]);
      go([]);
    },
  });
}
