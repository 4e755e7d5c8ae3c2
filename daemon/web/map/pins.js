// The chosen items: a numbered pin each, and a label where there is room.

import { h } from "../lib/dom.js";
import { DomUtil, point } from "../vendor/leaflet.js";

const PIN_RADIUS = 11;

/** With more than this in view, pins shrink to dots. */
const MOST_NUMBERED = 120;

export class Pins {
  #map;
  #pins;

  /**
   * @param {import("../vendor/leaflet.js").Map} map
   * @param {string[]} ids numbered from 1, as in the table
   * @param {import("./places.js").Place[]} places of those that have one
   */
  constructor(map, ids, places) {
    const numbers = new Map(ids.map((id, index) => [id, String(index + 1)]));
    const parts = places.map((place) => ({
      place,
      pin: h("span", { class: "pin" }, numbers.get(place.id)),
      label: h("span", { class: "pin-label" }, place.label),
    }));
    map.getPanes().markerPane.append(...parts.flatMap(({ pin, label }) => [pin, label]));
    this.#map = map;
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
