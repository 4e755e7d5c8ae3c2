// Fits a report to one sheet. A page is printed at once, before any observer hears of its new size and
// colours, so it takes its printed look on the screen just before, where it can be measured.

import { pageSignal } from "../lib/router.js";
import { block } from "../ui/page.js";

/** In CSS pixels: Letter, which is shorter than A4, less the margins of print.css and a little to spare. */
const SHEET_HEIGHT = 945;
const MAP_HEIGHT = { least: 220, good: 320, most: 480 };

export const unprinted = block("div", "stack tight unprinted");

/**
 * The map takes the room that the text leaves. If that is too little, the list is set in smaller type.
 * @param {HTMLElement} list
 * @param {{element: HTMLElement, refit: () => void} | null} map
 */
export function printOnOneSheet(list, map) {
  const signal = pageSignal();
  const root = document.documentElement;
  const room = () => SHEET_HEIGHT - (list.closest("main")?.offsetHeight ?? 0);
  const setMapHeight = (/** @type {number} */ pixels) =>
    map?.element.style.setProperty("--printed-height", `${pixels}px`);
  const before = () => {
    root.classList.add("printing");
    list.classList.remove("dense");
    setMapHeight(MAP_HEIGHT.good);
    list.classList.toggle("dense", room() < 0);
    setMapHeight(Math.max(MAP_HEIGHT.least, Math.min(MAP_HEIGHT.most, MAP_HEIGHT.good + room())));
    map?.refit();
  };
  const after = () => {
    root.classList.remove("printing");
    map?.refit();
  };
  addEventListener("beforeprint", before, { signal });
  addEventListener("afterprint", after, { signal });
}
