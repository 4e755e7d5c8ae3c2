// The options that few jobs need.

import { fieldRow } from "../ui/fields.js";
import { folded } from "../ui/page.js";

/**
 * Those that the chosen algorithm does not take are left for the daemon to refuse, in its own words.
 * @param {Context} context
 * @param {string} deltaPath a job and a rehearsal have it in different places
 * @param {boolean} [hasAlgorithm] false on a sketch
 */
export function advancedOptions({ draft, dataset }, deltaPath, hasAlgorithm = true) {
  const isNamed = (draft.body.algorithm ?? "auto") !== "auto";
  const fields = fieldRow(
    draft.select("algorithm", "Algorithm", { when: hasAlgorithm, hint: "auto plans for the best answer." }),
    draft.number(deltaPath, "Delta (δ)", { when: hasAlgorithm, hint: "Most jobs need none." }),
    draft.select("calibration", "Calibration", {
      when: isNamed,
      hint: "published needs a delta, and adds more noise.",
    }),
    draft.number("eta", "Step (η)", { when: isNamed, hint: "For the continuous algorithms." }),
    draft.text("samples", "Samples", {
      when: isNamed,
      check: (text) => (/^(\d+|published)$/.test(text) ? "" : "Write a whole number, or “published”."),
      parse: (text) => (text === "published" ? text : Number(text)),
      hint: "Exact if left empty.",
    }),
    draft.number("seed", "Seed", { when: dataset.public, hint: "Makes the answer repeatable." }),
  );
  const details = folded("Advanced options", fields);
  details.open = isNamed || Boolean(draft.get(deltaPath)) || "seed" in draft.body;
  return details;
}
