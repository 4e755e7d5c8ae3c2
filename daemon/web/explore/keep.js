// Stores a plan as a job. Nothing else that Explore does is stored.

import { labelField } from "../compose/payment.js";
import { submit } from "../compose/submit.js";
import { schemaNamed } from "../lib/contract.js";
import { go } from "../lib/router.js";
import { confirmAction } from "../ui/dialog.js";
import { Draft } from "../ui/draft.js";

const WAIT_SECONDS = 30;

/**
 * @param {import("./comparison.js").Plan} plan
 * @param {boolean} thenFigure
 */
export function keepPlan({ request, answer }, thenFigure) {
  const draft = new Draft({ ...request }, schemaNamed("JobRequest"));
  const next = thenFigure
    ? "Next you say what the figure may cost."
    : "It is then listed under Jobs, with a report that you can print.";
  confirmAction({
    title: thenFigure ? "Keep this plan, to buy a figure for it" : "Keep this plan",
    content: [`Keeping a plan is free. ${next}`, labelField(draft, "It is the title of the report.")],
    verb: "Keep the plan",
    action: async () => {
      const identity = [draft.body, answer.selected];
      const { id, state } = await submit("jobs", draft.body, { wait: WAIT_SECONDS, identity });
      go(thenFigure && state === "done" ? ["jobs", id, "figure"] : ["jobs", id]);
    },
  });
}
