// The first page: every dataset's budget, and the latest jobs.

import { KINDS } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { allDatasets, allGroundSets, listPage } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { isOwner } from "../lib/session.js";
import { budgetSummary } from "../ui/budget.js";
import { jobTable } from "../ui/job-table.js";
import { badge, card, heading, link, row } from "../ui/page.js";
import { firstSteps } from "./first-steps.js";

/** @param {Wire.Dataset} dataset */
function datasetCard(dataset) {
  const { name } = dataset;
  const badges = row(
    badge(KINDS[dataset.kind].title),
    dataset.public ? badge("Public") : badge("Private", "success"),
  );
  return card(
    null,
    h("div", { class: "row spread" }, h("h2", {}, link(name, href(["datasets", name]))), badges),
    dataset.public
      ? h("p", { class: "muted" }, "It needs no privacy, so jobs and rehearsals on it are free.")
      : budgetSummary(dataset),
    row(
      link("New job", href(["new-job"], { dataset: name }), "button small"),
      dataset.public
        ? link("Rehearse", href(["rehearse"], { stand_in: name }), "button small")
        : link("Ledger", href(["datasets", name]), "button small"),
    ),
  );
}

/** @type {import("../lib/router.js").View} */
export async function datasetsView({ signal }) {
  const [datasets, groundSets, jobs] = await Promise.all([
    allDatasets(signal),
    allGroundSets(signal),
    listPage(["jobs"], "jobs", { query: { limit: 5 }, signal }),
  ]);
  const isNew = jobs.rows.length === 0 || datasets.length === 0;
  return [
    heading(
      "Datasets",
      "People's data. Each job on a private dataset spends some of its privacy budget, for good.",
      isOwner() && link("New dataset", href(["new-dataset"]), "button"),
    ),
    isNew && firstSteps(datasets, groundSets),
    h("div", { class: "tiles" }, datasets.map(datasetCard)),
    !isNew && card("Latest jobs", jobTable({ rows: jobs.rows, more: null })),
  ];
}
