// The chart of the share served against the number of items, and the answer to "how many for 80%?".

import { itemNoun } from "../lib/catalogue.js";
import { fill, h, svg } from "../lib/dom.js";
import { count, finePercent, number, percent, roundStep } from "../lib/format.js";
import { Draft } from "../ui/draft.js";
import { WHY_OPTIMISTIC } from "../ui/mean.js";
import { badge, button, card, hint, legendKey, row } from "../ui/page.js";
import { gridLines, label, plot } from "../ui/plot.js";
import { traceGrowth } from "./growth.js";

/** @typedef {import("./growth.js").Step} Step */
/** @typedef {{steps: Step[], current?: Step, target: number, noun: string}} Chart */

const HEIGHT = 280;
const MARGIN = { top: 14, right: 18, bottom: 48, left: 48 };
const TICK_SPACING = 70;
const FIRST_TARGET = 80;

/**
 * @param {Chart} chart
 * @param {number} width
 */
function drawing({ steps, current, target, noun }, width) {
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, HEIGHT - MARGIN.bottom];
  const all = [...steps, ...(current ? [current] : [])].sort((a, b) => a.size - b.size);
  const most = Math.max(1, all[all.length - 1].size);
  const x = (/** @type {number} */ size) => left + (size / most) * (right - left);
  const y = (/** @type {number} */ share) => bottom - share * (bottom - top);
  const gap = Math.max(1, roundStep((most * TICK_SPACING) / (right - left)));
  const ticks = Array.from({ length: Math.floor(most / gap) + 1 }, (_, index) => index * gap);
  const words = (/** @type {Step} */ { size, share }) => `${count(size, noun)}: ${percent(share)}`;
  /** @type {(step: Step, r: number, look?: string) => SVGElement} */
  const dot = (step, r, look) =>
    svg("circle", { cx: x(step.size), cy: y(step.share), r, class: look }, svg("title", {}, words(step)));
  return svg(
    "svg",
    { width, height: HEIGHT, role: "img", "aria-label": steps.map(words).join("; ") },
    gridLines([0, 0.25, 0.5, 0.75, 1], left, right, y),
    ticks.map((size) => label(number(size), x(size), bottom + 20, "middle")),
    label(`Number of ${noun}s`, (left + right) / 2, bottom + 41, "middle"),
    svg("line", { class: "target", x1: left, x2: right, y1: y(target), y2: y(target) }),
    svg("polyline", {
      class: "mean",
      points: all.map((step) => `${x(step.size)},${y(step.share)}`).join(" "),
    }),
    steps.map((step) => dot(step, 3.5)),
    current && dot(current, 7, "current"),
  );
}

/**
 * @param {import("../compose/drafts.js").Context} context
 * @param {boolean} isEstimate
 * @param {(rank: number) => void} setRank
 * @param {AbortSignal} signal
 */
export function growthCard({ dataset }, isEstimate, setRank, signal) {
  const wish = new Draft({ share: FIRST_TARGET });
  const noun = itemNoun(dataset);
  const title = h("h2", {}, `How many ${noun}s are enough?`);
  const verdict = h("div", { class: "row", "aria-live": "polite" });
  /** @type {Chart | undefined} */
  let chart;
  const { element: area, redraw } = plot((width) => chart && drawing(chart, width), signal);
  const keys = [
    legendKey("mean", isEstimate ? "Estimated share" : "Share"),
    legendKey("current", "This plan"),
    legendKey("target", "Target"),
  ];
  const element = card(
    null,
    row(title, isEstimate && badge("Rough, often optimistic", "warning")),
    h(
      "div",
      { class: "row spread target-row" },
      verdict,
      wish.number("share", "Target in %", { exclusiveMinimum: 0, maximum: 100, required: true }),
    ),
    h("figure", {}, area, h("figcaption", { class: "legend" }, keys)),
    isEstimate && hint(`${WHY_OPTIMISTIC} Buy a figure for the plan that you settle on.`),
  );

  /**
   * @param {Step | undefined} current the plan on show
   * @param {number} fewest items that a plan can have
   * @param {(rank: number) => Promise<Step | undefined>} stepAt
   */
  const trace = async (current, fewest, stepAt) => {
    const target = wish.body.share / 100;
    title.textContent = `How many ${noun}s for ${wish.body.share}%?`;
    element.ariaBusy = "true";
    fill(verdict, h("p", { class: "muted" }, "Working it out…"));
    const { enough, best, isCutShort } = await traceGrowth({
      stepAt,
      fewest,
      size: current?.size ?? 0,
      target,
      onSteps(steps) {
        chart = { steps, current, target, noun };
        requestAnimationFrame(redraw);
      },
    });
    if (!best) {
      clear();
    }
    element.ariaBusy = null;
    const reach = (/** @type {Step} */ { size, share }) =>
      ` ${size === 1 ? "reaches" : "reach"} ${isEstimate ? "an estimated " : ""}${finePercent(share)}.`;
    const strong = (/** @type {string} */ text) => h("strong", { class: "figure" }, text);
    const most = best && ` ${isCutShort ? "So far" : "At best"}, ${count(best.size, noun)}${reach(best)}`;
    const unknown = isCutShort && " The daemon gives no share for further plans of this kind.";
    fill(
      verdict,
      enough
        ? h("p", {}, strong(count(enough.size, noun)), reach(enough))
        : h("p", {}, strong(isCutShort ? "Not known." : "Out of reach."), most, unknown),
      enough &&
        enough.size !== current?.size &&
        button(`Show ${count(enough.size, noun)}`, () => setRank(enough.size), "small"),
    );
  };
  const clear = () => {
    chart = undefined;
    element.ariaBusy = null;
    fill(verdict);
    redraw();
  };
  return { element, trace, clear, wish: wish.body };
}
