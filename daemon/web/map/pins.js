// The chosen items: a numbered pin each, and a label where there is room.

import { h } from "../lib/dom.js";
import { DomUtil, point } from "../vendor/leaflet.js";

const PIN_RADIUS = 11;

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
    for (const { pin, at } of pins) {
      DomUtil.setPosition(pin, map.containerPointToLayerPoint(at));
      room.reserve({
        x: at.x - PIN_RADIUS,
        y: at.y - PIN_RADIUS,
        width: 2 * PIN_RADIUS,
        height: 2 * PIN_RADIUS,
      });
    }
    for (const { label, at, width } of pins) {
      const box = room.claim(at, PIN_RADIUS + 2, width);
      label.hidden = !box;
      if (box) {
        DomUtil.setPosition(label, map.containerPointToLayerPoint(point(box.x, box.y)).round());
      }
    }
  }
}
