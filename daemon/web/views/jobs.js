// Past and running jobs.

import { listPage } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { jobTable } from "../ui/job-table.js";
import { card, emptyState, heading, link } from "../ui/page.js";

/** @type {import("../lib/router.js").View} */
export async function jobsView({ signal }) {
  const page = await listPage(["jobs"], "jobs", { query: { limit: 25 }, signal });
  const compose = link("Compose a job", href(["new-job"]), "button primary");
  return [
    heading("Jobs", "An answer is kept, and looking at it again costs nothing."),
    page.rows.length > 0
      ? card(null, jobTable(page))
      : emptyState(
          "No job has run yet",
          "A job chooses the best few candidates for the people in a dataset.",
          compose,
        ),
  ];
}
