// The page on which plans are tried for free, on a sketch or on public data.

import { groundSetField, likelyGroundSet, openDraft } from "../compose/composer.js";
import { useDataset, useGroundSet } from "../compose/draft.js";
import { Workspace } from "../explore/workspace.js";
import { call } from "../lib/api.js";
import { canBeSketched } from "../lib/catalogue.js";
import { fill, h } from "../lib/dom.js";
import { epsilon, isFree, time } from "../lib/format.js";
import { allDatasets, allGroundSets, allSketches, groundSetItems, named } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { mayReadPeople } from "../lib/session.js";
import { selectField } from "../ui/fields.js";
import { redrawn } from "../ui/form.js";
import { errorNotice, faultNotices } from "../ui/notice.js";
import { emptyState, heading, hint, link } from "../ui/page.js";
import { firstSteps } from "./first-steps.js";

/** @typedef {{key: string, text: string, dataset: Wire.Dataset, sketch?: Wire.Job}} Source */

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
  return job?.selected && { request: job, answer: { selected: job.selected, costs: job.costs } };
}

/** @type {import("../lib/router.js").View} */
export async function exploreView(visit) {
  const { query, signal } = visit;
  const [datasets, groundSets, sketches, stored] = await Promise.all([
    allDatasets(signal),
    allGroundSets(signal),
    allSketches(signal),
    storedPlan(visit),
  ]);
  const lead = "Exploring is free. Only a plan that you keep is stored.";
  if (datasets.length === 0 || groundSets.length === 0) {
    return [heading("Explore", lead), firstSteps(datasets, groundSets)];
  }
  const draft = await openDraft(visit, datasets);
  const { values } = draft;
  const sources = sourcesOf(datasets, sketches);
  const ofDataset = sources.filter(({ dataset }) => dataset.name === values.dataset);
  const askedSet = query.get("ground_set");
  const ofSet = sources.filter(
    ({ dataset, sketch }) => askedSet && [sketch?.ground_set, dataset.ground_set].includes(askedSet),
  );
  const isAsked = query.has("dataset") || query.has("like");
  const first =
    ofDataset.find(({ sketch }) => sketch?.id === (values.sketch || undefined)) ??
    (isAsked ? ofDataset : [...ofDataset, ...ofSet, ...sources]).at(0);
  if (!first) {
    return [heading("Explore", lead), nothingToExplore(named(datasets, values.dataset))];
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
    const { ground_set: groundSet } = values;
    if (!groundSet) {
      fill(body, emptyState("Choose the candidates", "They are the items that a plan picks from."));
      return;
    }
    body.inert = true;
    const items = await groundSetItems(groundSet, signal).finally(() => (body.inert = false));
    current.throwIfAborted();
    useGroundSet(draft, groundSet, items);
    const earlier = stored?.request.ground_set === groundSet ? stored : undefined;
    const { element } = new Workspace({ draft, dataset, items }, sketch?.id, earlier, current);
    fill(body, sketch && faultNotices({ ...sketch, overran: undefined }), element);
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
    useDataset(draft, dataset.name);
    values.sketch = sketch?.id;
    values.ground_set = likelyGroundSet(
      groundSets,
      values.ground_set,
      sketch?.ground_set,
      dataset.ground_set,
    );
  };

  useSource(first.key);
  values.ground_set = likelyGroundSet(groundSets, askedSet, values.ground_set);
  const choice = { source: first.key };
  const { element: pickers } = redrawn((redraw) => {
    const onChange = () => {
      useSource(choice.source);
      redraw();
      void reopen();
    };
    /** @type {[string, string][]} */
    const choices = sources.map(({ key, text }) => [key, text]);
    return h(
      "div",
      { class: "sources" },
      selectField(choice, "source", "People (sketch or public data)", choices, { onChange }),
      groundSetField(values, groundSets, reopen),
    );
  });
  await open();
  return [heading("Explore", lead, pickers), body];
}
