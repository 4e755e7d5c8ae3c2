// The streets under a map, and those that a plan reaches. They come from the daemon's own networks, so no other
// server learns where one looks.

import { call } from "../lib/api.js";
import { covers } from "../lib/catalogue.js";
import { allNetworks, named } from "../lib/lists.js";

/** @typedef {import("../vendor/leaflet.js").Map} LeafletMap */
/** @typedef {{kind: Wire.Drawing["features"][number]["properties"]["kind"], path: Path2D}} Lines */

/** How much wider than the view a drawing may be, before a closer one would show more. */
const WIDEST = { complete: 12, partial: 4.5 };

/** One drawing of a network. It is asked for with a margin, and again once the view has left that. */
class Drawing {
  /** @type {{lines: Lines[], corner: import("../vendor/leaflet.js").LatLng, zoom: number} | undefined} */
  shown;
  #map;
  #onLoad;
  #subject = "";
  /** @type {import("../vendor/leaflet.js").LatLngBounds | undefined} */
  #bounds;
  #widest = WIDEST.complete;
  #request = new AbortController();

  /**
   * @param {LeafletMap} map
   * @param {() => void} onLoad
   */
  constructor(map, onLoad) {
    this.#map = map;
    this.#onLoad = onLoad;
    map.on("unload", () => this.#request.abort());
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
    this.#request.abort();
    this.#request = new AbortController();
    this.shown = network ? this.shown : undefined;
    [this.#subject, this.#bounds] = [subject, view.pad(1)];
    const body = { bbox: this.#bounds.toBBoxString().split(",").map(Number), reach };
    const { signal } = this.#request;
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

export class Streets {
  /** @type {Wire.Network[]} */
  networks = [];
  /**
   * The one whose streets are drawn.
   * @type {Wire.Network | undefined}
   */
  network;
  #positions;

  /**
   * @param {LeafletMap} map
   * @param {{lat: number, lng: number}[]} positions of the items
   * @param {() => void} onLoad
   * @param {AbortSignal} signal
   */
  constructor(map, positions, onLoad, signal) {
    this.#positions = positions;
    this.all = new Drawing(map, onLoad);
    this.reached = new Drawing(map, onLoad);
    allNetworks(signal).then(
      (networks) => {
        this.networks = networks;
        onLoad();
      },
      () => null,
    );
  }

  /**
   * Draws the plan's own network, or else the first that lies where the items do.
   * @param {import("./scene.js").Scene} scene
   * @param {Wire.Network} [alone] in place of those
   */
  follow({ chosen, reach }, alone) {
    const own = named(this.networks, reach?.network);
    const isNear = (/** @type {Wire.Network} */ each) =>
      this.#positions.some(({ lat, lng }) => covers(each, lat, lng));
    this.network =
      alone ?? [own, ...this.networks].find((each) => each?.attribution && (each === own || isNear(each)));
    this.all.follow(this.network?.name);
    const sites = chosen.map(({ id, position }) => ({ id, lat: position.lat, lon: position.wrap().lng }));
    const { radius, direction } = reach ?? {};
    this.reached.follow(sites.length > 0 ? own?.name : undefined, { sites, radius, direction });
  }
}
