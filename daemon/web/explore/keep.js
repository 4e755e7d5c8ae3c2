// Stores a plan as a job. Nothing else that Explore does is stored.

import { call } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { go } from "../lib/router.js";
import { confirmAction } from "../ui/dialog.js";
import { labelField } from "../ui/fields.js";

const WAIT_SECONDS = 30;

/**
 * @param {Wire.JobRequest} request
 * @param {boolean} thenFigure
 */
export function keepPlan(request, thenFigure) {
  /** @type {import("../ui/fields.js").Values} */
  const values = {};
  const next = thenFigure
    ? "Next you say what the figure may cost."
    : "It is then listed under Jobs, with a report that you can print.";
  confirmAction({
    title: thenFigure ? "Keep this plan, to buy a figure for it" : "Keep this plan",
    content: [
      h("p", {}, `Keeping a plan is free. ${next}`),
      labelField(values, "It is the title of the report."),
    ],
    verb: "Keep the plan",
    action: async () => {
      /** @type {Wire.Job} */
      const { id, state } = await call("POST", ["jobs"], {
        body: { ...request, label: values.label || undefined },
        query: { wait: WAIT_SECONDS },
      });
      go(thenFigure && state === "done" ? ["jobs", id, "figure"] : ["jobs", id]);
    },
  });
}
