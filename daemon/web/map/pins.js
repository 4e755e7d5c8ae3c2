// The marked items: a pin each, moved aside if it would cover another, and a label where there is room.

import { h } from "../lib/dom.js";
import { DomUtil, point } from "../vendor/leaflet.js";

const PIN_RADIUS = 11;
const SPIRAL_PIXELS = 3;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** With more than this in view, pins shrink to dots. */
const MOST_NUMBERED = 120;

/**
 * @typedef {object} Mark
 * @property {import("./places.js").Place} place
 * @property {string} text on the pin
 * @property {string} look
 */

/** @typedef {import("../vendor/leaflet.js").Point} Spot */

/**
 * Moves each pin that would cover an earlier one to the nearest free spot on a spiral around its own.
 * @param {{own: Spot, at: Spot}[]} pins
 * @param {Spot} size of the map
 */
function spread(pins, size) {
  /** @type {Spot[]} */
  const taken = [];
  const take = (/** @type {Spot} */ spot) =>
    taken.every((other) => other.distanceTo(spot) >= 2 * PIN_RADIUS) && taken.push(spot);
  const fits = (/** @type {Spot} */ { x, y }) => Math.min(x, y, size.x - x, size.y - y) >= PIN_RADIUS;
  for (const pin of pins.filter(({ own }) => !take(own))) {
    for (let step = 1, radius = 0; radius < size.x; step += 1) {
      radius = SPIRAL_PIXELS * Math.sqrt(step);
      const spot = pin.own
        .add([radius * Math.cos(step * GOLDEN_ANGLE), radius * Math.sin(step * GOLDEN_ANGLE)])
        .round();
      if (fits(spot) && take(spot)) {
        pin.at = spot;
        break;
      }
    }
  }
}

export class Pins {
  #map;
  /** @type {{place: Mark["place"], pin: HTMLElement, label: HTMLElement, width: number}[]} */
  #pins = [];

  /** @param {import("../vendor/leaflet.js").Map} map */
  constructor(map) {
    this.#map = map;
  }

  /** @param {Mark[]} marks the first get the best room for their labels */
  set(marks) {
    const parts = marks.map(({ place, text, look }) => ({
      place,
      pin: h("span", { class: `pin ${look}` }, text),
      label: h("span", { class: `pin-label ${look}` }, place.label),
    }));
    this.#map.getPanes().markerPane.replaceChildren(...parts.flatMap(({ pin, label }) => [pin, label]));
    this.#pins = parts.map((part) => ({ ...part, width: part.label.offsetWidth }));
  }

  /**
   * @param {import("./labels.js").Room} room
   * @returns {{place: Mark["place"], own: Spot, at: Spot}[]} each pin's own spot, and where it stands
   */
  draw(room) {
    const map = this.#map;
    const size = map.getSize();
    const pins = this.#pins.map((part) => {
      const own = map.latLngToContainerPoint(part.place.position);
      return { ...part, own, at: own };
    });
    const inView = pins.filter(({ own }) => own.x >= 0 && own.y >= 0 && own.x <= size.x && own.y <= size.y);
    const crowded = inView.length > MOST_NUMBERED;
    map.getPanes().markerPane.classList.toggle("crowded", crowded);
    if (!crowded) {
      spread(inView, size);
    }
    for (const { pin, at } of pins) {
      DomUtil.setPosition(pin, map.containerPointToLayerPoint(at));
      room.reserveAround(at, PIN_RADIUS);
    }
    for (const { label, at, width } of pins) {
      const box = !crowded && room.claim(at, PIN_RADIUS + 2, width);
      label.hidden = !box;
      if (box) {
        DomUtil.setPosition(label, map.containerPointToLayerPoint(point(box.x, box.y)).round());
      }
    }
    return inView;
  }
}
