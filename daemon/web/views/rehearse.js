// The page that composes a rehearsal.

import { advancedOf, advancedOptions } from "../compose/advanced.js";
import { composer, openDraft, questionOf } from "../compose/composer.js";
import { limitsSection } from "../compose/limits.js";
import { objectiveSection } from "../compose/objective.js";
import { call } from "../lib/api.js";
import { canBeSketched } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { allDatasets, allGroundSets, named } from "../lib/lists.js";
import { recall, remember } from "../lib/memory.js";
import { go, href } from "../lib/router.js";
import { isOwner } from "../lib/session.js";
import { fieldRow, labelField, listOf, numberField, numberOf, radioField, textField } from "../ui/fields.js";
import { form, redrawn } from "../ui/form.js";
import { card, emptyState, heading, hint, link } from "../ui/page.js";
import { firstSteps } from "./first-steps.js";

/** @typedef {import("../compose/draft.js").Context} Context */

/** @type {[string, {title: string, text: string}][]} */
const WAYS = [
  ["job", { title: "One paid job", text: "The whole epsilon goes to this one question." }],
  ["sketch", { title: "A sketch", text: "The epsilon pays for a sketch, and this question is put to it." }],
];

/** @param {Context} context */
const ofSketch = ({ draft, dataset }) => canBeSketched(dataset) && draft.values.rehearse === "sketch";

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
      hint: "Roughly. More people need less epsilon. If empty, as many as in the public data.",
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
    labelField(values, "Tells it apart in lists."),
  );
  const { element } = redrawn((redraw) => [
    canBeSketched(context.dataset) && radioField(values, "rehearse", "What to rehearse", WAYS, redraw),
    fields,
    !ofSketch(context) && advancedOptions(context),
  ]);
  return card("Trials", element);
}

/** @param {Context} context */
function rehearsalOf(context) {
  const { values } = context.draft;
  return {
    ...questionOf(context),
    ...(ofSketch(context) ? { sketch: true } : { ...advancedOf(context), delta: numberOf(values.delta) }),
    agents: numberOf(values.agents),
    target: values.target ? Number(values.target) / 100 : undefined,
    epsilons: values.epsilons ? listOf(values.epsilons).map(Number) : undefined,
    runs: numberOf(values.runs),
    label: values.label || undefined,
  };
}

function noPublicData() {
  return emptyState(
    "A rehearsal needs a public dataset",
    "It shows how good answers are, which would expose private data. So it runs on public data that " +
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
    return [top, datasets.length === 0 ? noPublicData() : firstSteps(all, groundSets)];
  }
  const draft = await openDraft(visit, all);
  const { values } = draft;
  const real = named(all, visit.query.get("for"));
  const kind = (real ?? named(all, values.dataset))?.kind;
  const alike = datasets.filter((dataset) => dataset.kind === kind);
  if (!named(datasets, values.dataset)) {
    values.dataset = alike.length === 1 ? alike[0].name : "";
  }
  values.agents = real?.expected_agents?.toString() ?? values.agents;
  const { element, current } = await composer({
    draft,
    datasets,
    groundSets,
    sections: (context) => [objectiveSection(context), limitsSection(context), trialsSection(context)],
    signal,
  });
  const start = async () => {
    const context = current();
    if (context) {
      /** @type {Wire.Job} */
      const { id } = await call("POST", ["rehearsals"], { body: rehearsalOf(context) });
      if (real && !real.public) {
        remember("rehearsedFor", { ...recall("rehearsedFor"), [id]: real.name });
      }
      go(["jobs", id]);
    }
  };
  const explanation = [
    h("p", {}, h("strong", { class: "figure" }, "Free"), " No budget is spent."),
    hint(
      "The job runs many times at each epsilon. You get a curve, and the least epsilon that is good enough.",
    ),
  ];
  return [
    top,
    form("Rehearse", start, (button, errors) =>
      h("div", { class: "with-side" }, element, card("Cost", explanation, errors, button)),
    ),
  ];
}
