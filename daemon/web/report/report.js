// A chosen set as a report for someone who has to decide: how good it is, the map, the items, what was asked
// and what it cost. It prints on one page.

import { call, callForBytes } from "../lib/api.js";
import { canBeSketched, itemNoun, reachOf } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { attributeOf, labelOf } from "../lib/items.js";
import { groundSetItems, noneIfGone } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { mayReadPeople } from "../lib/session.js";
import { itemMap } from "../map/map.js";
import { actionButton } from "../ui/form.js";
import { itemTable } from "../ui/item-table.js";
import { shortfall } from "../ui/mean.js";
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
 */
function nameList(chosen, cost) {
  const names = chosen.elements.map((item) => {
    const [label, price] = [labelOf(chosen, item), cost && attributeOf(item, cost)];
    const details = [label !== item.id && item.id, price && `${cost} ${price}`].filter(Boolean).join(", ");
    return h("li", {}, label, details && [" ", h("span", { class: "muted" }, `(${details})`)]);
  });
  return h("ol", { class: "printed" }, names);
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
  const [chosen, candidates, bought, sketch] = await Promise.all([
    call("GET", ["jobs", job.id], { query: { format: "items" }, signal }),
    job.ground_set && !job.ground_set_deleted ? groundSetItems(job.ground_set, signal) : undefined,
    call("GET", ["jobs", job.id, "figures"], { signal }),
    job.sketch && call("GET", ["jobs", job.sketch], { signal }).catch(noneIfGone),
  ]);
  // A figure of items that were sent with it is of no stored set, and so is in no list.
  const figures = job.figure && bought.jobs.length === 0 ? [job] : bought.jobs;
  const selected = chosen.elements.map((item) => item.id);
  const measure = figures[0]?.objective ?? job.measure ?? job.objective;
  const map = itemMap(candidates ?? chosen, signal, {
    plan: {
      selected,
      pinned: job.include,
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
  const names = nameList(chosen, job.costs?.[0]?.by);
  const list = card(
    null,
    titleRow(`The ${noun}s`, downloads),
    errors,
    hint(
      selected.length > 0
        ? "In the order of the list of candidates. It is not a ranking."
        : "The job chose none.",
    ),
    h(
      "div",
      { class: "unprinted" },
      selected.length > 0 && itemTable(chosen, { pointerTo: map?.pointerTo, numbered: true }),
    ),
    names,
  );
  printOnOneSheet(names, map, signal);
  const size = count(selected.length, noun);
  return {
    title: job.figure ? `Figure for ${size}` : `${size} chosen`,
    actions: button("Print the report", () => print(), "primary"),
    content: h(
      "div",
      { class: "stack report" },
      sketch && faultNotices({ ...sketch, overran: undefined }),
      card(
        null,
        howGood(job, figures, dataset),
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
