// A line of shares, against epsilon or against the number of items, with the share that is wanted.

import { fill, h, svg } from "../lib/dom.js";
import { multiples, percent, roundStep } from "../lib/format.js";
import { pageSignal } from "../lib/router.js";

/**
 * @typedef {object} Point
 * @property {number} at its place along the axis, in any unit
 * @property {string} tick
 * @property {string} name
 * @property {number} mean
 * @property {number} [low]
 * @property {number} [high]
 * @property {string | false} [flag] words that single it out
 */

/** @typedef {{axis: string, points: Point[], target: number}} Chart its points are in rising order */

const MARGIN = { top: 30, right: 18, bottom: 50, left: 50 };
const HEIGHT = 300;
const INSET = 14;
const LETTER_WIDTH = 7.5;

/** @type {(text: string, x: number, y: number, anchor?: string, look?: string) => SVGElement} */
const label = (text, x, y, anchor = "middle", look) =>
  svg("text", { x, y, "text-anchor": anchor, class: look }, text);

/**
 * @param {Chart} chart
 * @param {number} width
 */
function drawing({ axis, points, target }, width) {
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, HEIGHT - MARGIN.bottom];
  const [first, last] = [points[0].at, points[points.length - 1].at];
  const shares = [0, 1, target, ...points.flatMap(({ mean, low = mean, high = mean }) => [low, mean, high])];
  const [least, most] = [Math.min(...shares), Math.max(...shares)];
  const x = (/** @type {Point} */ { at }) =>
    left + INSET + (last > first ? (at - first) / (last - first) : 0.5) * (right - left - 2 * INSET);
  const y = (/** @type {number} */ share) => bottom - ((share - least) / (most - least)) * (bottom - top);
  /** @type {(look: string, share: number) => SVGElement} */
  const level = (look, share) =>
    svg("line", { class: look, x1: left, x2: right, y1: y(share), y2: y(share) });
  const path = (/** @type {"low" | "mean" | "high"} */ key) =>
    points.map((point) => `${x(point)},${y(point[key] ?? point.mean)}`);

  let taken = -Infinity;
  const marks = points.map((point) => {
    const [at, half] = [x(point), (point.tick.length * LETTER_WIDTH) / 2];
    const hasRoom = at - half >= taken + LETTER_WIDTH;
    taken = hasRoom ? at + half : taken;
    const anchor = at < left + 70 ? "start" : at > right - 70 ? "end" : "middle";
    return [
      hasRoom && label(point.tick, at, bottom + 20),
      point.flag && svg("line", { class: "flag", x1: at, x2: at, y1: top - 8, y2: bottom }),
      point.flag && label(point.flag, at, top - 15, anchor, "strong"),
      svg("circle", { cx: at, cy: y(point.mean), r: 4.5 }, svg("title", {}, point.name)),
    ];
  });
  return svg(
    "svg",
    { width, height: HEIGHT, role: "img", "aria-label": points.map(({ name }) => name).join("; ") },
    multiples(least, most, roundStep((most - least) / 8)).map((share) => [
      level("grid", share),
      label(percent(share), left - 8, y(share) + 4, "end"),
    ]),
    label(axis, (left + right) / 2, bottom + 43),
    svg("polygon", { class: "spread", points: [...path("high"), ...path("low").reverse()].join(" ") }),
    level("target", target),
    svg("polyline", { class: "mean", points: path("mean").join(" ") }),
    marks,
  );
}

/**
 * It is drawn at the width that it gets, so its text keeps its size on a phone.
 * @param {HTMLElement[]} keys of its legend
 * @param {Chart} [chart]
 */
export function curve(keys, chart) {
  const area = h("div", { class: "curve" });
  /** @param {Chart | undefined} next */
  const show = (next) => {
    chart = next;
    fill(area, chart && area.clientWidth > 0 && drawing(chart, area.clientWidth));
  };
  const observer = new ResizeObserver(() => requestAnimationFrame(() => show(chart)));
  observer.observe(area);
  pageSignal().addEventListener("abort", () => observer.disconnect());
  return { element: h("figure", {}, area, h("figcaption", { class: "legend row hint" }, keys)), show };
}
