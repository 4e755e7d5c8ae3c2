// The marked items: a pin each, and a label where there is room.

import { h } from "../lib/dom.js";
import { DomUtil, point } from "../vendor/leaflet.js";

const PIN_RADIUS = 11;

/** With more than this in view, pins shrink to dots. */
const MOST_NUMBERED = 120;

/**
 * @typedef {object} Mark
 * @property {import("./places.js").Place} place
 * @property {string} text on the pin
 * @property {string} look
 */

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

  /** @param {import("./labels.js").Room} room */
  draw(room) {
    const map = this.#map;
    const pins = this.#pins.map((part) => ({ ...part, at: map.latLngToContainerPoint(part.place.position) }));
    const bounds = map.getBounds();
    const crowded = pins.filter(({ place }) => bounds.contains(place.position)).length > MOST_NUMBERED;
    map.getPanes().markerPane.classList.toggle("crowded", crowded);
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
  }
}
