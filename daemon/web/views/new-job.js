// The page that composes a job.

import { advancedOptions } from "../compose/advanced.js";
import { composer } from "../compose/composer.js";
import { openDraft } from "../compose/drafts.js";
import { limitsSection } from "../compose/limits.js";
import { objectiveSection } from "../compose/objective.js";
import { paidForm } from "../compose/paid-form.js";
import { paymentFields, rehearsalAdvice } from "../compose/payment.js";
import { allDatasets, allGroundSets } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { onEdit } from "../ui/form.js";
import { card, heading, link } from "../ui/page.js";
import { firstSteps } from "./first-steps.js";

/** @param {import("../compose/drafts.js").Context} context */
function sections(context) {
  const { draft, dataset } = context;
  const advice = "Lower is more private, higher gives a better answer. 0.1 is strict, 1 is common.";
  const goal = objectiveSection(context);
  // On public data the exact mean is free.
  const measure = () => draft.set("measure", dataset.public ? draft.body.objective : undefined);
  onEdit(goal, measure);
  measure();
  const options = [rehearsalAdvice(context, "job"), advancedOptions(context, "privacy/delta")];
  return [goal, limitsSection(context), card("Privacy", paymentFields(context, advice), options)];
}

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
  const draft = await openDraft("JobRequest", visit);
  draft.set("sketch");
  const fields = await composer({ draft, datasets, groundSets, sections, signal });
  return [top, paidForm({ resource: "jobs" }, fields, signal)];
}
