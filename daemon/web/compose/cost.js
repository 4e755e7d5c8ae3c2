// What a job would cost, from the daemon's estimate. No figure here is worked out in the browser.

import { ApiError, call } from "../lib/api.js";
import { itemNoun } from "../lib/catalogue.js";
import { fill, h } from "../lib/dom.js";
import { amount, count, isFree, rounded } from "../lib/format.js";
import { session } from "../lib/session.js";
import { budgetBar, budgetSummary } from "../ui/budget.js";
import { mistakesIn } from "../ui/form.js";
import { errorNotice, notice, warnings, worded } from "../ui/notice.js";
import { facts, figureLine, hint, legendKey } from "../ui/page.js";

const TYPING_PAUSE_MS = 300;

/**
 * @param {Wire.Dataset} dataset
 * @param {Wire.Estimate} answer
 */
function chargeLines(dataset, { charge, fits, remaining, remaining_after: after, detail, template }) {
  if (dataset.public || isFree(charge) || !remaining || !after) {
    return [figureLine("Free", " No budget is spent.")];
  }
  if (!fits) {
    const refusal = notice(
      "warning",
      h("strong", {}, "It does not fit the budget"),
      h("p", {}, worded(detail, template)),
    );
    refusal.classList.add("unaffordable");
    return [refusal];
  }
  const { share } = session().me;
  /** @type {import("../ui/page.js").Pairs} */
  const lines = [
    [share ? "Left for your token" : "Left now", amount(remaining)],
    [legendKey("charge", "This job"), amount(charge)],
    [legendKey("left", "Left afterwards"), amount(after)],
  ];
  return [
    budgetBar(Math.min(dataset.budget.epsilon, share?.epsilon ?? Infinity), after.epsilon, charge.epsilon),
    facts(lines, "sum"),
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
    ...warnings(answer),
    hold ? hint(`The answer is held for at least ${rounded(hold)} s, to hide its running time.`) : null,
  ];
}

/**
 * Follows a form as it is filled in.
 * @param {HTMLElement} fields
 * @param {import("../ui/draft.js").Draft} draft
 * @param {() => import("./drafts.js").Context | undefined} current undefined until the data is chosen
 * @param {AbortSignal} signal
 */
export function costPanel(fields, draft, current, signal) {
  const element = h("div", { class: "stack", "aria-live": "polite" });
  const insistence = h("div");
  let timer = 0;
  let latest = "";

  /** @type {(content: import("../lib/dom.js").Child, mayInsist?: boolean) => void} */
  const draw = (content, mayInsist) => {
    element.ariaBusy = null;
    fill(element, content);
    if (!draft.body.insist || !insistence.hasChildNodes()) {
      fill(insistence, (mayInsist || draft.body.insist) && draft.tick("insist", "Spend anyway"));
    }
  };

  /** Undefined if the daemon refuses, or the form has changed since. */
  const refresh = async () => {
    const [state, context] = [latest, current()];
    clearTimeout(timer);
    try {
      /** @type {Wire.Estimate} */
      const answer = await call("POST", ["estimates"], { body: draft.body, signal });
      if (context && state === latest) {
        const size = answer.fits && draft.body.matroid && count(answer.rank, itemNoun(context.dataset));
        draw([...costOf(context.dataset, answer), size && hint(`It chooses up to ${size}.`)]);
        return answer;
      }
    } catch (error) {
      if (state === latest) {
        draw(errorNotice(error), error instanceof ApiError && error.problem.code === "buys_nothing");
      }
    }
    return undefined;
  };

  const update = () => {
    const dataset = current()?.dataset;
    const names = mistakesIn(fields).join("; ");
    const state = names || !dataset ? `${dataset?.name} ${names}` : JSON.stringify(draft.body);
    if (state === latest) {
      return;
    }
    latest = state;
    clearTimeout(timer);
    if (names || !dataset) {
      draw([
        dataset && !dataset.public && budgetSummary(dataset),
        names && hint(`To see the cost, fill in or correct: ${names}.`),
      ]);
    } else {
      element.ariaBusy = "true";
      timer = setTimeout(refresh, TYPING_PAUSE_MS);
    }
  };
  update();
  return { element, insistence, update, refresh };
}
