// The page that composes a rehearsal.

import { advancedOptions } from "../compose/advanced.js";
import { composer } from "../compose/composer.js";
import { openDraft } from "../compose/drafts.js";
import { limitsSection } from "../compose/limits.js";
import { objectiveSection } from "../compose/objective.js";
import { labelField } from "../compose/payment.js";
import { submit } from "../compose/submit.js";
import { whomSection } from "../groups/whom.js";
import { agentShape, canBeSketched, NEIGHBOURS } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { named, stored } from "../lib/lists.js";
import { remember } from "../lib/memory.js";
import { go, href } from "../lib/router.js";
import { isOwner } from "../lib/session.js";
import { fieldRow, listOf } from "../ui/fields.js";
import { form } from "../ui/form.js";
import { notice } from "../ui/notice.js";
import { card, emptyState, figureLine, heading, hint, link } from "../ui/page.js";

const WAYS = [
  [undefined, "One paid job", "The whole epsilon goes to this one question."],
  [true, "A sketch", "The epsilon pays for a sketch, and this question is put to it."],
];

/** @param {Context} context */
function trialsSection(context) {
  const { draft, dataset } = context;
  const fields = fieldRow(
    draft.number("agents", "People in the private data", {
      hint: "Roughly. More people need less epsilon. If empty, as many as in the public data.",
    }),
    draft.number("target", "Wanted quality in %", {
      unit: 0.01,
      hint: "0 is a random choice, and 100 the choice without privacy.",
    }),
    draft.list("epsilons", "Epsilons to try", {
      check: (text) =>
        listOf(text).every((part) => Number(part) > 0) ? "" : "Write numbers above 0, such as 0.1, 0.5, 1.",
      parse: (text) => listOf(text).map(Number),
      hint: "With commas between them. From 0.01 to 3 if left empty.",
    }),
    draft.number("runs", "Runs for each"),
    draft.select("neighbours", "The private data hides", { choices: Object.entries(NEIGHBOURS) }),
    labelField(draft),
  );
  const way = draft.radios("sketch", "What to rehearse", { when: canBeSketched(dataset), choices: WAYS });
  return card("Trials", way, fields, advancedOptions(context, "delta", !draft.body.sketch));
}

/** @param {Context} context */
function rehearsedFor(context) {
  const { draft } = context;
  if (!draft.body.sketch) {
    return whomSection(context);
  }
  const wasNarrowed = draft.body.where ?? draft.body.fair;
  ["where", "fair"].forEach((path) => draft.set(path));
  return wasNarrowed && notice("warning", "A sketch is rehearsed for everyone, and for the best total.");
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

/** @type {View} */
export async function rehearseView({ query }) {
  const all = stored.datasets;
  const datasets = all.filter((dataset) => dataset.public);
  const top = heading(
    "What epsilon do I need?",
    "Rehearse your job on public data before you spend any budget.",
  );
  if (datasets.length === 0) {
    return [top, noPublicData()];
  }
  const draft = await openDraft("RehearsalRequest", query);
  const { body } = draft;
  const real = named(all, query.get("for"));
  if (real && query.has("from")) {
    const alike = datasets.filter((dataset) => agentShape(dataset) === agentShape(real));
    draft.set("dataset", real.public ? real.name : alike.length === 1 ? alike[0].name : undefined);
    draft.set("agents", real.expected_agents);
    draft.set("sketch", query.get("from") === "new-sketch" || undefined);
  }
  // Without a private dataset to go by, the stricter promise is assumed if any makes it.
  body.neighbours ??= (real ?? all.find((each) => !each.public && each.neighbours === "replace"))?.neighbours;
  const sections = (/** @type {Context} */ context) =>
    [objectiveSection, rehearsedFor, limitsSection, trialsSection].map((section) => section(context));
  const { element, context } = await composer(draft, datasets, sections);
  const start = async () => {
    if (context) {
      const { id } = await submit("rehearsals", body);
      remember(`rehearsed for:${id}`, real?.public === false ? real.name : "");
      go(["jobs", id]);
    }
  };
  const explanation = [
    figureLine("Free", " No budget is spent."),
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
