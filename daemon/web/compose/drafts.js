// Each form keeps a draft of its own for as long as the tab is open. Only a link fills it from elsewhere.

import { call } from "../lib/api.js";
import { agentShape, objectivesFor } from "../lib/catalogue.js";
import { membersIn, schemaNamed } from "../lib/contract.js";
import { noneIfGone } from "../lib/lists.js";
import { recall, remember } from "../lib/memory.js";
import { currentPath, href } from "../lib/router.js";
import { Draft } from "../ui/draft.js";

/**
 * What a form has to hand.
 * @typedef {{draft: Draft, dataset: Wire.Dataset, items: Wire.GroundSet, networks: Wire.Network[]}} Context
 */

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
 * A goal suits one shape of data: a scale in metres means nothing for vectors.
 * @param {Draft} draft
 * @param {Wire.Dataset} dataset
 * @param {Wire.Dataset} [before]
 */
export function fitGoal(draft, dataset, before = dataset) {
  const suits = objectivesFor(dataset).some(([type]) => type === draft.get("objective/type"));
  if (!suits || agentShape(before) !== agentShape(dataset)) {
    ["objective", "measure"].forEach((path) => draft.set(path));
  }
}

/**
 * What a job was sent with. Once that is cleared, the job itself still repeats the question.
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {Promise<import("../lib/contract.js").Json>}
 */
async function requestOf(id, signal) {
  const request = await call("GET", ["jobs", id, "request"], { signal }).catch(noneIfGone);
  return request ?? call("GET", ["jobs", id], { signal });
}

/** @param {Draft} draft */
export const saveDraft = ({ body }, form = currentPath()) => remember(`draft:${form}`, body);

/**
 * A link may start the draft as a copy of a job (`like`) or of another form's draft (`from`), and set its
 * `dataset`, `ground_set`, `sketch` and `epsilon`. It does so once: a reload must not undo what was typed since.
 * @param {string} schemaName
 * @param {import("../lib/router.js").Visit} visit
 */
export async function openDraft(schemaName, { query, signal }) {
  const form = currentPath();
  const { like, from, epsilon, for: target, ...data } = Object.fromEntries(query);
  const schema = schemaNamed(schemaName);
  const own = recall(`draft:${form}`) ?? {};
  const isOtherData = ["dataset", "ground_set"].some((name) => name in data && data[name] !== own[name]);
  const start = like
    ? await requestOf(like, signal)
    : from
      ? recall(`draft:${from}`)
      : isOtherData
        ? {}
        : own;
  const draft = new Draft(membersIn(schema, { ...start, ...data }), schema);
  if ((like || from) && "privacy" in schema.properties) {
    forgetPayment(draft);
  }
  if (epsilon) {
    draft.set("privacy", { epsilon: Number(epsilon), ...(start?.delta && { delta: start.delta }) });
  }
  signal.throwIfAborted();
  history.replaceState(null, "", href([form], { for: target }));
  return draft;
}
