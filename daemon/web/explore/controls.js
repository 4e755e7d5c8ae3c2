// The controls of Explore. They edit a job as the job form does, but start with a value in every field.

import { limitFields } from "../compose/limits.js";
import { distanceFields, goalOptions, parameterFields, unitOf } from "../compose/objective.js";
import { byField, fairField, whomSection } from "../groups/whom.js";
import { givesShares } from "../lib/catalogue.js";
import { membersIn, schemaFor, schemaNamed } from "../lib/contract.js";
import { href } from "../lib/router.js";
import { mayReadPeople } from "../lib/session.js";
import { withSlider } from "../ui/fields.js";
import { redrawn } from "../ui/form.js";
import { card, folded, hint, link } from "../ui/page.js";
import { lengthsFor } from "./lengths.js";

const FIRST_RANK = 10;
const MOST_SLID_RANK = 100;

/**
 * Closeness is hard to picture, so a plan for it is measured by the share within a radius.
 * @param {Context} context
 * @param {Map<string, number>} radii the last that was set in each unit, which outlasts a change of goal
 */
function goalFields(context, radii) {
  const { draft, dataset } = context;
  const goal = draft.select("objective/type", "Goal", goalOptions(context, "radius"));
  const [travel, direction, metric] = distanceFields(context);
  const { objective } = draft.body;
  if (dataset.kind !== "points") {
    objective.cap ??= dataset.max_value;
    draft.set("measure");
    return card(goal, parameterFields(context));
  }
  const lengths = lengthsFor(context);
  const unit = `${unitOf(context)} ${objective.metric}`;
  const radius = objective.radius ?? draft.get("measure/radius") ?? radii.get(unit) ?? lengths.radius;
  Object.assign(objective, { radius, scale: objective.scale ?? lengths.scale });
  const measure = membersIn(schemaFor(schemaNamed("Objective"), { type: "radius" }), objective);
  const hasMeasure = givesShares(dataset) && objective.type === "facility";
  draft.set("measure", hasMeasure ? { ...measure, type: "radius", capacity: undefined } : undefined);
  const within = draft.number("measure/radius", `Radius${unitOf(context)}`, {
    when: hasMeasure,
    required: true,
    hint: "A person this close counts as served. It does not change the plan.",
  });
  const element = card(
    goal,
    travel,
    direction,
    parameterFields(context, lengths.stops),
    withSlider(within, lengths.stops),
    metric && folded("How distance is measured", metric),
  );
  radii.set(unit, radius);
  element.addEventListener("input", () =>
    radii.set(unit, draft.get("measure/radius") ?? objective.radius ?? radius),
  );
  return element;
}

/** @param {Context} context */
export function controls(context) {
  const { length } = context.items.elements;
  const slider = {
    rank: Math.min(FIRST_RANK, Math.ceil(length / 2)),
    stops: Array.from({ length: Math.min(length, MOST_SLID_RANK) }, (_, index) => index + 1),
  };
  const offer = (/** @type {Child} */ buttons) => folded("Add a quota, spacing or a limit on money", buttons);
  const paid = link("Run as a paid job", href(["new-job"], { from: "explore" }));
  const first = context.dataset.groups ? [] : [[undefined, "Of everyone together"]];
  const shown = { when: givesShares(context.dataset), first };
  const radii = new Map();
  return redrawn(() => [
    goalFields(context, radii),
    card(limitFields(context, offer, slider)),
    whomSection(context, () => [fairField(context), byField(context, "Show the shares", shown)]),
    !context.dataset.public && mayReadPeople() && hint(paid, ", on the real data."),
  ]);
}
