// The first page: every dataset's budget, and the latest jobs.

import { canBeSketched, KINDS } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { allSketches, allUploads, listPage, stored } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { isOwner, mayReadPeople } from "../lib/session.js";
import { budgetSummary } from "../ui/budget.js";
import { jobTable } from "../ui/job-table.js";
import { badge, card, heading, link, muted, row, titleRow } from "../ui/page.js";
import { firstSteps } from "./first-steps.js";

/**
 * @param {Wire.Dataset} dataset
 * @param {Wire.Job[]} everySketch
 */
function datasetCard(dataset, everySketch) {
  const { name } = dataset;
  const query = { dataset: name };
  const sketches = everySketch.filter((sketch) => sketch.dataset === name).length;
  const mayExplore = sketches > 0 || (dataset.public && mayReadPeople());
  const standing = dataset.public
    ? muted("It needs no privacy, so jobs and rehearsals on it are free.")
    : budgetSummary(dataset);
  const onOffer =
    sketches > 0 ? `Sketches to explore: ${number(sketches)}.` : "The owner has made no sketch of it yet.";
  const badges = row(
    badge(KINDS[dataset.kind].title),
    dataset.public ? badge("Public") : badge("Private", "success"),
  );
  return card(
    titleRow(link(name, href(["datasets", name])), badges),
    mayReadPeople() ? standing : muted(onOffer),
    row(
      mayExplore && link("Explore", href(["explore"], query), "button small primary"),
      mayReadPeople() && [
        !mayExplore &&
          canBeSketched(dataset) &&
          link("Make a sketch", href(["new-sketch"], query), "button small"),
        link("New job", href(["new-job"], query), "button small"),
        dataset.public && link("Rehearse", href(["rehearse"], query), "button small"),
      ],
    ),
  );
}

/** @type {View} */
export async function datasetsView() {
  const { datasets } = stored;
  const [sketches, jobs] = await Promise.all([allSketches(), listPage(["jobs"], "jobs", { limit: 5 })]);
  const isNew = jobs.rows.length === 0 || datasets.length === 0;
  const isEmpty =
    isNew && isOwner() && datasets.length === 1 && (await allUploads(datasets[0].name)).length === 0;
  const cards = datasets.map((dataset) => datasetCard(dataset, sketches));
  return [
    heading(
      "Datasets",
      mayReadPeople()
        ? "People's data. Whatever reads a private dataset spends some of its privacy budget, for good."
        : "Your token explores sketches: noisy summaries that are already paid for. Nothing that you do spends budget.",
      isOwner() && link("New dataset", href(["new-dataset"]), "button"),
    ),
    isNew && (mayReadPeople() || datasets.length === 0) && firstSteps(isEmpty),
    h("div", { class: "tiles fields" }, cards),
    !isNew && card("Latest jobs", jobTable({ rows: jobs.rows })),
  ];
}
