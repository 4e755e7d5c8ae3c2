// A form that spends budget: at most once, and only after the user has seen the price.

import { ApiError, call } from "../lib/api.js";
import { h, moveFocus } from "../lib/dom.js";
import { amount, isFree } from "../lib/format.js";
import { forget, recall, remember } from "../lib/memory.js";
import { go, href } from "../lib/router.js";
import { confirmAction } from "../ui/dialog.js";
import { form, onEdit } from "../ui/form.js";
import { notice } from "../ui/notice.js";
import { card, facts, hint, link } from "../ui/page.js";
import { costOf, costPanel, emptinessWarning, estimate } from "./cost.js";
import { forgetPayment } from "./draft.js";

/** @typedef {import("./draft.js").Context} Context */

/**
 * @template {Wire.SketchRequest} Request
 * @typedef {object} Purchase
 * @property {"jobs" | "sketches" | "figures"} resource
 * @property {(context: Context) => Request} requestOf
 * @property {(request: Request, dataset: Wire.Dataset) => Parameters<typeof facts>[0]} describe
 * @property {string} [plan] the id of the job whose page shows the answer, if it comes at once
 */

const PLAN_WAIT_SECONDS = 5;

/** crypto.randomUUID() is missing from a page that is served without TLS. */
function randomKey() {
  return [...crypto.getRandomValues(new Uint32Array(4))].map((word) => word.toString(16)).join("-");
}

/**
 * The idempotency key is remembered until the daemon's answer is known, so a retry of the same request
 * gets the first job back, even after a reload.
 * @param {{resource: string, plan?: string}} purchase
 * @param {object} request
 */
async function submit({ resource, plan }, request) {
  const body = JSON.stringify(request);
  const earlier = recall("unanswered");
  const isRetry = earlier?.body === body;
  const key = isRetry ? earlier.key : randomKey();
  remember("unanswered", { body, key });
  try {
    /** @type {Wire.Job} */
    const job = await call("POST", [resource], {
      body: request,
      query: { wait: plan && PLAN_WAIT_SECONDS },
      headers: { "Idempotency-Key": key },
    });
    forget("unanswered");
    go(["jobs", plan && job.state === "done" ? plan : job.id]);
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

function unansweredWarning() {
  const text = "The daemon's answer to your last job never came. See ";
  return (
    recall("unanswered") && notice("warning", text, link("Jobs", href(["jobs"])), " for whether it ran.")
  );
}

/**
 * @template {Wire.SketchRequest} Request
 * @param {Purchase<Request>} purchase
 * @param {{element: HTMLElement, current: () => Context | undefined}} fields
 * @param {AbortSignal} signal
 */
export function paidForm(purchase, { element, current }, signal) {
  const cost = costPanel(element, current, purchase.requestOf, signal);
  onEdit(element, cost.update);

  const review = async () => {
    const context = current();
    if (!context) {
      return;
    }
    const { draft, dataset } = context;
    const request = purchase.requestOf(context);
    const answer = await estimate(request, signal);
    const send = async () => {
      await submit(purchase, request);
      forgetPayment(draft);
      if (!purchase.plan) {
        remember("draft", draft);
      }
    };
    cost.drawEstimate(context, answer);
    if (isFree(answer.charge)) {
      await send();
    } else if (answer.fits) {
      confirmAction({
        title: `Spend from the budget of ${dataset.name}?`,
        content: [
          facts([
            ["Candidates", request.ground_set],
            ...purchase.describe(request, dataset),
            ["Periods", request.periods?.join(", ")],
          ]),
          ...costOf(dataset, answer),
          emptinessWarning(dataset),
          hint("Once the job starts, this budget does not come back, whatever the answer."),
        ],
        verb: `Spend ${amount(answer.charge)} and run`,
        action: send,
      });
    } else {
      moveFocus(cost.element);
    }
  };
  return form("Continue", review, (button, errors) => {
    onEdit(element, () => errors.replaceChildren());
    const side = card("Cost", cost.element, errors, button, hint("Nothing is spent until you confirm."));
    return [unansweredWarning(), h("div", { class: "with-side" }, element, side)];
  });
}
