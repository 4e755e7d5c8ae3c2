// What a job would cost, from the daemon's estimate. No figure here is worked out in the browser.

import { call } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { amount, count, isFree, rounded } from "../lib/format.js";
import { recall } from "../lib/memory.js";
import { href } from "../lib/router.js";
import { session } from "../lib/session.js";
import { budgetBar, budgetSummary } from "../ui/budget.js";
import { mistakesIn } from "../ui/form.js";
import { errorNotice, notice, sentence, warnings } from "../ui/notice.js";
import { hint, legendKey, link } from "../ui/page.js";

const TYPING_PAUSE_MS = 300;

/**
 * @param {Wire.SketchRequest} body of a job, a sketch or a figure
 * @param {AbortSignal} signal
 * @returns {Promise<Wire.Estimate>}
 */
export const estimate = (body, signal) => call("POST", ["estimates"], { body, signal });

/**
 * @param {import("../lib/dom.js").Content} term
 * @param {Wire.Amount} value
 */
const line = (term, value) => h("div", {}, h("dt", {}, term), h("dd", {}, amount(value)));

/**
 * @param {Wire.Dataset} dataset
 * @param {Wire.Estimate} answer
 */
function chargeLines(dataset, { charge, fits, remaining, remaining_after: after, detail = "" }) {
  if (dataset.public || isFree(charge) || !remaining || !after) {
    return [h("p", {}, h("strong", { class: "figure" }, "Free"), " No budget is spent.")];
  }
  if (!fits) {
    const refusal = notice(
      "warning",
      h("strong", {}, "It does not fit the budget"),
      h("p", {}, sentence(detail)),
    );
    refusal.classList.add("unaffordable");
    return [refusal];
  }
  const { share } = session().me;
  const lines = [
    line(share ? "Left for your token" : "Left now", remaining),
    line(legendKey("charge", "This job"), charge),
    line(legendKey("left", "Left afterwards"), after),
  ];
  return [
    budgetBar(Math.min(dataset.budget.epsilon, share?.epsilon ?? Infinity), after.epsilon, charge.epsilon),
    h("dl", { class: "sum" }, lines),
    dataset.periods && hint("Each period that is read pays this. The one with the least left is shown."),
    after.epsilon === 0 && notice("warning", "This job takes all that is left."),
  ];
}

/**
 * @param {Wire.Dataset} dataset
 * @param {Wire.Estimate} answer
 */
export function costOf(dataset, answer) {
  const { hold_seconds: hold } = answer;
  return [
    ...chargeLines(dataset, answer),
    ...warnings(answer.warnings),
    hold ? hint(`The answer is held for at least ${rounded(hold)} s, to hide its running time.`) : null,
  ];
}

/**
 * The daemon never tells whether a private dataset is empty, and charges all the same.
 * @param {Wire.Dataset} dataset
 */
export function emptinessWarning({ name }) {
  const upload = link("Upload a file first", href(["datasets", name, "upload"]));
  const text = `You have uploaded nothing to ${name} from here. If it is empty, you pay for noise alone. `;
  return recall("unfilled")?.includes(name) && notice("warning", text, upload, ".");
}

/**
 * Follows a form as it is filled in.
 * @param {HTMLElement} fields
 * @param {() => import("./draft.js").Context | undefined} current undefined until the data is chosen
 * @param {(context: import("./draft.js").Context) => Wire.SketchRequest} requestOf
 * @param {AbortSignal} signal
 */
export function costPanel(fields, current, requestOf, signal) {
  const element = h("div", { class: "stack", "aria-live": "polite" });
  let timer = 0;
  let latest = "";

  /** @param {import("../lib/dom.js").Child} content */
  const draw = (content) => {
    element.ariaBusy = null;
    const dataset = current()?.dataset;
    fill(element, content, dataset && emptinessWarning(dataset));
  };

  /**
   * @param {import("./draft.js").Context} context
   * @param {Wire.Estimate} answer
   */
  const drawEstimate = (context, answer) =>
    draw([
      ...costOf(context.dataset, answer),
      answer.fits &&
        "matroid" in requestOf(context) &&
        hint(`It chooses up to ${count(answer.rank, "item")}.`),
    ]);

  /**
   * @param {import("./draft.js").Context} context
   * @param {string} state
   */
  const ask = async (context, state) => {
    try {
      const answer = await estimate(requestOf(context), signal);
      if (state === latest) {
        drawEstimate(context, answer);
      }
    } catch (error) {
      if (state === latest) {
        draw(errorNotice(error));
      }
    }
  };

  const update = () => {
    const context = current();
    const names = mistakesIn(fields).join("; ");
    const state =
      names || !context ? `${context?.dataset.name} ${names}` : JSON.stringify(requestOf(context));
    if (state === latest) {
      return;
    }
    latest = state;
    clearTimeout(timer);
    if (names || !context) {
      draw([
        context && !context.dataset.public && budgetSummary(context.dataset),
        names && hint(`To see the cost, fill in or correct: ${names}.`),
      ]);
    } else {
      element.ariaBusy = "true";
      timer = setTimeout(ask, TYPING_PAUSE_MS, context, state);
    }
  };
  update();
  return { element, update, drawEstimate };
}
