// What a rehearsal found.

import { h } from "../lib/dom.js";
import { count, epsilon, finePercent, number, percent } from "../lib/format.js";
import { recall } from "../lib/memory.js";
import { href } from "../lib/router.js";
import { curve } from "../ui/curve.js";
import { badge, card, emptyState, figureLine, hint, legendKey, link, row } from "../ui/page.js";
import { table } from "../ui/table.js";

/** @param {string} like the job's id */
const changeLink = (like) =>
  link(
    "Change the rehearsal",
    href(["rehearse"], { like, for: recall(`rehearsed for:${like}`) || null }),
    "button",
  );

/**
 * @param {string} like the job's id
 * @param {Wire.Rehearsal} rehearsal
 */
function verdict(like, rehearsal) {
  const { recommended_epsilon: recommended, target, agents } = rehearsal;
  const people = agents ? `${number(agents)} people` : "as many people as the public data has";
  const again = changeLink(like);
  if (recommended === null) {
    const text = `With ${people}, no epsilon that was tried reaches ${percent(target)} quality.`;
    return card("None was enough", h("p", {}, `${text} Try larger epsilons, or fewer items.`), row(again));
  }
  const what = rehearsal.sketch ? "sketch" : "job";
  const use = link(
    `Use ${epsilon(recommended)} in a ${what}`,
    href([`new-${what}`], {
      like,
      dataset: recall(`rehearsed for:${like}`) ?? "",
      epsilon: String(recommended),
    }),
    "button primary",
  );
  return card(
    null,
    figureLine(
      epsilon(recommended),
      ` gives at least ${percent(target)} quality on average, with ${people}.`,
    ),
    hint(
      "It is the least of those tried, and holds for your private data as far as the public data resembles it.",
    ),
    row(use, again),
  );
}

/**
 * @param {string} id of its job
 * @param {Wire.Rehearsal} rehearsal
 */
export function rehearsalResult(id, rehearsal) {
  const { points, runs, target, recommended_epsilon: recommended } = rehearsal;
  if (points.length === 0) {
    const text = "So it recommends no epsilon. The warning above says why.";
    return emptyState("This rehearsal measured nothing", text, changeLink(id));
  }
  const figures = table("Quality by epsilon", points, (point) => [
    ["Epsilon", row(number(point.epsilon), point.epsilon === recommended && badge("Recommended", "success"))],
    ["Mean quality", finePercent(point.mean), "numeric"],
    ["8 runs in 10", `${finePercent(point.low)} to ${finePercent(point.high)}`, "numeric"],
    ["Standard deviation", finePercent(point.deviation), "numeric"],
  ]);
  const drawn = points.map((point) => ({
    ...point,
    at: Math.log(point.epsilon),
    tick: number(point.epsilon),
    name: `${epsilon(point.epsilon)}: ${percent(point.mean)}`,
    flag: point.epsilon === recommended && `Recommended: ${epsilon(recommended)}`,
  }));
  const keys = [
    legendKey("mean", "Mean quality"),
    legendKey("spread", "8 runs in 10"),
    legendKey("target", `Target, ${percent(target)}`),
  ];
  const chart = curve(keys, { axis: "Epsilon (lower is more private)", points: drawn, target });
  const scale = `0% is a random choice, and 100% the greedy choice without privacy. ${count(runs, "run")} at each epsilon.`;
  return [verdict(id, rehearsal), card("Quality for each epsilon", hint(scale), chart.element, figures)];
}
