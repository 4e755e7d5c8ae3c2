// The page that pays for a sketch.

import { composer } from "../compose/composer.js";
import { openDraft } from "../compose/drafts.js";
import { likelyNetwork, networkField } from "../compose/objective.js";
import { paidForm } from "../compose/paid-form.js";
import { paymentFields, rehearsalAdvice } from "../compose/payment.js";
import { canBeSketched } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { stored } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { fieldRow } from "../ui/fields.js";
import { card, emptyState, heading, link } from "../ui/page.js";

/** @param {Context} context */
function sections(context) {
  const network = networkField(context, "network", {
    hint: "It serves any way of travel, and this one best.",
  });
  const serves =
    context.dataset.kind === "points"
      ? "The candidates only mark the region that matters. Later plans may use any sites in that region."
      : "It knows only the items of this ground set.";
  const advice = "Paid once. Lower is more private, higher gives better plans. 0.1 is strict, 1 is common.";
  return [
    card(
      "What you get",
      h("p", {}, serves),
      h("p", {}, "It sums up the rows that are there now. Rows that are uploaded later need a new sketch."),
      network && fieldRow(network),
    ),
    card("Privacy", paymentFields(context, advice), rehearsalAdvice(context, "sketch")),
  ];
}

/** @type {View} */
export async function newSketchView({ query }) {
  const top = heading(
    "New sketch",
    "A sketch is a noisy summary of a dataset. You pay for it once, and then try any number of plans for free.",
  );
  const datasets = stored.datasets.filter(canBeSketched);
  if (datasets.length === 0) {
    const text = "A sketch is for points, baskets and ratings. A job takes any kind.";
    return [
      top,
      emptyState("No dataset can be sketched", text, link("New job", href(["new-job"]), "button")),
    ];
  }
  const draft = await openDraft("SketchRequest", query);
  ["seed", "privacy/delta"].forEach((path) => draft.set(path)); // a rehearsal's
  const prepare = (/** @type {Context} */ context) => (draft.body.network ??= likelyNetwork(context));
  return [top, paidForm("sketches", await composer(draft, datasets, sections, prepare))];
}
