// Past and running jobs.

import { h } from "../lib/dom.js";
import { allDatasets, listPage } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { jobTable } from "../ui/job-table.js";
import { card, emptyState, heading, link } from "../ui/page.js";

/** @type {[purpose: string | null, title: string][]} */
const FILTERS = [
  [null, "All"],
  ["selection", "Plans"],
  ["sketch", "Sketches"],
  ["figure", "Figures"],
  ["rehearsal", "Rehearsals"],
];

/** @type {import("../lib/router.js").View} */
export async function jobsView({ query, signal }) {
  const purpose = query.get("purpose");
  const [page, datasets] = await Promise.all([
    listPage(["jobs"], "jobs", { query: { limit: 25, purpose }, signal }),
    allDatasets(signal),
  ]);
  const filters = FILTERS.map(([value, title]) =>
    h("a", { href: href(["jobs"], { purpose: value }), "aria-current": value === purpose && "true" }, title),
  );
  return [
    heading(
      "Jobs",
      "An answer is kept, and looking at it again costs nothing.",
      h("div", { class: "tabs", role: "group", "aria-label": "Which jobs" }, filters),
    ),
    page.rows.length > 0
      ? card(null, jobTable(page, datasets))
      : emptyState(
          "There are none yet",
          "Whatever is paid for or rehearsed is listed here, and so is a plan that you keep.",
          link("Explore", href(["explore"]), "button primary"),
        ),
  ];
}
