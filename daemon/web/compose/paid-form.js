// A form that spends budget: at most once, and only after the user has seen the price.

import { itemNoun } from "../lib/catalogue.js";
import { h, moveFocus } from "../lib/dom.js";
import { amount, count, isFree } from "../lib/format.js";
import { currentPath, go } from "../lib/router.js";
import { questionFacts } from "../report/request.js";
import { confirmAction } from "../ui/dialog.js";
import { form, onEdit } from "../ui/form.js";
import { card, hint } from "../ui/page.js";
import { costOf, costPanel } from "./cost.js";
import { forgetPayment, saveDraft } from "./drafts.js";
import { askIfSentBefore, submit, unansweredWarning } from "./submit.js";

const PLAN_WAIT_SECONDS = 5;

/**
 * @param {"jobs" | "sketches" | "figures"} resource
 * @param {{element: HTMLElement, context?: Context}} fields
 * @param {string} [plan] the id of the job whose page shows the answer, if it comes at once
 */
export function paidForm(resource, { element, context }, plan) {
  const cost = costPanel(element, context);
  const path = currentPath();

  const review = async (/** @type {Context} */ { draft, dataset, items }) => {
    const body = structuredClone(draft.body);
    const send = async () => {
      const job = await submit(resource, body, { wait: plan ? PLAN_WAIT_SECONDS : 0 });
      forgetPayment(draft);
      saveDraft(draft, path);
      go(["jobs", plan && job.state === "done" ? plan : job.id]);
    };
    if (askIfSentBefore(body, send, () => whole.requestSubmit())) {
      return;
    }
    const answer = await cost.refresh();
    if (answer && isFree(answer.charge)) {
      await send();
    } else if (answer?.fits) {
      const figures = `A figure for ${count(body.selected?.length ?? 0, itemNoun(dataset))}`;
      confirmAction({
        title: `Spend from the budget of ${dataset.name}?`,
        content: [
          questionFacts({ ...body, words: answer.words }, items, [
            ["You get", { jobs: "A plan", sketches: "A sketch", figures }[resource]],
            ["Candidates", body.ground_set],
          ]),
          costOf(dataset, answer),
          hint("Once the job starts, this budget does not come back, whatever the answer."),
        ],
        verb: `Spend ${amount(answer.charge)} and run`,
        action: send,
      });
    } else {
      moveFocus(cost.element);
    }
  };
  const proceed = () => context && review(context);
  const whole = form("Continue", proceed, (button, errors) => {
    onEdit(element, () => errors.replaceChildren());
    const promise = hint("Nothing is spent until you confirm.");
    const side = card("Cost", cost.element, cost.insistence, errors, button, promise);
    return [unansweredWarning(), h("div", { class: "with-side" }, element, side)];
  });
  return whole;
}
