// A chosen set as a report for someone who has to decide: how good it is, the map, the items, what was asked
// and what it cost. It prints on one page.

import { changesOf } from "../compose/matroid.js";
import { madeFor } from "../groups/shares.js";
import { get, noneIfRefused } from "../lib/api.js";
import { canBeSketched, itemNoun, reachOf } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { download } from "../lib/download.js";
import { count, number, whereInWords } from "../lib/format.js";
import { attributeOf, labelOf } from "../lib/items.js";
import { groundSetItems } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { mayReadPeople } from "../lib/session.js";
import { itemMap } from "../map/map.js";
import { areKeptMinor } from "../map/scene.js";
import { actionButton } from "../ui/form.js";
import { itemTable, planCells } from "../ui/item-table.js";
import { changeTitle, shortfall } from "../ui/mean.js";
import { moneySpent } from "../ui/money.js";
import { faultNotices } from "../ui/notice.js";
import { button, card, hint, link, row, titleRow } from "../ui/page.js";
import { howGood, isByItem } from "./figures.js";
import { printOnOneSheet, unprinted } from "./print.js";
import { requestFacts } from "./request.js";
import { privacySpent } from "./spending.js";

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
  const source = figures.find((each) => each.figure?.parts && isByItem(each) && !each.stand_in);
  const parts = source?.figure?.parts;
  const measured = parts && Object.fromEntries(Object.entries(parts).map(([id, { agents }]) => [id, agents]));
  const load = `A load is the ${job.words?.noun}`;
  const meaning = measured
    ? `${load}${source?.where ? ` whose ${whereInWords(source.where)},` : ""} to which a site is the nearest in reach, as a figure measured it.`
    : `${load} that a site serves, as the sketch roughly has it.`;
  const loads = measured ?? job.estimated_loads;
  return { loads, isMeasured: Boolean(measured), meaning: loads && meaning };
}

/**
 * @param {Wire.Job} job
 * @param {Wire.Dataset} dataset
 */
function furtherSteps({ id: like, sketch }, dataset) {
  const mayExplore = sketch || dataset.public || canBeSketched(dataset);
  return row(
    mayExplore && link("Compare in Explore", href(["explore"], { like, for: like }), "button small"),
    mayReadPeople() && !sketch && link("Start a job like this", href(["new-job"], { like }), "button small"),
  );
}

/**
 * @param {Wire.Job} job a selection or a figure that is done
 * @param {Wire.Dataset | undefined} dataset
 */
export async function report(job, dataset) {
  /** @type {[Wire.Items, Wire.Items | undefined, {jobs: Wire.Job[]}, Wire.Job | undefined]} */
  const [listed, candidates, bought, sketch] = await Promise.all([
    get(["jobs", job.id], { format: "items" }),
    job.ground_set && !job.ground_set_deleted ? groundSetItems(job.ground_set) : undefined,
    get(["jobs", job.id, "figures"]),
    job.sketch && get(["jobs", job.sketch]).catch(noneIfRefused),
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
  const map = itemMap(candidates ?? listed, {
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
  /** @type {(title: string, format: string) => HTMLElement} */
  const saver = (title, format) =>
    actionButton(
      title,
      errors,
      () => download(["jobs", job.id], format, `${job.dataset}-${job.id}`),
      "small",
    );
  const isPlaced = chosen.elements.some((item) => item.lat !== undefined);
  const downloads = row(saver("Download CSV", "csv"), isPlaced && saver("Download GeoJSON", "geojson"));
  const noun = itemNoun(dataset);
  const names = nameList(chosen, job.costs?.[0]?.by, loads, changes);
  const sites = itemTable(chosen, chosen.elements, map?.pointerTo, (name, item, index) => [
    ["#", String(index + 1), "numeric"],
    name,
    changes && ["Status", attributeOf(item, "plan_status")],
    ...planCells(item.id, job.phases, loads, !isMeasured),
  ]);
  const order = changes
    ? `${number(changes.kept.length)} of today's are kept. The new ones come first, in the`
    : "In the";
  const list = card(
    titleRow(`The ${noun}s`, unprinted(downloads)),
    errors,
    hint(
      selected.length > 0
        ? `${order} order of the list of candidates. It is not a ranking. ${meaning ?? ""}`
        : "The job chose none.",
    ),
    closed.length > 0 &&
      h("p", {}, h("strong", {}, "To close: "), closed.map((item) => labelOf(listed, item)).join(", ")),
    unprinted(sites),
    names,
  );
  printOnOneSheet(names, map);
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
        !job.figure && madeFor(job, dataset),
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
          dataset && candidates && !job.figure && unprinted(furtherSteps(job, dataset)),
        ),
        card("Privacy spent", privacySpent(job, { sketch, figures }, dataset)),
      ),
    ),
  };
}
