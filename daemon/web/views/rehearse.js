// The page that composes a rehearsal.

import { advancedOptions } from "../compose/advanced.js";
import { composer, openDraft, requestOf } from "../compose/composer.js";
import { submit } from "../compose/submit.js";
import { h } from "../lib/dom.js";
import { allDatasets, allGroundSets } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { isOwner } from "../lib/session.js";
import { fieldRow, listOf, numberField, numberOf, textField } from "../ui/fields.js";
import { form } from "../ui/form.js";
import { card, emptyState, heading, hint, link } from "../ui/page.js";
import { firstSteps } from "./first-steps.js";

/** @typedef {import("../compose/draft.js").Context} Context */

/** @param {string} text */
function checkEpsilons(text) {
  return listOf(text).every((part) => Number(part) > 0) ? "" : "Write numbers above 0, such as 0.1, 0.5, 1.";
}

/** @param {Context} context */
function trialsSection(context) {
  const { values } = context.draft;
  const fields = fieldRow(
    numberField(values, "agents", "People in the private data", {
      whole: true,
      hint: "Roughly. More people need less epsilon. If empty, as many as in the stand-in.",
    }),
    numberField(values, "target", "Wanted quality in %", {
      most: 100,
      hint: "0 is a random choice, and 100 the choice without privacy. 90 if left empty.",
    }),
    textField(values, "epsilons", "Epsilons to try", {
      check: checkEpsilons,
      hint: "With commas between them. From 0.01 to 3 if left empty.",
    }),
    numberField(values, "runs", "Runs for each", { whole: true, hint: "10 if left empty." }),
  );
  return card("Trials", fields, advancedOptions(context));
}

/** @param {Context} context */
function rehearsalOf(context) {
  const { values } = context.draft;
  return {
    ...requestOf(context),
    agents: numberOf(values.agents),
    target: values.target ? Number(values.target) / 100 : undefined,
    epsilons: values.epsilons ? listOf(values.epsilons).map(Number) : undefined,
    runs: numberOf(values.runs),
    delta: numberOf(values.delta),
  };
}

function noStandIn() {
  return emptyState(
    "A rehearsal needs a public dataset",
    "It shows how good answers are, which would expose private data. So it runs on a stand-in that " +
      "resembles yours, such as last year's open data or a simulation.",
    isOwner()
      ? link("Declare a public dataset", href(["new-dataset"], { access: "public" }), "button primary")
      : hint("Ask the owner to grant your token one."),
  );
}

/** @type {import("../lib/router.js").View} */
export async function rehearseView(visit) {
  const { signal } = visit;
  const [all, groundSets] = await Promise.all([allDatasets(signal), allGroundSets(signal)]);
  const datasets = all.filter((dataset) => dataset.public);
  const top = heading(
    "What epsilon do I need?",
    "Rehearse your job on public data before you spend any budget.",
  );
  if (datasets.length === 0 || groundSets.length === 0) {
    return [top, datasets.length === 0 ? noStandIn() : firstSteps(all, groundSets)];
  }
  const draft = await openDraft(visit, all);
  const real = all.find((dataset) => dataset.name === draft.values.dataset);
  const alike = datasets.filter((dataset) => dataset.kind === real?.kind);
  if (!visit.query.has("stand_in") && !alike.some((dataset) => dataset.name === draft.values.stand_in)) {
    draft.values.stand_in = alike[0]?.name ?? draft.values.stand_in;
  }
  draft.values.agents ||= real?.expected_agents?.toString();
  const { element, context } = await composer({
    draft,
    key: "stand_in",
    datasets,
    groundSets,
    lastSection: trialsSection,
    signal,
  });
  const explanation = [
    h("p", {}, h("strong", { class: "figure" }, "Free"), " No budget is spent."),
    hint(
      "The job runs many times at each epsilon. You get a curve, and the least epsilon that is good enough.",
    ),
  ];
  return [
    top,
    form(
      "Rehearse",
      () => submit("rehearsals", rehearsalOf(context)),
      (button, errors) =>
        h("div", { class: "with-side" }, element, card("Cost", explanation, errors, button)),
    ),
  ];
}
