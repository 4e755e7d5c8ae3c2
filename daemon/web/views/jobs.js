// Past and running jobs.

import { h } from "../lib/dom.js";
import { listPage } from "../lib/lists.js";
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

/** @type {View} */
export async function jobsView({ query }) {
  const purpose = query.get("purpose");
  const list = jobTable(await listPage(["jobs"], "jobs", { limit: 25, purpose }));
  const filters = FILTERS.map(([value, title]) =>
    h("a", { href: href(["jobs"], { purpose: value }), "aria-current": value === purpose && "true" }, title),
  );
  return [
    heading(
      "Jobs",
      "An answer is kept, and looking at it again costs nothing.",
      h("nav", { class: "row", "aria-label": "Which jobs" }, filters),
    ),
    list
      ? card(null, list)
      : emptyState(
          "There are none yet",
          "Whatever is paid for or rehearsed is listed here, and so is a plan that you keep.",
          link("Explore", href(["explore"]), "button primary"),
        ),
  ];
}
