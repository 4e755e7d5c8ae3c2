// The page that composes a job.

import { advancedOf, advancedOptions } from "../compose/advanced.js";
import { composer, openDraft, questionOf } from "../compose/composer.js";
import { limitsSection } from "../compose/limits.js";
import { objectiveSection } from "../compose/objective.js";
import { paidForm } from "../compose/paid-form.js";
import { paymentFields, paymentOf, rehearsalAdvice } from "../compose/payment.js";
import { describeMatroid, describeObjective } from "../lib/describe.js";
import { count } from "../lib/format.js";
import { allDatasets, allGroundSets } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { numberOf } from "../ui/fields.js";
import { card, heading, link } from "../ui/page.js";
import { firstSteps } from "./first-steps.js";

/** @param {import("../compose/draft.js").Context} context */
function sections(context) {
  const advice = "Lower is more private, higher gives a better answer. 0.1 is strict, 1 is common.";
  return [
    objectiveSection(context),
    limitsSection(context),
    card(
      "Privacy",
      paymentFields(context, advice),
      rehearsalAdvice(context, "job"),
      advancedOptions(context),
    ),
  ];
}

/** @type {import("../compose/paid-form.js").Purchase<Wire.JobRequest>} */
const JOB = {
  resource: "jobs",
  requestOf(context) {
    const question = questionOf(context);
    return {
      ...question,
      ...advancedOf(context),
      ...paymentOf(context, numberOf(context.draft.values.delta)),
      ...(context.dataset.public && { measure: question.objective }),
    };
  },
  describe: ({ objective, matroid, include, exclude, algorithm }, dataset) => [
    ["Goal", describeObjective(objective, dataset)],
    ["Limits", describeMatroid(matroid, dataset)],
    ["Already chosen", include && count(include.length, "item")],
    ["Excluded", exclude && count(exclude.length, "item")],
    ["Algorithm", algorithm !== "auto" && algorithm],
  ],
};

/** @type {import("../lib/router.js").View} */
export async function newJobView(visit) {
  const { signal } = visit;
  const [datasets, groundSets] = await Promise.all([allDatasets(signal), allGroundSets(signal)]);
  const top = heading("New job", [
    "One question, one charge. To try many plans for one charge, ",
    link("explore a sketch", href(["explore"])),
    ".",
  ]);
  if (datasets.length === 0 || groundSets.length === 0) {
    return [top, firstSteps(datasets, groundSets)];
  }
  const draft = await openDraft(visit, datasets);
  return [top, paidForm(JOB, await composer({ draft, datasets, groundSets, sections, signal }), signal)];
}
