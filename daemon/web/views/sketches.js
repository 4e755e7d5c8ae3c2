// A dataset's sketches, and the page of one.

import { time } from "../lib/format.js";
import { href } from "../lib/router.js";
import { mayReadPeople, mayRemove } from "../lib/session.js";
import { confirmDeletion } from "../ui/dialog.js";
import { chargeOf } from "../ui/job-table.js";
import { badge, button, card, emptyState, hint, link, row, smallButton, titleRow } from "../ui/page.js";
import { table } from "../ui/table.js";

/** @param {Wire.Job} sketch */
const exploreHref = ({ id, dataset, ground_set: groundSet }) =>
  href(["explore"], { dataset, sketch: id, ground_set: groundSet });

/** @param {Wire.Job} sketch */
const deleteSketch = ({ id }) =>
  confirmDeletion(["sketches", id], {
    title: "Delete this sketch?",
    content: "Nobody can explore it any more, and nothing is refunded. The plans that were kept stay.",
    verb: "Delete the sketch",
  });

/**
 * @param {Wire.Dataset} dataset
 * @param {Wire.Job[]} sketches
 */
export function sketchesCard({ name }, sketches) {
  const list = table("Sketches", sketches, (sketch) => {
    const title = sketch.label ?? `Sketch for ${sketch.ground_set ?? "its own list"}`;
    const fault = sketch.stand_in && badge("Holds no data", "error");
    const remove =
      mayRemove(sketch.by) && smallButton("Delete", `Delete ${title}`, () => deleteSketch(sketch));
    return [
      ["Sketch", row(link(title, href(["jobs", sketch.id])), fault), "wrapping"],
      ["Cost", chargeOf(sketch)],
      ["By", sketch.by],
      ["When", time(sketch.created_at)],
      ["Actions", row(link("Explore", exploreHref(sketch), "button small"), remove), "actions"],
    ];
  });
  const make = link("Make a sketch", href(["new-sketch"], { dataset: name }), "button small");
  return card(
    titleRow("Sketches", mayReadPeople() && make),
    list ??
      hint("None yet. A sketch is a noisy summary that is paid for once. Every plan on it is then free."),
  );
}

/** @param {Wire.Job} sketch */
export function sketchResult(sketch) {
  if (sketch.deleted) {
    return emptyState(
      "This sketch was deleted",
      "What it cost stays spent, and the plans that were kept stay.",
    );
  }
  const remove = mayRemove(sketch.by) && button("Delete the sketch", () => deleteSketch(sketch), "danger");
  if (sketch.stand_in) {
    return row(remove);
  }
  return emptyState(
    "The sketch is ready",
    "Try as many plans on it as you like. None of them spends any more budget.",
    link("Explore it", exploreHref(sketch), "button primary"),
    remove,
  );
}
