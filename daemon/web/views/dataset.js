// One dataset: its budget, declaration, sketches, uploads, ledger and jobs.

import { call } from "../lib/api.js";
import { canBeSketched, COLUMN_ROLES, KINDS, NEIGHBOURS, protectedUnit } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { amount, capitalised, count, delta, number, time } from "../lib/format.js";
import { allGroundSets, allSketches, listPage } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { isOwner, mayReadPeople, session } from "../lib/session.js";
import { budgetBar, budgetSummary, PERIOD_PROMISE } from "../ui/budget.js";
import { jobTable } from "../ui/job-table.js";
import { notice } from "../ui/notice.js";
import { button, card, facts, heading, hint, link, muted, row } from "../ui/page.js";
import { inPages, table } from "../ui/table.js";
import { editDataset, eraseDataset, restorationNotice } from "./dataset-settings.js";
import { uploadsCard } from "./dataset-uploads.js";
import { sketchesCard } from "./sketches.js";

const PERIODS_SHOWN = 12;
const ENTRIES = {
  charge: "Charge for a job",
  refund: "Refund for a job",
  restore: "Spent after the backup",
  budget: "",
};

/** @param {Wire.Dataset} dataset */
function declaration(dataset) {
  const columns = Object.entries(dataset.columns).map(
    ([role, name]) => `${COLUMN_ROLES[role] ?? role}: ${name}`,
  );
  const { expected_agents: expected, release_seconds: release, max_value: highest } = dataset;
  const { ground_set: usual, max_weight: heaviest, keep_days: days } = dataset;
  const held =
    release === undefined ? "For analysts" : release === 0 ? "Never" : `At least ${count(release, "second")}`;
  return facts([
    ["Kind", KINDS[dataset.kind].title],
    ["One protected unit", !dataset.public && capitalised(protectedUnit(dataset))],
    ["Columns", columns.join("; ") || "Found by their names"],
    ["Highest rating", highest !== undefined && number(highest)],
    ["Highest weight", heaviest !== undefined && number(heaviest)],
    ["Usual ground set", usual && link(usual, href(["ground-sets", usual]))],
    ["Figures", !dataset.public && (dataset.figures ? "On" : "Off")],
    ["Jobs hide", !dataset.public && NEIGHBOURS[dataset.neighbours]],
    ["Least epsilon of a job", !dataset.public && number(dataset.min_epsilon)],
    ["Expected people", expected !== undefined && number(expected)],
    ["Answers held", !dataset.public && held],
    ["Uploads kept for", days !== undefined && count(days, "day")],
  ]);
}

/** @param {Wire.PrivateDataset} dataset */
function periodTable({ budget, periods = {} }) {
  const rows = Object.entries(periods).reverse();
  /** @type {import("../ui/table.js").Column<(typeof rows)[number]>[]} */
  const columns = [
    { title: "Period", cell: ([period]) => period },
    { title: "Spent", cell: ([, { spent }]) => amount(spent), look: "numeric" },
    {
      title: "Left",
      cell: ([, { remaining }]) => [amount(remaining), budgetBar(budget.epsilon, remaining.epsilon)],
      look: "numeric",
    },
  ];
  if (session().me.share) {
    columns.push({
      title: "Left for your token",
      cell: ([, { available }]) => amount(available),
      look: "numeric",
    });
  }
  return rows.length > 0 && table("Budget by period", columns, inPages(rows, 0, PERIODS_SHOWN));
}

/** @param {Wire.LedgerEntry} entry */
function describeEntry({ type, job, budget, period }) {
  if (budget) {
    return `Budget set to ${amount(budget)}`;
  }
  const text = `${ENTRIES[type]}${period ? ` in ${period}` : ""}`;
  return job ? link(text, href(["jobs", job])) : text;
}

/** @param {import("../ui/table.js").Page<Wire.LedgerEntry>} entries */
function ledger(entries) {
  if (entries.rows.length === 0) {
    return muted("Nothing has been spent. Every charge will be listed here, and none can be removed.");
  }
  return table(
    "Ledger",
    [
      { title: "Entry", cell: describeEntry },
      { title: "Epsilon", cell: (entry) => !entry.budget && number(entry.epsilon), look: "numeric" },
      { title: "Delta", cell: (entry) => !entry.budget && delta(entry.delta), look: "numeric" },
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
  const hasLedger = !dataset.public && mayReadPeople();
  const [entries, jobs, sketches, groundSets, uploads] = await Promise.all([
    hasLedger ? listPage(["datasets", name, "ledger"], "entries", { signal }) : null,
    listPage(["jobs"], "jobs", { query: { dataset: name, limit: 10 }, signal }),
    allSketches(signal, name),
    allGroundSets(signal),
    isOwner() && uploadsCard(dataset, signal),
  ]);
  const budget = dataset.public
    ? muted("None is needed: jobs and rehearsals on a public dataset are free.")
    : [budgetSummary(dataset), dataset.periods && notice("info", PERIOD_PROMISE), periodTable(dataset)];
  const change = dataset.public ? "Change settings" : "Change budget or settings";
  const owning = row(
    button(change, () => editDataset(dataset, groundSets, uploads ? uploads.current() : []), "small"),
    button("Erase the dataset", () => eraseDataset(dataset), "small danger"),
  );
  const query = { dataset: name };
  return [
    heading(
      name,
      dataset.public ? "A public dataset." : "A private dataset.",
      isOwner() && link("Upload a file", href(["datasets", name, "upload"]), "button"),
      hasLedger && dataset.figures && link("Buy a figure", href(["new-figure"], query), "button"),
      mayReadPeople() && link("New job", href(["new-job"], query), "button"),
      (dataset.public || sketches.length > 0) && link("Explore", href(["explore"], query), "button primary"),
    ),
    restorationNotice(dataset),
    h(
      "div",
      { class: "halves" },
      card("Privacy budget", budget),
      card("Declaration", declaration(dataset), isOwner() && owning),
    ),
    canBeSketched(dataset) && sketchesCard(dataset, sketches),
    uploads && uploads.element,
    entries && card("Ledger", ledger(entries)),
    card("Jobs", jobs.rows.length > 0 ? jobTable(jobs, [dataset]) : hint("None yet.")),
  ];
}
