// One dataset: its budget, its declaration, its ledger and its jobs.

import { call } from "../lib/api.js";
import { COLUMN_ROLES, KINDS } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { amount, count, delta, number, time } from "../lib/format.js";
import { listPage } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { isOwner } from "../lib/session.js";
import { budgetSummary } from "../ui/budget.js";
import { jobTable } from "../ui/job-table.js";
import { button, card, facts, heading, hint, link, row } from "../ui/page.js";
import { table } from "../ui/table.js";
import { editDataset, eraseDataset } from "./dataset-settings.js";

const HIDDEN = { "add-remove": "Whether a person is in it", replace: "What a person's data is" };

/** @param {Wire.Dataset} dataset */
function declaration(dataset) {
  const columns = Object.entries(dataset.columns).map(
    ([role, name]) => `${COLUMN_ROLES[role] ?? role}: ${name}`,
  );
  const { expected_agents: expected, release_seconds: release, max_value: highest } = dataset;
  return facts([
    ["Kind", KINDS[dataset.kind].title],
    ["Columns", columns.join("; ") || "Found by their names"],
    ["Highest rating", highest !== undefined && number(highest)],
    ["Jobs hide", !dataset.public && HIDDEN[dataset.neighbours]],
    ["Least epsilon of a job", !dataset.public && number(dataset.min_epsilon)],
    ["Expected people", expected !== undefined && number(expected)],
    ["Release time", release !== undefined && count(release, "second")],
  ]);
}

/** @param {Wire.LedgerEntry} entry */
function describeEntry({ type, job, budget }) {
  if (budget) {
    return `Budget set to ${amount(budget)}`;
  }
  const text = type === "refund" ? "Refund for a job" : "Charge for a job";
  return job ? link(text, href(["jobs", job])) : text;
}

/** @param {import("../ui/table.js").Page<Wire.LedgerEntry>} entries */
function ledger(entries) {
  if (entries.rows.length === 0) {
    return h(
      "p",
      { class: "muted" },
      "Nothing has been spent. Every charge will be listed here, and none can be removed.",
    );
  }
  return table(
    "Ledger",
    [
      { title: "Entry", cell: describeEntry },
      { title: "Epsilon", cell: (entry) => !entry.budget && number(entry.epsilon), numeric: true },
      { title: "Delta", cell: (entry) => !entry.budget && delta(entry.delta), numeric: true },
      { title: "By", cell: (entry) => entry.by },
      { title: "When", cell: (entry) => time(entry.at) },
    ],
    entries,
  );
}

/** @type {import("../lib/router.js").View} */
export async function datasetView({ name, signal }) {
  /** @type {Wire.Dataset} */
  const dataset = await call("GET", ["datasets", name], { signal });
  const [entries, jobs] = await Promise.all([
    dataset.public ? null : listPage(["datasets", name, "ledger"], "entries", { signal }),
    listPage(["jobs"], "jobs", { query: { dataset: name, limit: 10 }, signal }),
  ]);
  const budget = dataset.public
    ? h("p", { class: "muted" }, "None is needed: jobs and rehearsals on a public dataset are free.")
    : [
        budgetSummary(dataset),
        isOwner() && row(button("Change budget or settings", () => editDataset(dataset), "small")),
      ];
  const erase = isOwner() && row(button("Erase the dataset", () => eraseDataset(dataset), "small danger"));
  return [
    heading(
      name,
      dataset.public ? "A public dataset." : "A private dataset. Not even its size is shown.",
      isOwner() && link("Upload a file", href(["datasets", name, "upload"]), "button"),
      link("New job", href(["new-job"], { dataset: name }), "button primary"),
    ),
    h(
      "div",
      { class: "halves" },
      card("Privacy budget", budget),
      card("Declaration", declaration(dataset), erase),
    ),
    entries && card("Ledger", ledger(entries)),
    card("Jobs", jobs.rows.length > 0 ? jobTable(jobs) : hint("None yet.")),
  ];
}
