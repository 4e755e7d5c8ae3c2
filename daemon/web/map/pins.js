// The marked items: a pin each, moved aside if it would cover another, and a label where there is room.

import { h } from "../lib/dom.js";
import { DomUtil, point } from "../vendor/leaflet.js";

const PIN_RADIUS = 11;
/** Of a pin with no load, and of that with the largest. Between them the area grows with the load. */
const RADII = { least: 8, most: 16 };
const SPIRAL_PIXELS = 3;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** With more than this in view, pins shrink to dots. */
const MOST_NUMBERED = 120;

/**
 * @typedef {object} Mark
 * @property {import("./places.js").Place} place
 * @property {string} text on the pin
 * @property {string} look
 * @property {boolean} [isMinor] it is half the size, and has no text or label
 * @property {number} [weight] its load over the largest
 */

/** @typedef {import("../vendor/leaflet.js").Point} Spot */

/**
 * Moves each pin that would cover an earlier one to the nearest free spot on a spiral around its own.
 * @param {{own: Spot, at: Spot, radius: number}[]} pins
 * @param {Spot} size of the map
 */
function separate(pins, size) {
  /** @type {{spot: Spot, radius: number}[]} */
  const taken = [];
  /** @type {(spot: Spot, radius: number) => unknown} */
  const take = (spot, radius) =>
    taken.every((other) => other.spot.distanceTo(spot) >= radius + other.radius) &&
    taken.push({ spot, radius });
  const fits = (/** @type {Spot} */ { x, y }) => Math.min(x, y, size.x - x, size.y - y) >= PIN_RADIUS;
  for (const pin of pins.filter(({ own, radius }) => !take(own, radius))) {
    for (let step = 1, radius = 0; radius < size.x; step += 1) {
      radius = SPIRAL_PIXELS * Math.sqrt(step);
      const spot = pin.own
        .add([radius * Math.cos(step * GOLDEN_ANGLE), radius * Math.sin(step * GOLDEN_ANGLE)])
        .round();
      if (fits(spot) && take(spot, pin.radius)) {
        pin.at = spot;
        break;
      }
    }
  }
}

/** @param {number} [weight] */
const radiusOf = (weight) =>
  weight === undefined
    ? PIN_RADIUS
    : Math.round(Math.sqrt(RADII.least ** 2 + weight * (RADII.most ** 2 - RADII.least ** 2)));

export class Pins {
  #map;
  /** @type {{place: Mark["place"], pin: HTMLElement, label: HTMLElement, width: number, radius: number}[]} */
  #pins = [];

  /** @param {import("../vendor/leaflet.js").Map} map */
  constructor(map) {
    this.#map = map;
  }

  /** @param {Mark[]} marks the first get the best room for their labels */
  set(marks) {
    const parts = marks.map(({ place, text, look, weight, isMinor }) => ({
      place,
      radius: radiusOf(weight) / (isMinor ? 2 : 1),
      pin: h("span", { class: `pin ${look}` }, !isMinor && text),
      label: h("span", { class: `pin-label ${look}` }, !isMinor && place.label),
    }));
    parts.forEach(({ pin, radius }) => pin.style.setProperty("--radius", `${radius}px`));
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
      separate(inView, size);
    }
    for (const { pin, at, radius } of pins) {
      DomUtil.setPosition(pin, map.containerPointToLayerPoint(at));
      room.reserveAround(at, radius);
    }
    for (const { label, at, width, radius } of pins) {
      const box = !crowded && label.hasChildNodes() && room.claim(at, radius + 2, width);
      label.hidden = !box;
      if (box) {
        DomUtil.setPosition(label, map.containerPointToLayerPoint(point(box.x, box.y)).round());
      }
    }
    return inView;
  }
}
