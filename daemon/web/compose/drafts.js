// Each form keeps a draft of its own for as long as the tab is open. Only a link fills it from elsewhere.

import { get, noneIfRefused } from "../lib/api.js";
import { agentShape, objectivesFor } from "../lib/catalogue.js";
import { membersIn, schemaNamed } from "../lib/contract.js";
import { named, stored } from "../lib/lists.js";
import { recall, remember } from "../lib/memory.js";
import { currentPath, href } from "../lib/router.js";
import { Draft } from "../ui/draft.js";

/**
 * Every amount that is spent was typed for that very job, so it is not carried over to another.
 * @param {Draft} draft
 */
export const forgetPayment = (draft) =>
  ["privacy/epsilon", "periods", "label", "insist"].forEach((path) => draft.set(path));

/**
 * These name the items or the attributes of one ground set.
 * @param {Draft} draft
 */
export function forgetItems(draft) {
  const rank = draft.get("matroid/rank");
  ["include", "exclude", "selected", "baseline"].forEach((path) => draft.set(path));
  draft.set("matroid", rank && { type: "uniform", rank });
}

/**
 * Gives the draft the first of the names that is still a ground set, or else the only one that there is.
 * @param {Draft} draft
 * @param {...(string | null | undefined)} names
 */
export function useGroundSet(draft, ...names) {
  const { groundSets } = stored;
  const only = groundSets.length === 1 ? groundSets[0].name : undefined;
  const likely = names.find((name) => named(groundSets, name)) ?? only;
  if (likely !== draft.body.ground_set) {
    forgetItems(draft);
  }
  draft.set("ground_set", likely);
}

/**
 * A goal suits one shape of data: a scale in metres means nothing for vectors.
 * @param {Draft} draft
 * @param {Wire.Dataset | undefined} dataset
 * @param {Wire.Dataset} [before]
 */
export function fitGoal(draft, dataset, before = dataset) {
  const suits = dataset && objectivesFor(dataset).some(([type]) => type === draft.get("objective/type"));
  if (before && (!suits || agentShape(before) !== agentShape(dataset))) {
    ["objective", "measure"].forEach((path) => draft.set(path));
  }
}

/**
 * What a job was sent with. Once that is cleared, the job itself still repeats the question.
 * @type {(id: string) => Promise<Json>}
 */
const requestOf = async (id) =>
  (await get(["jobs", id, "request"]).catch(noneIfRefused)) ?? get(["jobs", id]);

/** @param {Draft} draft */
export const saveDraft = ({ body }, form = currentPath()) => remember(`draft:${form}`, body);

/**
 * A link may start the draft as a copy of a job (`like`) or of another form's draft (`from`), and set its
 * `dataset`, `ground_set`, `sketch` and `epsilon`. It does so once: a reload must not undo what was typed since.
 * Only `for`, which says what the page is about, stays in the URL.
 * @param {string} schemaName
 * @param {URLSearchParams} query
 */
export async function openDraft(schemaName, query) {
  const form = currentPath();
  const { like, from, epsilon, for: target, ...data } = Object.fromEntries(query);
  const schema = schemaNamed(schemaName);
  const own = recall(`draft:${form}`) ?? {};
  const isOtherData = ["dataset", "ground_set"].some((name) => name in data && data[name] !== own[name]);
  const start = like ? await requestOf(like) : from ? recall(`draft:${from}`) : isOtherData ? {} : own;
  const draft = new Draft(membersIn(schema, { ...start, ...data }), schema);
  if ((like || from) && "privacy" in schema.properties) {
    forgetPayment(draft);
  }
  if (epsilon) {
    draft.set("privacy", { epsilon: Number(epsilon), ...(start?.delta && { delta: start.delta }) });
  }
  history.replaceState(null, "", href([form], { for: target }));
  return draft;
}
