// Names the item under the pointer or the finger. Leaflet would take a string for markup, so it gets an element.

import { h } from "../lib/dom.js";
import * as leaflet from "../vendor/leaflet.js";

/** @typedef {import("./backdrop.js").Dot} Dot */

const NEAR_PIXELS = 14;

/**
 * @param {Dot[]} dots
 * @param {{x: number, y: number}} pointer
 */
function nearestOf(dots, pointer) {
  let best;
  let least = NEAR_PIXELS ** 2;
  for (const dot of dots) {
    const square = (dot.x - pointer.x) ** 2 + (dot.y - pointer.y) ** 2;
    if (square < least) {
      [best, least] = [dot, square];
    }
  }
  return best;
}

/**
 * @param {Dot[][]} layers topmost first
 * @param {{x: number, y: number}} pointer
 */
export const dotAt = (layers, pointer) => layers.map((dots) => nearestOf(dots, pointer)).find(Boolean);

/**
 * @param {import("../vendor/leaflet.js").Map} map
 * @param {() => Dot[][]} layers the dots in view, topmost first
 * @returns {(dot: Dot | undefined) => void} shows it on a dot
 */
export function addTooltip(map, layers) {
  const tooltip = leaflet.tooltip({ className: "map-tooltip", offset: [NEAR_PIXELS, 0] });
  /** @param {Dot | undefined} dot */
  const show = (dot) => {
    map.closeTooltip(tooltip);
    if (dot) {
      const { id, label } = dot.place;
      const name = h("span", {}, h("strong", {}, label), label !== id && ` (${id})`);
      map.openTooltip(tooltip.setLatLng(map.containerPointToLatLng([dot.x, dot.y])).setContent(name));
    }
  };
  /** @param {import("../vendor/leaflet.js").LeafletMouseEvent} event */
  const point = ({ containerPoint }) => show(dotAt(layers(), containerPoint));
  map.on("mousemove", point).on("click", point);
  map.on("mouseout movestart", () => show(undefined));
  return show;
}
