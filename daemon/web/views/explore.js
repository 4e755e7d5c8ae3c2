// The page on which plans are tried for free, on a sketch or on public data.

import { groundSetField, reopen } from "../compose/composer.js";
import { fitGoal, openDraft, useGroundSet } from "../compose/drafts.js";
import { workspace } from "../explore/workspace.js";
import { get } from "../lib/api.js";
import { canBeSketched } from "../lib/catalogue.js";
import { epsilon, isFree, rowsIn, time } from "../lib/format.js";
import { allSketches, allUploads, groundSetItems, named, stored } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { mayReadPeople } from "../lib/session.js";
import { Draft } from "../ui/draft.js";
import { fieldRow } from "../ui/fields.js";
import { faultNotices, notice } from "../ui/notice.js";
import { emptyState, heading, hint, link } from "../ui/page.js";

/** @typedef {{key: string, text: string, dataset: Wire.Dataset, sketch?: Wire.Job}} Source */

/** Public data is solved with a fixed seed, so that the plan that is kept is the one that was shown. */
const SEED = 1;

/** What a paid job may bring along that has no place here. */
const PAID_MEMBERS = ["privacy", "periods", "label", "algorithm", "calibration", "eta", "samples"];

/**
 * @param {Wire.Job[]} sketches
 * @returns {Source[]}
 */
function sourcesOf(sketches) {
  const { datasets } = stored;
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

/** @param {Wire.Job} sketch */
async function laterRowsNotice({ dataset, periods, last_upload: last = 0 }) {
  const later = (await allUploads(dataset)).filter(
    ({ id, period, rows }) => Number(id) > last && rows > 0 && (!period || periods?.includes(period)),
  );
  const text = `This sketch lacks the ${rowsIn(later)} that came after it. `;
  return (
    later.length > 0 &&
    notice("warning", text, link("Make a new sketch", href(["new-sketch"], { dataset })), ".")
  );
}

/**
 * @param {Draft} draft
 * @param {Source} source
 */
function useSource(draft, { dataset, sketch }) {
  const before = named(stored.datasets, draft.body.dataset);
  const kept = !before || before === dataset ? draft.body.ground_set : undefined;
  fitGoal(draft, dataset, before);
  useGroundSet(draft, kept, sketch?.ground_set, dataset.ground_set);
  Object.assign(draft.body, { dataset: dataset.name, sketch: sketch?.id, seed: sketch ? undefined : SEED });
}

/**
 * A link's `for` is a plan that was kept, which is set aside for comparison.
 * @type {View}
 */
export async function exploreView({ query }) {
  const lead = "Exploring is free. Only a plan that you keep is stored.";
  const [sketches, draft] = await Promise.all([allSketches(), openDraft("JobRequest", query)]);
  PAID_MEMBERS.forEach((name) => draft.set(name));
  const { body } = draft;
  const sources = sourcesOf(sketches);
  const ofDataset = sources.filter(({ dataset }) => dataset.name === body.dataset);
  const askedSet = query.get("ground_set");
  const ofSet = sources.filter(
    ({ dataset, sketch }) => askedSet && [sketch?.ground_set, dataset.ground_set].includes(askedSet),
  );
  const isAsked = query.has("dataset") || query.has("like");
  const source =
    ofDataset.find(({ sketch }) => sketch?.id === body.sketch) ??
    sources.find(({ key }) => key === body.sketch) ??
    (isAsked ? ofDataset : [...ofDataset, ...ofSet, ...sources]).at(0);
  if (!source) {
    return [heading("Explore", lead), nothingToExplore(named(stored.datasets, body.dataset))];
  }
  useSource(draft, source);

  const choice = new Draft({ source: source.key });
  const onChange = () => {
    useSource(draft, sources.find(({ key }) => key === choice.body.source) ?? source);
    reopen(draft);
  };
  const choices = sources.map(({ key, text }) => [key, text]);
  const people = choice.select("source", "People (sketch or public data)", { choices, onChange });
  const top = heading("Explore", lead, fieldRow(people, groundSetField(draft)));
  if (!body.ground_set) {
    return [top, emptyState("Choose the candidates", "They are the items that a plan picks from.")];
  }
  const { dataset, sketch } = source;
  const [items, lateness, job] = await Promise.all([
    groundSetItems(body.ground_set),
    sketch && laterRowsNotice(sketch),
    query.has("for") && get(["jobs", String(query.get("for"))]),
  ]);
  const earlier =
    job.selected && job.ground_set === body.ground_set ? { request: job, answer: job } : undefined;
  return [
    top,
    sketch && faultNotices({ ...sketch, overran: undefined }),
    lateness,
    workspace({ draft, dataset, items, sketch }, earlier),
  ];
}
