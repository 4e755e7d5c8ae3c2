// Names the item under the pointer or the finger. Leaflet's own tooltips would take a name for markup.

import { fill, h } from "../lib/dom.js";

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
  const tooltip = h("div", { class: "map-tooltip", hidden: true });
  map.getContainer().append(tooltip);

  /** @param {Dot | undefined} dot */
  const show = (dot) => {
    tooltip.hidden = !dot;
    map.getContainer().classList.toggle("pointing", Boolean(dot));
    if (dot) {
      const { id, label } = dot.place;
      fill(tooltip, h("strong", {}, label), label !== id && ` (${id})`);
      const { offsetWidth: width, offsetHeight: height } = tooltip;
      tooltip.style.left = `${Math.max(4, Math.min(dot.x - width / 2, map.getSize().x - width - 4))}px`;
      tooltip.style.top = `${dot.y > height + 20 ? dot.y - height - 14 : dot.y + 14}px`;
    }
  };
  /** @param {import("../vendor/leaflet.js").LeafletMouseEvent} event */
  const point = ({ containerPoint }) => show(dotAt(layers(), containerPoint));
  map.on("mousemove", point).on("click", point);
  map.on("mouseout movestart", () => show(undefined));
  return show;
}
