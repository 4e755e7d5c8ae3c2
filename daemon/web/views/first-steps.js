// Leads a new user from two files to a plan.

import { canBeSketched } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { href } from "../lib/router.js";
import { isOwner, mayReadPeople } from "../lib/session.js";
import { badge, card, link } from "../ui/page.js";

/** @typedef {{title: string, text: string, done: boolean, action?: [text: string, href: string]}} Step */

/**
 * @param {Wire.Dataset[]} datasets
 * @param {Wire.GroundSetSummary[]} groundSets
 * @param {boolean} done
 * @returns {Step}
 */
function peopleStep(datasets, groundSets, done) {
  if (!isOwner()) {
    return { title: "Get access to people's data", text: "The owner grants datasets to your token.", done };
  }
  return {
    title: "Add the people",
    text: "A private file, such as pickups with a latitude and longitude. You set its privacy budget.",
    done,
    action: datasets[0]
      ? ["Upload the file", href(["datasets", datasets[0].name, "upload"])]
      : [
          "Declare a dataset",
          href(["new-dataset"], { ground_set: groundSets.length === 1 ? groundSets[0].name : null }),
        ],
  };
}

/**
 * @param {Wire.Dataset[]} datasets
 * @returns {Step}
 */
function choosingStep(datasets) {
  const step = { title: "Choose the best few", done: false };
  if (!mayReadPeople() || (datasets.length > 0 && datasets.every((dataset) => dataset.public))) {
    return {
      ...step,
      text: "Try as many plans as you like, for free.",
      action: ["Explore", href(["explore"])],
    };
  }
  if (datasets.length > 0 && !datasets.some(canBeSketched)) {
    return {
      ...step,
      text: "Say how many, see the cost, and confirm.",
      action: ["Compose a job", href(["new-job"])],
    };
  }
  const text =
    "Pay once for a sketch, a noisy summary of the people. Then try any number of plans on it for free.";
  return { ...step, text, action: ["Make a sketch", href(["new-sketch"])] };
}

/**
 * The candidates come first, so that the people's file can be checked against them.
 * @param {Wire.Dataset[]} datasets
 * @param {Wire.GroundSetSummary[]} groundSets
 * @param {boolean} hasRows
 */
export function firstSteps(datasets, groundSets, hasRows = datasets.length > 0) {
  /** @type {Step[]} */
  const steps = [
    {
      title: "Add the candidates",
      text: "A public file of the things to choose from, such as sites. This is the ground set. Under Networks, a street map can give them too.",
      done: groundSets.length > 0,
      action: ["Add a ground set", href(["new-ground-set"])],
    },
    peopleStep(datasets, groundSets, hasRows),
    choosingStep(datasets),
  ];
  const next = steps.find((step) => !step.done);
  const entries = steps.map((step) =>
    h(
      "li",
      { "aria-current": step === next && "step" },
      h("h3", {}, step.title),
      h("p", { class: "muted" }, step.text),
      step.done && badge("Done", "success"),
      step === next && step.action && link(...step.action, "button primary"),
    ),
  );
  return card("From two files to a plan", h("ol", { class: "steps" }, entries));
}
