// The page that composes a job.

import { advancedOptions } from "../compose/advanced.js";
import { composer, onEdit, openDraft, requestOf } from "../compose/composer.js";
import { costPanel, estimate } from "../compose/cost.js";
import { confirmSpending, submit } from "../compose/submit.js";
import { h, moveFocus } from "../lib/dom.js";
import { isFree, number } from "../lib/format.js";
import { allDatasets, allGroundSets } from "../lib/lists.js";
import { recall } from "../lib/memory.js";
import { href } from "../lib/router.js";
import { isOwner } from "../lib/session.js";
import { fieldRow, numberField, numberOf } from "../ui/fields.js";
import { form } from "../ui/form.js";
import { notice } from "../ui/notice.js";
import { card, heading, hint, link } from "../ui/page.js";
import { firstSteps } from "./first-steps.js";

/** @typedef {import("../compose/draft.js").Context} Context */

/**
 * An epsilon that was tried for free is not carried over to a budget.
 * @param {Wire.Dataset} dataset
 */
const epsilonKey = (dataset) => (dataset.public ? "public_epsilon" : "epsilon");

/** @param {Context} context */
function privacySection(context) {
  const { draft, dataset } = context;
  const least = isOwner() ? "" : ` At least ${number(dataset.min_epsilon)}.`;
  const epsilon = numberField(draft.values, epsilonKey(dataset), "Epsilon (ε)", {
    required: !dataset.public,
    hint: dataset.public
      ? "This dataset is public. Leave it empty for the answer without noise."
      : `Lower is more private, higher gives a better answer. 0.1 is strict, 1 is common.${least}`,
  });
  const rehearse = link("Rehearse this job", href(["rehearse"]));
  const advice = notice(
    "info",
    h("strong", {}, "What epsilon do I need?"),
    h("p", {}, rehearse, " on public data, for free."),
  );
  return card("Privacy", fieldRow(epsilon, advice), advancedOptions(context));
}

/**
 * @param {Context} context
 * @returns {Wire.JobRequest}
 */
function jobOf(context) {
  const { values } = context.draft;
  const epsilon = numberOf(values[epsilonKey(context.dataset)]);
  return { ...requestOf(context), ...(epsilon && { privacy: { epsilon, delta: numberOf(values.delta) } }) };
}

/** @type {import("../lib/router.js").View} */
export async function newJobView(visit) {
  const { signal } = visit;
  const [datasets, groundSets] = await Promise.all([allDatasets(signal), allGroundSets(signal)]);
  const top = heading("New job", "Choose the best few candidates for the people in a dataset.");
  if (datasets.length === 0 || groundSets.length === 0) {
    return [top, firstSteps(datasets, groundSets)];
  }
  const draft = await openDraft(visit, datasets);
  draft.values.dataset ??= datasets.find((dataset) => !dataset.public)?.name;
  const { element, context } = await composer({
    draft,
    key: "dataset",
    datasets,
    groundSets,
    lastSection: privacySection,
    signal,
  });
  const cost = costPanel(element, context, () => jobOf(context), signal);
  onEdit(element, cost.update);

  const review = async () => {
    const request = jobOf(context);
    const asked = { ...context };
    const answer = await estimate(request, signal);
    cost.drawEstimate(answer);
    if (isFree(answer.charge)) {
      await submit("jobs", request);
    } else if (answer.fits) {
      confirmSpending(asked, request, answer);
    } else {
      moveFocus(cost.element);
    }
  };
  const unanswered = [
    "The daemon's answer to your last job never came. See ",
    link("Jobs", href(["jobs"])),
    " for whether it ran.",
  ];
  return [
    top,
    recall("unanswered") && notice("warning", unanswered),
    form("Continue", review, (button, errors) => {
      onEdit(element, () => errors.replaceChildren());
      const side = card("Cost", cost.element, errors, button, hint("Nothing is spent until you confirm."));
      return h("div", { class: "with-side" }, element, side);
    }),
  ];
}
