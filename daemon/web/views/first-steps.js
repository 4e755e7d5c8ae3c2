// Leads a new user from two files to a plan.

import { canBeSketched } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { stored } from "../lib/lists.js";
import { href } from "../lib/router.js";
import { isOwner, mayReadPeople } from "../lib/session.js";
import { badge, card, link, muted } from "../ui/page.js";

/** @typedef {[text: string, action?: string, place?: string]} Step */

/** @returns {Step} */
function peopleStep() {
  const { datasets, groundSets } = stored;
  if (!isOwner()) {
    return ["The owner grants datasets to your token."];
  }
  const text = "A private file, such as pickups with a latitude and longitude. You set its privacy budget.";
  const only = groundSets.length === 1 ? groundSets[0].name : null;
  return datasets[0]
    ? [text, "Upload the file", href(["datasets", datasets[0].name, "upload"])]
    : [text, "Declare a dataset", href(["new-dataset"], { ground_set: only })];
}

/** @returns {Step} */
function choosingStep() {
  const { datasets } = stored;
  if (!mayReadPeople() || (datasets.length > 0 && datasets.every((dataset) => dataset.public))) {
    return ["Try as many plans as you like, for free.", "Explore", href(["explore"])];
  }
  if (datasets.length > 0 && !datasets.some(canBeSketched)) {
    return ["Say how many, see the cost, and confirm.", "Compose a job", href(["new-job"])];
  }
  const text =
    "Pay once for a sketch, a noisy summary of the people. Then try any number of plans on it for free.";
  return [text, "Make a sketch", href(["new-sketch"])];
}

/** Whether there is too little for any question to be asked. */
export const lacksData = () => stored.datasets.length === 0 || stored.groundSets.length === 0;

/** The candidates come first, so that the people's file can be checked against them. */
export function firstSteps(lacksRows = false) {
  const candidates =
    "A public file of the things to choose from, such as sites. This is the ground set. Under Networks, a street map can give them too.";
  /** @type {[title: string, isDone: boolean, ...step: Step][]} */
  const steps = [
    [
      "Add the candidates",
      stored.groundSets.length > 0,
      candidates,
      "Add a ground set",
      href(["new-ground-set"]),
    ],
    [
      isOwner() ? "Add the people" : "Get access to people's data",
      stored.datasets.length > 0 && !lacksRows,
      ...peopleStep(),
    ],
    ["Choose the best few", false, ...choosingStep()],
  ];
  const next = steps.findIndex(([, isDone]) => !isDone);
  const entries = steps.map(([title, isDone, text, action = "", place], at) =>
    h(
      "li",
      { "aria-current": at === next && "step" },
      h("h3", {}, title),
      muted(text),
      isDone && badge("Done", "success"),
      at === next && place && link(action, place, "button primary"),
    ),
  );
  return card("From two files to a plan", h("ol", { class: "steps columns" }, entries));
}
