// A dataset's sketches, and the page of one.

import { call } from "../lib/api.js";
import { time } from "../lib/format.js";
import { href, reload } from "../lib/router.js";
import { mayReadPeople, mayRemove } from "../lib/session.js";
import { confirmAction } from "../ui/dialog.js";
import { chargeOf } from "../ui/job-table.js";
import { badge, button, card, emptyState, hint, link, row, smallButton, titleRow } from "../ui/page.js";
import { inPages, table } from "../ui/table.js";

/** @param {Wire.Job} sketch */
const exploreHref = ({ id, dataset, ground_set: groundSet }) =>
  href(["explore"], { dataset, sketch: id, ground_set: groundSet });

/** @param {Wire.Job} sketch */
function deleteSketch({ id }) {
  confirmAction({
    title: "Delete this sketch?",
    content: "Nobody can explore it any more, and nothing is refunded. The plans that were kept stay.",
    verb: "Delete the sketch",
    danger: true,
    action: () => call("DELETE", ["sketches", id]).then(reload),
  });
}

/**
 * @param {Wire.Dataset} dataset
 * @param {Wire.Job[]} sketches
 */
export function sketchesCard({ name }, sketches) {
  const titleOf = (/** @type {Wire.Job} */ { label, ground_set: groundSet }) =>
    label ?? `Sketch for ${groundSet ?? "its own list"}`;
  /** @type {import("../ui/table.js").Column<Wire.Job>[]} */
  const columns = [
    {
      title: "Sketch",
      look: "wrapping",
      cell: (sketch) =>
        row(
          link(titleOf(sketch), href(["jobs", sketch.id])),
          sketch.stand_in && badge("Holds no data", "error"),
        ),
    },
    { title: "Cost", cell: chargeOf },
    { title: "By", cell: (sketch) => sketch.by },
    { title: "When", cell: (sketch) => time(sketch.created_at) },
    {
      title: "Actions",
      look: "actions",
      cell: (sketch) =>
        row(
          link("Explore", exploreHref(sketch), "button small"),
          mayRemove(sketch.by) &&
            smallButton("Delete", `Delete ${titleOf(sketch)}`, () => deleteSketch(sketch)),
        ),
    },
  ];
  const make =
    mayReadPeople() && link("Make a sketch", href(["new-sketch"], { dataset: name }), "button small");
  return card(
    null,
    titleRow("Sketches", make),
    sketches.length > 0
      ? table("Sketches", columns, inPages(sketches))
      : hint("None yet. A sketch is a noisy summary that is paid for once. Every plan on it is then free."),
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
