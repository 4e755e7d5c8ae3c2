// A chosen set as a report for someone who has to decide: how good it is, the map, the items, what was asked
// and what it cost. It prints on one page.

import { changesOf } from "../compose/matroid.js";
import { call, callForBytes } from "../lib/api.js";
import { canBeSketched, itemNoun, reachOf } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { count, number } from "../lib/format.js";
import { attributeOf, labelOf } from "../lib/items.js";
import { groundSetItems, noneIfGone } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { mayReadPeople } from "../lib/session.js";
import { itemMap } from "../map/map.js";
import { areKeptMinor } from "../map/scene.js";
import { actionButton } from "../ui/form.js";
import { itemTable, planColumns } from "../ui/item-table.js";
import { changeTitle, shortfall } from "../ui/mean.js";
import { moneySpent } from "../ui/money.js";
import { faultNotices } from "../ui/notice.js";
import { button, card, hint, link, row, titleRow } from "../ui/page.js";
import { howGood } from "./figures.js";
import { printOnOneSheet } from "./print.js";
import { requestFacts } from "./request.js";
import { privacySpent } from "./spending.js";

/** Long enough for the browser to have begun saving. */
const DOWNLOAD_MS = 60_000;

/**
 * A plain link could not carry the token. Without a byte-order mark, Excel does not take a CSV file for UTF-8.
 * @param {Wire.Job} job
 * @param {string} format
 */
async function download(job, format) {
  const bytes = await callForBytes("GET", ["jobs", job.id], { query: { format } });
  const url = URL.createObjectURL(new Blob([format === "csv" ? "\ufeff" : "", bytes], { type: bytes.type }));
  h("a", { href: url, download: `${job.dataset}-${job.id}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(url), DOWNLOAD_MS);
}

/**
 * The items as they are printed: the table would not fit the page.
 * @param {Wire.Items} chosen
 * @param {string | undefined} cost the attribute that holds the costs
 * @param {Record<string, number> | undefined} loads
 * @param {Wire.Changes | undefined} changes
 */
function nameList(chosen, cost, loads, changes) {
  const named = chosen.elements.filter((item) => !areKeptMinor(changes) || !changes?.kept.includes(item.id));
  const names = named.map((item) => {
    const [label, price] = [labelOf(chosen, item), cost && attributeOf(item, cost)];
    const details = [
      label !== item.id && item.id,
      changes?.kept.includes(item.id) && "kept",
      item.plan_phase && `phase ${item.plan_phase}`,
      price && `${cost} ${price}`,
      loads && `load ${number(loads[item.id])}`,
    ]
      .filter(Boolean)
      .join(", ");
    return h("li", {}, label, details && [" ", h("span", { class: "muted" }, `(${details})`)]);
  });
  return h("ol", { class: "printed" }, names);
}

/**
 * A figure's loads if one has them, or else the sketch's.
 * @param {Wire.Job} job
 * @param {Wire.Job[]} figures
 */
function loadsOf(job, figures) {
  const parts = figures.find(
    ({ figure, stand_in: standIn }) => figure?.parts?.[job.selected?.[0] ?? ""] && !standIn,
  )?.figure?.parts;
  const measured = parts && Object.fromEntries(Object.entries(parts).map(([id, { agents }]) => [id, agents]));
  const meaning = measured
    ? "A load is the people to whom that site is the nearest in reach, as a figure measured it."
    : "A load is the people whom that site serves, as the sketch roughly has it.";
  const loads = measured ?? job.estimated_loads;
  return { loads, isMeasured: Boolean(measured), meaning: loads && meaning };
}

/**
 * @param {Wire.Job} job
 * @param {Wire.Dataset} dataset
 */
function furtherSteps({ id: like, sketch, purpose }, dataset) {
  const mayExplore = sketch || dataset.public || canBeSketched(dataset);
  return (
    purpose === "selection" &&
    h(
      "div",
      { class: "row unprinted" },
      mayExplore && link("Compare in Explore", href(["explore"], { like }), "button small"),
      mayReadPeople() &&
        !sketch &&
        link("Start a job like this", href(["new-job"], { like }), "button small"),
    )
  );
}

/**
 * @param {Wire.Job} job a selection or a figure that is done
 * @param {Wire.Dataset | undefined} dataset
 * @param {AbortSignal} signal
 */
export async function report(job, dataset, signal) {
  /** @type {[Wire.Items, Wire.Items | undefined, {jobs: Wire.Job[]}, Wire.Job | undefined]} */
  const [listed, candidates, bought, sketch] = await Promise.all([
    call("GET", ["jobs", job.id], { query: { format: "items" }, signal }),
    job.ground_set && !job.ground_set_deleted ? groundSetItems(job.ground_set, signal) : undefined,
    call("GET", ["jobs", job.id, "figures"], { signal }),
    job.sketch && call("GET", ["jobs", job.sketch], { signal }).catch(noneIfGone),
  ]);
  // A figure of items that were sent with it is of no stored set, and so is in no list.
  const figures = job.figure && bought.jobs.length === 0 ? [job] : bought.jobs;
  const changes = changesOf(job);
  if (!changes) {
    const place = new Map(job.selected?.map((id, at) => [id, at]));
    listed.elements.sort((a, b) => Number(place.get(a.id)) - Number(place.get(b.id)));
  }
  const closed = listed.elements.filter((item) => changes?.closed.includes(item.id));
  const chosen = { ...listed, elements: listed.elements.filter((item) => !closed.includes(item)) };
  const { loads, isMeasured, meaning } = loadsOf(job, figures);
  const selected = chosen.elements.map((item) => item.id);
  const measure = figures[0]?.objective ?? job.measure ?? job.objective;
  const map = itemMap(candidates ?? listed, signal, {
    plan: {
      selected,
      changes,
      loads,
      pinned: job.include?.filter((id) => !changes?.kept.includes(id)),
      banned: job.exclude,
      reach: measure && reachOf(measure, dataset),
    },
    axes: dataset?.columns.coordinates,
  });
  const errors = h("div");
  const downloads = row(
    actionButton("Download CSV", errors, () => download(job, "csv"), "small"),
    chosen.elements.some((item) => item.lat !== undefined) &&
      actionButton("Download GeoJSON", errors, () => download(job, "geojson"), "small"),
  );
  downloads.classList.add("unprinted");
  const noun = itemNoun(dataset);
  const names = nameList(chosen, job.costs?.[0]?.by, loads, changes);
  const more = planColumns(job.phases, loads, !isMeasured);
  if (changes) {
    more.unshift({ title: "Status", cell: (item) => attributeOf(item, "plan_status") });
  }
  const order = changes
    ? `${number(changes.kept.length)} of today's are kept. The new ones come first, in the`
    : "In the";
  const list = card(
    null,
    titleRow(`The ${noun}s`, downloads),
    errors,
    hint(
      selected.length > 0
        ? `${order} order of the list of candidates. It is not a ranking. ${meaning ?? ""}`
        : "The job chose none.",
    ),
    closed.length > 0 &&
      h("p", {}, h("strong", {}, "To close: "), closed.map((item) => labelOf(listed, item)).join(", ")),
    h(
      "div",
      { class: "unprinted" },
      selected.length > 0 && itemTable(chosen, { pointerTo: map?.pointerTo, numbered: true, more }),
    ),
    names,
  );
  printOnOneSheet(names, map, signal);
  const size = count(selected.length, noun);
  return {
    title: job.figure ? `Figure for ${size}` : changeTitle(changes, noun) || `${size} chosen`,
    actions: button("Print the report", () => print(), "primary"),
    content: h(
      "div",
      { class: "stack report" },
      sketch && faultNotices({ ...sketch, overran: undefined }),
      card(
        null,
        howGood({ ...job, changes }, figures, dataset),
        moneySpent(job.costs),
        shortfall(job.matroid ?? { type: "uniform" }, job, noun),
      ),
      map?.element,
      list,
      h(
        "div",
        { class: "halves" },
        card(
          "What was asked",
          requestFacts(job, dataset, candidates),
          dataset && candidates && furtherSteps(job, dataset),
        ),
        card("Privacy spent", privacySpent(job, { sketch, figures }, dataset)),
      ),
    ),
  };
}
