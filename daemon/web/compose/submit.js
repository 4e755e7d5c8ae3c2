// Sends a job so that it is paid for at most once, and only after the user has seen the price.

import { ApiError, call } from "../lib/api.js";
import { describeMatroid, describeObjective } from "../lib/describe.js";
import { amount, count } from "../lib/format.js";
import { forget, recall, remember } from "../lib/memory.js";
import { go } from "../lib/router.js";
import { confirmAction } from "../ui/dialog.js";
import { facts, hint } from "../ui/page.js";
import { costOf, emptinessWarning } from "./cost.js";

/** crypto.randomUUID() is missing from a page that is served without TLS. */
function randomKey() {
  return [...crypto.getRandomValues(new Uint32Array(4))].map((word) => word.toString(16)).join("-");
}

/**
 * The idempotency key is remembered until the daemon's answer is known, so a retry of the same request
 * gets the first job back, even after a reload.
 * @param {"jobs" | "rehearsals"} resource
 * @param {object} request
 */
export async function submit(resource, request) {
  const body = JSON.stringify(request);
  const earlier = recall("unanswered");
  const isRetry = earlier?.body === body;
  const key = isRetry ? earlier.key : randomKey();
  remember("unanswered", { body, key });
  try {
    /** @type {Wire.Job} */
    const job = await call("POST", [resource], { body: request, headers: { "Idempotency-Key": key } });
    forget("unanswered");
    go(["jobs", job.id]);
  } catch (error) {
    if (error instanceof ApiError && !error.refused) {
      const advice = "Sending the same job again from here is safe: it is never charged twice.";
      throw new ApiError({ ...error.problem, detail: `${error.problem.detail} ${advice}` });
    }
    if (!isRetry) {
      forget("unanswered");
    }
    throw error;
  }
}

/**
 * @param {import("./draft.js").Context} context
 * @param {Wire.JobRequest} request
 * @param {Wire.Estimate} estimate
 */
export function confirmSpending({ draft, dataset }, request, estimate) {
  const summary = facts([
    ["Candidates", request.ground_set],
    ["Goal", describeObjective(request.objective, dataset)],
    ["Limits", describeMatroid(request.matroid)],
    ["Already chosen", request.include && count(request.include.length, "item")],
    ["Excluded", request.exclude && count(request.exclude.length, "item")],
    ["Algorithm", request.algorithm !== "auto" && request.algorithm],
  ]);
  confirmAction({
    title: `Spend from the budget of ${dataset.name}?`,
    content: [
      summary,
      ...costOf(dataset, estimate),
      emptinessWarning(dataset),
      hint("Once the job starts, this budget does not come back, whatever the answer."),
    ],
    verb: `Spend ${amount(estimate.charge)} and run`,
    action: async () => {
      await submit("jobs", request);
      // Every amount that is spent was typed for that job.
      remember("draft", { ...draft, values: { ...draft.values, epsilon: "" } });
    },
  });
}
