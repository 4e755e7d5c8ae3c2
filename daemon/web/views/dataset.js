// One dataset: its budget, declaration, sketches, uploads, ledger and jobs.

import { groupList } from "../groups/declaration.js";
import { get } from "../lib/api.js";
import { canBeSketched, COLUMN_ROLES, KINDS, NEIGHBOURS, protectedUnit } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { amount, capitalised, count, delta, number, time } from "../lib/format.js";
import { allSketches, allUploads, listPage } from "../lib/lists.js";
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
import { ledgerDownload } from "./statement.js";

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
  const rows = inPages(Object.entries(periods).reverse(), PERIODS_SHOWN);
  return table("Budget by period", rows, ([period, { spent, remaining, available }]) => [
    ["Period", period],
    ["Spent", amount(spent), "numeric"],
    ["Left", [amount(remaining), budgetBar(budget.epsilon, remaining.epsilon)], "numeric"],
    !!session().me.share && ["Left for your token", amount(available), "numeric"],
  ]);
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
const ledger = (entries) =>
  table("Ledger", entries, (entry) => [
    ["Entry", describeEntry(entry)],
    ["Epsilon", !entry.budget && number(entry.epsilon), "numeric"],
    ["Delta", !entry.budget && delta(entry.delta), "numeric"],
    ["By", entry.by],
    ["When", time(entry.at)],
  ]) ?? muted("Nothing has been spent. Every charge will be listed here, and none can be removed.");

/** @type {View} */
export async function datasetView({ name }) {
  /** @type {Wire.Dataset} */
  const dataset = await get(["datasets", name]);
  const hasLedger = !dataset.public && mayReadPeople();
  const [entries, jobs, sketches, uploads] = await Promise.all([
    hasLedger ? listPage(["datasets", name, "ledger"], "entries") : null,
    listPage(["jobs"], "jobs", { dataset: name, limit: 10 }),
    allSketches(name),
    allUploads(name),
  ]);
  const budget = dataset.public
    ? muted("None is needed: jobs and rehearsals on a public dataset are free.")
    : [budgetSummary(dataset), dataset.periods && notice("info", PERIOD_PROMISE), periodTable(dataset)];
  const change = dataset.public ? "Change settings" : "Change budget or settings";
  const owning = row(
    button(change, () => editDataset(dataset, uploads), "small"),
    button("Erase the dataset", () => eraseDataset(dataset), "small danger"),
  );
  const query = { dataset: name };
  return [
    heading(
      name,
      dataset.public ? "A public dataset." : "A private dataset.",
      isOwner() && link("Statement", href(["datasets", name, "statement"]), "button"),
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
    groupList(dataset),
    canBeSketched(dataset) && sketchesCard(dataset, sketches),
    isOwner() && uploadsCard(dataset, uploads),
    entries && card("Ledger", ledger(entries), entries.rows.length > 0 && ledgerDownload(name)),
    card("Jobs", jobTable(jobs) ?? hint("None yet.")),
  ];
}
