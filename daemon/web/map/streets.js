// The streets under a map, and those that a plan reaches. They come from the daemon's own networks, so no other
// server learns where one looks.

import { call } from "../lib/api.js";
import { covers } from "../lib/catalogue.js";
import { stored } from "../lib/lists.js";
import { turns } from "../lib/router.js";

/** @typedef {import("../vendor/leaflet.js").Map} LeafletMap */
/** @typedef {{kind: Wire.Drawing["features"][number]["properties"]["kind"], path: Path2D}} Lines */

/** How much wider than the view a drawing may be, before a closer one would show more. */
const WIDEST = { complete: 12, partial: 4.5 };

/** One drawing of a network. It is asked for with a margin, and again once the view has left that. */
export class Drawing {
  /** @type {{lines: Lines[], corner: import("../vendor/leaflet.js").LatLng, zoom: number} | undefined} */
  shown;
  #map;
  #onLoad;
  #subject = "";
  /** @type {import("../vendor/leaflet.js").LatLngBounds | undefined} */
  #bounds;
  #widest = WIDEST.complete;
  #nextTurn = turns();

  /**
   * @param {LeafletMap} map
   * @param {() => void} onLoad
   */
  constructor(map, onLoad) {
    this.#map = map;
    this.#onLoad = onLoad;
  }

  /**
   * @param {string | undefined} network nothing is drawn without one
   * @param {object} [reach]
   */
  follow(network, reach) {
    const view = this.#map.getBounds();
    const subject = JSON.stringify([network, reach]);
    const width = (/** @type {typeof view} */ bounds) => bounds.getEast() - bounds.getWest();
    const suits = this.#bounds?.contains(view) && width(this.#bounds) < this.#widest * width(view);
    if (subject === this.#subject && suits) {
      return;
    }
    this.shown = network ? this.shown : undefined;
    [this.#subject, this.#bounds] = [subject, view.pad(1)];
    const body = { bbox: this.#bounds.toBBoxString().split(",").map(Number), reach };
    const signal = this.#nextTurn();
    if (network) {
      // The last drawing stays until this one comes, so that a slider does not make it flicker.
      call("POST", ["networks", network, "drawings"], { body, signal }).then(
        (drawing) => this.#take(drawing),
        () => signal.aborted || this.#take({ features: [], complete: true }),
      );
    }
  }

  /** @param {Omit<Wire.Drawing, "type">} drawing */
  #take({ features, complete }) {
    const map = this.#map;
    const corner = map.getBounds().getNorthWest();
    const origin = map.project(corner);
    const lines = features.map(({ properties: { kind }, geometry }) => {
      const path = new Path2D();
      for (const line of /** @type {any[]} */ (geometry.coordinates)) {
        /** @type {number[][]} */
        const points = kind === "zone" ? [line, line] : line;
        points.forEach(([lon, lat], at) => {
          const { x, y } = map.project([lat, lon]).subtract(origin);
          path[at === 0 ? "moveTo" : "lineTo"](x + (kind === "zone" ? at / 100 : 0), y);
        });
      }
      return { kind, path };
    });
    this.shown = { lines, corner, zoom: map.getZoom() };
    this.#widest = complete ? WIDEST.complete : WIDEST.partial;
    this.#onLoad();
  }
}

/**
 * The plan's own network if it has streets, or else the first that lies where the items do.
 * @param {import("./places.js").Place[]} places
 * @param {Wire.Network | undefined} own
 */
export function streetsUnder(places, own) {
  const isNear = (/** @type {Wire.Network} */ network) =>
    places.some(({ position }) => covers(network, position.lat, position.lng));
  return [own, ...stored.networks].find((each) => each?.attribution && (each === own || isNear(each)));
}
