// The page that composes a job.

import { advancedOptions } from "../compose/advanced.js";
import { composer } from "../compose/composer.js";
import { openDraft } from "../compose/drafts.js";
import { limitsSection } from "../compose/limits.js";
import { objectiveSection } from "../compose/objective.js";
import { paidForm } from "../compose/paid-form.js";
import { paymentFields, rehearsalAdvice } from "../compose/payment.js";
import { byField, fairField, whomSection } from "../groups/whom.js";
import { stored } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { card, heading, link } from "../ui/page.js";

/** @param {Context} context */
function sections(context) {
  const { draft, dataset } = context;
  const advice = "Lower is more private, higher gives a better answer. 0.1 is strict, 1 is common.";
  const goal = objectiveSection(context);
  // On public data the exact mean is free.
  draft.set("measure", dataset.public ? draft.body.objective : undefined);
  const options = [rehearsalAdvice(context, "job"), advancedOptions(context, "privacy/delta")];
  const by = () =>
    byField(context, "Give the shares", {
      when: dataset.public && dataset.kind === "points",
      first: [[undefined, "Of everyone together"]],
    });
  return [
    goal,
    whomSection(context, () => [fairField(context), by()]),
    limitsSection(context),
    card("Privacy", paymentFields(context, advice), options),
  ];
}

/** @type {View} */
export async function newJobView({ query }) {
  const top = heading("New job", [
    "One question, one charge. To try many plans for one charge, ",
    link("explore a sketch", href(["explore"])),
    ".",
  ]);
  const draft = await openDraft("JobRequest", query);
  draft.set("sketch");
  return [top, paidForm("jobs", await composer(draft, stored.datasets, sections))];
}
