// What the charts have in common.

import { fill, h, svg } from "../lib/dom.js";
import { percent } from "../lib/format.js";

/**
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {"start" | "middle" | "end"} anchor
 */
export const label = (text, x, y, anchor, look = "") =>
  svg("text", { x, y, "text-anchor": anchor, class: look }, text);

/**
 * @param {number[]} shares
 * @param {number} left
 * @param {number} right
 * @param {(share: number) => number} y
 */
export const gridLines = (shares, left, right, y) =>
  shares.flatMap((share) => [
    svg("line", { class: "grid", x1: left, x2: right, y1: y(share), y2: y(share) }),
    label(percent(share), left - 8, y(share) + 4, "end"),
  ]);

/**
 * It is drawn at the width that it gets, so its text keeps its size on a phone.
 * @param {(width: number) => import("../lib/dom.js").Content} drawing
 * @param {AbortSignal} signal
 */
export function plot(drawing, signal) {
  const element = h("div", { class: "curve" });
  const redraw = () => element.clientWidth > 0 && fill(element, drawing(element.clientWidth));
  const observer = new ResizeObserver(() => requestAnimationFrame(redraw));
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
  return { element, redraw };
}
