// The page on which plans are tried for free, on a sketch or on public data.

import { groundSetField, useGroundSet } from "../compose/composer.js";
import { fitGoal, openDraft } from "../compose/drafts.js";
import { Workspace } from "../explore/workspace.js";
import { call } from "../lib/api.js";
import { canBeSketched } from "../lib/catalogue.js";
import { fill, h } from "../lib/dom.js";
import { count, epsilon, isFree, time } from "../lib/format.js";
import {
  allDatasets,
  allGroundSets,
  allNetworks,
  allSketches,
  groundSetItems,
  listAll,
  named,
} from "../lib/lists.js";
import { href } from "../lib/router.js";
import { isOwner, mayReadPeople } from "../lib/session.js";
import { Draft } from "../ui/draft.js";
import { redrawn } from "../ui/form.js";
import { errorNotice, faultNotices, notice } from "../ui/notice.js";
import { emptyState, heading, hint, link } from "../ui/page.js";
import { firstSteps } from "./first-steps.js";

/** @typedef {{key: string, text: string, dataset: Wire.Dataset, sketch?: Wire.Job}} Source */

/** Public data is solved with a fixed seed, so that the plan that is kept is the one that was shown. */
const SEED = 1;

/** What a paid job may bring along that has no place here. */
const PAID_MEMBERS = ["privacy", "periods", "label", "algorithm", "calibration", "eta", "samples"];

/**
 * @param {Wire.Dataset[]} datasets
 * @param {Wire.Job[]} sketches
 * @returns {Source[]}
 */
function sourcesOf(datasets, sketches) {
  const open = datasets.filter((dataset) => dataset.public && mayReadPeople());
  const sketched = sketches.flatMap((sketch) => {
    const { id, label, charged, periods, created_at: at } = sketch;
    const dataset = named(datasets, sketch.dataset);
    const details = [periods?.join(", "), !isFree(charged) && epsilon(charged.epsilon), time(at)];
    const text = `${sketch.dataset}: ${label ?? "sketch"} (${details.filter(Boolean).join(", ")})`;
    return dataset ? { key: id, text, dataset, sketch } : [];
  });
  return [
    ...sketched,
    ...open.map((dataset) => ({ key: `/${dataset.name}`, text: `${dataset.name} (public)`, dataset })),
  ];
}

/** @param {Wire.Dataset | undefined} dataset */
function nothingToExplore(dataset) {
  const title = dataset ? `${dataset.name} has no sketch yet` : "There is no sketch yet";
  const text = "A sketch is a noisy summary of a dataset. It is paid for once, and every plan on it is free.";
  if (dataset && !canBeSketched(dataset)) {
    return emptyState(
      `${dataset.name} cannot be sketched`,
      "Each question about it is a job that is paid for.",
    );
  }
  const action = mayReadPeople()
    ? link("Make a sketch", href(["new-sketch"], { dataset: dataset?.name }), "button primary")
    : hint("Ask the owner to make one.");
  return emptyState(title, text, action);
}

/**
 * The stored plan that a link leads from, which is set aside for comparison.
 * @param {import("../lib/router.js").Visit} visit
 */
async function storedPlan({ query, signal }) {
  const like = query.get("like");
  /** @type {Wire.Job | undefined} */
  const job = like ? await call("GET", ["jobs", like], { signal }) : undefined;
  return (
    job?.selected && { request: job, answer: { selected: job.selected, costs: job.costs, words: job.words } }
  );
}

/**
 * Only an owner may know of uploads.
 * @param {Wire.Job} sketch
 * @param {AbortSignal} signal
 */
async function laterRowsNotice({ dataset, periods, last_upload: last = 0 }, signal) {
  const uploads = isOwner() ? await listAll(["datasets", dataset, "uploads"], "uploads", signal) : [];
  const later = uploads.filter(
    ({ id, period }) => Number(id) > last && (!period || periods?.includes(period)),
  );
  const rows = later.reduce((sum, upload) => sum + upload.rows, 0);
  const text = `This sketch lacks the ${count(rows, "row")} that came after it. `;
  return (
    rows > 0 && notice("warning", text, link("Make a new sketch", href(["new-sketch"], { dataset })), ".")
  );
}

/** @type {import("../lib/router.js").View} */
export async function exploreView(visit) {
  const { query, signal } = visit;
  const [datasets, groundSets, sketches, networks, stored] = await Promise.all([
    allDatasets(signal),
    allGroundSets(signal),
    allSketches(signal),
    allNetworks(signal),
    storedPlan(visit),
  ]);
  const lead = "Exploring is free. Only a plan that you keep is stored.";
  if (datasets.length === 0 || groundSets.length === 0) {
    return [heading("Explore", lead), firstSteps(datasets, groundSets)];
  }
  const draft = await openDraft("JobRequest", visit);
  PAID_MEMBERS.forEach((name) => draft.set(name));
  const { body: asked } = draft;
  const sources = sourcesOf(datasets, sketches);
  const ofDataset = sources.filter(({ dataset }) => dataset.name === asked.dataset);
  const askedSet = query.get("ground_set");
  const ofSet = sources.filter(
    ({ dataset, sketch }) => askedSet && [sketch?.ground_set, dataset.ground_set].includes(askedSet),
  );
  const isAsked = query.has("dataset") || query.has("like");
  const first =
    ofDataset.find(({ sketch }) => sketch?.id === asked.sketch) ??
    (isAsked ? ofDataset : [...ofDataset, ...ofSet, ...sources]).at(0);
  if (!first) {
    return [heading("Explore", lead), nothingToExplore(named(datasets, asked.dataset))];
  }

  const body = h("div", { class: "stack" });
  let source = first;
  let shown = new AbortController();
  signal.addEventListener("abort", () => shown.abort());

  const open = async () => {
    shown.abort();
    shown = new AbortController();
    const { signal: current } = shown;
    const { dataset, sketch } = source;
    const { ground_set: groundSet } = asked;
    if (!groundSet) {
      fill(body, emptyState("Choose the candidates", "They are the items that a plan picks from."));
      return;
    }
    body.inert = true;
    const loading = Promise.all([
      groundSetItems(groundSet, signal),
      sketch && laterRowsNotice(sketch, signal),
    ]);
    const [items, lateness] = await loading.finally(() => (body.inert = false));
    current.throwIfAborted();
    const earlier = stored?.request.ground_set === groundSet ? stored : undefined;
    const { element } = new Workspace({ draft, dataset, items, networks }, earlier, current);
    fill(body, sketch && faultNotices({ ...sketch, overran: undefined }), lateness, element);
  };
  const reopen = () =>
    open().catch((error) => {
      const message = errorNotice(error);
      return message && fill(body, message);
    });
  /** @param {string | undefined} key */
  const useSource = (key) => {
    source = sources.find((candidate) => candidate.key === key) ?? first;
    const { dataset, sketch } = source;
    const before = named(datasets, asked.dataset);
    const kept = !before || before === dataset ? asked.ground_set : undefined;
    fitGoal(draft, dataset, before);
    useGroundSet(draft, groundSets, kept, sketch?.ground_set, dataset.ground_set);
    Object.assign(asked, { dataset: dataset.name, sketch: sketch?.id, seed: sketch ? undefined : SEED });
  };

  useSource(first.key);
  const choice = new Draft({ source: first.key });
  const { element: pickers } = redrawn((redraw) => {
    const onChange = () => {
      useSource(choice.body.source);
      redraw();
      void reopen();
    };
    const choices = sources.map(({ key, text }) => [key, text]);
    return h(
      "div",
      { class: "sources" },
      choice.select("source", "People (sketch or public data)", { choices, onChange }),
      groundSetField(draft, groundSets, reopen),
    );
  });
  await open();
  return [heading("Explore", lead, pickers), body];
}
