// The controls of Explore. They edit a job as the job form does, but start with a value in every field.

import { limitFields } from "../compose/limits.js";
import { goalOptions, metricField, parameterFields, travelFields, unitOf } from "../compose/objective.js";
import { h } from "../lib/dom.js";
import { href } from "../lib/router.js";
import { mayReadPeople } from "../lib/session.js";
import { withSlider } from "../ui/fields.js";
import { redrawn } from "../ui/form.js";
import { card, folded, hint, link } from "../ui/page.js";
import { lengthsFor } from "./lengths.js";

/** @typedef {import("../compose/drafts.js").Context} Context */

const FIRST_RANK = 10;
const MOST_SLID_RANK = 100;

/**
 * Closeness is hard to picture, so a plan for it is measured by the share within a radius.
 * @param {Context} context
 * @param {boolean} measured whether plans come with a mean
 */
function goalFields(context, measured) {
  const { draft, dataset } = context;
  /** @type {number | undefined} */
  let radius;
  const { element } = redrawn((redraw) => {
    const goal = draft.select("objective/type", "Goal", goalOptions(context, redraw, "radius"));
    const { objective } = draft.body;
    const travel = travelFields(context, (isNewUnit) => {
      radius = isNewUnit ? undefined : radius;
      redraw();
    });
    const metric = metricField(context, () => {
      radius = objective.radius = objective.scale = draft.body.measure = undefined;
      redraw();
    });
    if (dataset.kind !== "points") {
      objective.cap ??= dataset.max_value;
      draft.set("measure");
      return [goal, ...parameterFields(context)];
    }
    const lengths = lengthsFor(context);
    const isCloseness = objective.type === "facility";
    objective.scale ??= lengths.scale;
    objective.radius ??= radius ?? draft.get("measure/radius") ?? lengths.radius;
    draft.set(
      "measure",
      measured && isCloseness
        ? {
            type: "radius",
            radius: objective.radius,
            metric: objective.metric,
            network: objective.network,
            direction: objective.direction,
          }
        : undefined,
    );
    const within = draft.number("measure/radius", `Radius${unitOf(context)}`, {
      when: draft.body.measure,
      required: true,
      hint: "A person this close counts as served. It does not change the plan.",
    });
    const parameters = parameterFields(context, lengths.stops);
    return [
      goal,
      ...travel,
      ...parameters,
      withSlider(within, lengths.stops),
      metric && folded("How distance is measured", metric),
    ];
  });
  element.addEventListener(
    "input",
    () => (radius = draft.get("measure/radius") ?? draft.get("objective/radius")),
  );
  return element;
}

/**
 * @param {Context} context
 * @param {boolean} measured
 */
export function controls(context, measured) {
  const { length } = context.items.elements;
  const limits = limitFields(
    context,
    (buttons) => folded("Add a quota, spacing or a limit on money", buttons),
    {
      rank: Math.min(FIRST_RANK, Math.ceil(length / 2)),
      stops: Array.from({ length: Math.min(length, MOST_SLID_RANK) }, (_, index) => index + 1),
    },
  );
  const cards = [card(null, goalFields(context, measured)), card(null, limits.element)];
  const paid = link("Run as a paid job", href(["new-job"], { from: "explore" }));
  const onward = !context.dataset.public && mayReadPeople() && hint(paid, ", on the real data.");
  return { ...limits, element: h("div", { class: "stack controls" }, cards, onward) };
}
