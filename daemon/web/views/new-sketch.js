// The page that pays for a sketch.

import { composer } from "../compose/composer.js";
import { openDraft } from "../compose/drafts.js";
import { likelyNetwork, networkField } from "../compose/objective.js";
import { paidForm } from "../compose/paid-form.js";
import { paymentFields, rehearsalAdvice } from "../compose/payment.js";
import { canBeSketched } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { allDatasets, allGroundSets } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { fieldRow } from "../ui/fields.js";
import { card, emptyState, heading, link } from "../ui/page.js";
import { firstSteps } from "./first-steps.js";

/** @type {Partial<Record<Wire.Kind, string>>} */
const SERVES = {
  points: "The candidates only mark the region that matters. Later plans may use any sites in that region.",
  baskets: "It knows only the items of this ground set.",
  ratings: "It knows only the items of this ground set.",
};

/** @param {import("../compose/drafts.js").Context} context */
function sections(context) {
  context.draft.set("privacy/delta");
  context.draft.set("network", context.draft.body.network ?? likelyNetwork(context));
  const network = networkField(context, "network", {
    hint: "It serves any way of travel, and this one best.",
  });
  const advice = "Paid once. Lower is more private, higher gives better plans. 0.1 is strict, 1 is common.";
  return [
    card(
      "What you get",
      h("p", {}, SERVES[context.dataset.kind]),
      h("p", {}, "It sums up the rows that are there now. Rows that are uploaded later need a new sketch."),
      network && fieldRow(network),
    ),
    card("Privacy", paymentFields(context, advice), rehearsalAdvice(context, "sketch")),
  ];
}

/** @type {import("../lib/router.js").View} */
export async function newSketchView(visit) {
  const { signal } = visit;
  const [all, groundSets] = await Promise.all([allDatasets(signal), allGroundSets(signal)]);
  const top = heading(
    "New sketch",
    "A sketch is a noisy summary of a dataset. You pay for it once, and then try any number of plans for free.",
  );
  if (all.length === 0 || groundSets.length === 0) {
    return [top, firstSteps(all, groundSets)];
  }
  const datasets = all.filter(canBeSketched);
  if (datasets.length === 0) {
    const text = "A sketch is for points, baskets and ratings. A job takes any kind.";
    return [
      top,
      emptyState("No dataset can be sketched", text, link("New job", href(["new-job"]), "button")),
    ];
  }
  const draft = await openDraft("SketchRequest", visit);
  draft.set("seed"); // a rehearsal's
  const fields = await composer({ draft, datasets, groundSets, sections, signal });
  return [top, paidForm({ resource: "sketches" }, fields, signal)];
}
