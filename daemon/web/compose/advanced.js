// The options that few jobs need.

import { fieldRow, numberField, numberOf, selectField, textField } from "../ui/fields.js";
import { redrawn } from "../ui/form.js";
import { folded } from "../ui/page.js";

const CONTINUOUS = ["continuous-greedy", "measured-greedy"];
const CALIBRATED = [...CONTINUOUS, "greedy"];
const ALGORITHMS = ["auto", ...CALIBRATED, "composition-greedy", "subsample-greedy", "random"];

/** @param {string} text */
const checkSamples = (text) =>
  /^([1-9]\d*|published)$/.test(text) ? "" : 'Write a whole number, or "published".';

/**
 * Which options mean something now. The others are neither shown nor sent.
 * @param {import("./draft.js").Context} context
 */
function applicable({ draft: { values }, dataset }) {
  const algorithm = values.algorithm ?? "";
  return {
    calibration: CALIBRATED.includes(algorithm),
    step: CONTINUOUS.includes(algorithm),
    seed: dataset.public,
  };
}

/** @param {import("./draft.js").Context} context */
export function advancedOptions(context) {
  const { values } = context.draft;
  const { element } = redrawn((onChange) => {
    const algorithm = selectField(values, "algorithm", "Algorithm", ALGORITHMS, {
      hint: "auto plans for the best answer.",
      onChange,
    });
    const { calibration, step, seed } = applicable(context);
    return fieldRow(
      algorithm,
      numberField(values, "delta", "Delta (δ)", { zero: true, most: 1, hint: "Most jobs need none." }),
      calibration &&
        selectField(values, "calibration", "Calibration", ["tight", "published"], {
          hint: "published needs a delta, and adds more noise.",
        }),
      step && numberField(values, "eta", "Step (eta)", { most: 1, hint: "0.2 if left empty." }),
      step && textField(values, "samples", "Samples", { check: checkSamples, hint: "Exact if left empty." }),
      seed &&
        numberField(values, "seed", "Seed", {
          whole: true,
          zero: true,
          hint: "Makes the answer repeatable.",
        }),
    );
  });
  const details = folded("Advanced options", element);
  details.open = values.algorithm !== "auto" || Boolean(values.delta);
  return details;
}

/**
 * All but the delta, which a job and a rehearsal take in different places.
 * @param {import("./draft.js").Context} context
 * @returns {Partial<Wire.JobRequest>}
 */
export function advancedOf(context) {
  const { algorithm, ...values } = context.draft.values;
  const { calibration, step, seed } = applicable(context);
  const samples = values.samples === "published" ? "published" : numberOf(values.samples);
  return {
    algorithm,
    ...(calibration && { calibration: values.calibration }),
    ...(step && { eta: numberOf(values.eta), samples }),
    ...(seed && { seed: numberOf(values.seed) }),
  };
}
