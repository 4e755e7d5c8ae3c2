// The rehearsal's curve: quality against epsilon, on a logarithmic axis.

import { h, svg } from "../lib/dom.js";
import { epsilon, number, percent, roundStep } from "../lib/format.js";
import { legendKey } from "./page.js";
import { gridLines, label, plot } from "./plot.js";

const MARGIN = { top: 30, right: 18, bottom: 50, left: 50 };
const INSET = 14;
const LETTER_WIDTH = 7.5;

/** @typedef {ReturnType<typeof frameFor>} Frame its `levels` are the qualities that get a grid line */

/**
 * @param {Wire.Rehearsal} rehearsal
 * @param {number} width
 * @param {number} height
 */
function frameFor({ points, target }, width, height) {
  const logs = points.map((point) => Math.log(point.epsilon));
  const [first, last] = [Math.min(...logs), Math.max(...logs)];
  const qualities = [0, 1, target, ...points.flatMap((point) => [point.low, point.mean, point.high])];
  const [least, most] = [Math.min(...qualities), Math.max(...qualities)];
  const step = roundStep((most - least) / 8);
  const lowest = Math.ceil(least / step);
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  const along = (/** @type {number} */ value) =>
    last > first ? (Math.log(value) - first) / (last - first) : 0.5;
  return {
    left,
    right,
    top,
    bottom,
    x: (/** @type {number} */ value) => left + INSET + along(value) * (right - left - 2 * INSET),
    y: (/** @type {number} */ quality) => bottom - ((quality - least) / (most - least)) * (bottom - top),
    levels: Array.from(
      { length: Math.floor(most / step + 1e-9) - lowest + 1 },
      (_, i) => (lowest + i) * step,
    ),
  };
}

/**
 * @param {Wire.Rehearsal} rehearsal
 * @param {Frame} frame
 */
function axes({ points }, { left, right, bottom, x, y, levels }) {
  let taken = -Infinity;
  const ticks = points.flatMap((point) => {
    const text = number(point.epsilon);
    const half = (text.length * LETTER_WIDTH) / 2;
    if (x(point.epsilon) - half < taken + LETTER_WIDTH) {
      return [];
    }
    taken = x(point.epsilon) + half;
    return label(text, x(point.epsilon), bottom + 20, "middle");
  });
  return [
    ...gridLines(levels, left, right, y),
    ...ticks,
    label("Epsilon (lower is more private)", (left + right) / 2, bottom + 43, "middle"),
  ];
}

/**
 * @param {Wire.Rehearsal} rehearsal
 * @param {Frame} frame
 */
function marks({ target, recommended_epsilon: recommended }, { left, right, top, bottom, x, y }) {
  const goal = svg("line", { class: "target", x1: left, x2: right, y1: y(target), y2: y(target) });
  if (recommended === null) {
    return [goal];
  }
  const at = x(recommended);
  const anchor = at < left + 70 ? "start" : at > right - 70 ? "end" : "middle";
  return [
    goal,
    svg("line", { class: "recommended", x1: at, x2: at, y1: top - 8, y2: bottom }),
    label(`Recommended: ${epsilon(recommended)}`, at, top - 15, anchor, "strong"),
  ];
}

/**
 * @param {Wire.Rehearsal} rehearsal
 * @param {number} width
 */
function drawing(rehearsal, width) {
  const height = Math.min(380, Math.max(280, width / 2));
  const frame = frameFor(rehearsal, width, height);
  const { points } = rehearsal;
  const path = (/** @type {"low" | "mean" | "high"} */ key) =>
    points.map((point) => `${frame.x(point.epsilon)},${frame.y(point[key])}`);
  const dots = points.map((point) => {
    const title = svg("title", {}, `${epsilon(point.epsilon)}: ${percent(point.mean)}`);
    return svg("circle", { cx: frame.x(point.epsilon), cy: frame.y(point.mean), r: 4.5 }, title);
  });
  return svg(
    "svg",
    {
      width,
      height,
      role: "img",
      "aria-label": "Quality against epsilon. The table below has the same figures.",
    },
    axes(rehearsal, frame),
    svg("polygon", { class: "spread", points: [...path("high"), ...path("low").reverse()].join(" ") }),
    marks(rehearsal, frame),
    svg("polyline", { class: "mean", points: path("mean").join(" ") }),
    dots,
  );
}

/**
 * @param {Wire.Rehearsal} rehearsal
 * @param {AbortSignal} signal
 */
export function curve(rehearsal, signal) {
  const { element } = plot((width) => drawing(rehearsal, width), signal);
  const keys = [
    legendKey("mean", "Mean quality"),
    legendKey("spread", "8 runs in 10"),
    legendKey("target", `Target, ${percent(rehearsal.target)}`),
  ];
  return h("figure", {}, element, h("figcaption", { class: "legend" }, keys));
}
