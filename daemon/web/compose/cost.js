// What a job would cost, from the daemon's estimate. No figure here is worked out in the browser.

import { ApiError, call } from "../lib/api.js";
import { itemNoun } from "../lib/catalogue.js";
import { fill, h } from "../lib/dom.js";
import { amount, count, isFree, rounded } from "../lib/format.js";
import { pageSignal } from "../lib/router.js";
import { session } from "../lib/session.js";
import { budgetBar, budgetSummary } from "../ui/budget.js";
import { Draft } from "../ui/draft.js";
import { announceEdit, followForm, pause } from "../ui/form.js";
import { alarm, errorNotice, notice, warnings, worded } from "../ui/notice.js";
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
    const refusal = alarm("warning", "It does not fit the budget", worded(detail, template));
    refusal.classList.add("unaffordable");
    return [refusal];
  }
  const { share } = session().me;
  /** @type {Pairs} */
  const lines = [
    [share ? "Left for your token" : "Left now", amount(remaining)],
    [legendKey("charge", "This job"), amount(charge)],
    [legendKey("left", "Left afterwards"), amount(after)],
  ];
  return [
    budgetBar(Math.min(dataset.budget.epsilon, share?.epsilon ?? Infinity), after.epsilon, charge.epsilon),
    facts(lines, "amounts sum"),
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
 * @param {Context | undefined} context undefined until the data is chosen
 */
export function costPanel(fields, context) {
  const { draft = new Draft(), dataset } = context ?? {};
  const element = h("div", { class: "stack", "aria-live": "polite" });
  const insistence = h("div", { change: () => announceEdit(fields) });
  let wanted = pageSignal();

  /** @type {(content: Child, mayInsist?: boolean) => void} */
  const draw = (content, mayInsist) => {
    element.ariaBusy = null;
    fill(element, content);
    if (!draft.body.insist || !insistence.hasChildNodes()) {
      fill(insistence, (mayInsist || draft.body.insist) && draft.tick("insist", "Spend anyway"));
    }
  };

  /** Undefined if the daemon refuses, or the form has changed since. */
  const refresh = async (delay = 0) => {
    const signal = wanted;
    element.ariaBusy = "true";
    try {
      await pause(delay, signal);
      /** @type {Wire.Estimate} */
      const answer = await call("POST", ["estimates"], { body: draft.body, signal });
      const size = answer.fits && draft.body.matroid && count(answer.rank, itemNoun(dataset));
      draw([dataset && costOf(dataset, answer), size && hint(`It chooses up to ${size}.`)]);
      return answer;
    } catch (error) {
      if (!signal.aborted) {
        draw(errorNotice(error), error instanceof ApiError && error.problem.code === "buys_nothing");
      }
      return undefined;
    }
  };

  /** @type {(mistakes: string, signal: AbortSignal) => unknown} */
  const update = (mistakes, signal) => {
    wanted = signal;
    const budget = dataset && !dataset.public && budgetSummary(dataset);
    return mistakes
      ? draw([budget, hint(`To see the cost, fill in or correct: ${mistakes}.`)])
      : refresh(TYPING_PAUSE_MS);
  };
  followForm(fields, () => draft.body, update);
  return { element, insistence, refresh };
}
