// The map of a ground set, with the chosen items on top. Leaflet takes any string for markup, so it is
// given none: it pans, zooms, draws the scale bar and fetches tiles.

import { h } from "../lib/dom.js";
import { count, distance, number } from "../lib/format.js";
import { session } from "../lib/session.js";
import { legendKey, smallButton } from "../ui/page.js";
import * as leaflet from "../vendor/leaflet.js";
import { Backdrop, dotsInView } from "./backdrop.js";
import { Room } from "./labels.js";
import { Pins } from "./pins.js";
import { placesOf } from "./places.js";
import { addTooltip } from "./tooltip.js";

/** @typedef {import("./places.js").Place} Place */

const STREET_ZOOM = 14;
const CLOSEST_FIT = 17;
const CLOSEST_ZOOM = 19;

/**
 * @param {leaflet.Map} map
 * @param {Place[]} places
 */
function fit(map, places) {
  const bounds = leaflet.latLngBounds(places.map((place) => place.position));
  map.fitBounds(bounds, {
    paddingTopLeft: [44, 60],
    paddingBottomRight: [44, 36],
    maxZoom: CLOSEST_FIT,
    animate: false,
  });
}

/**
 * @param {HTMLElement} container
 * @param {leaflet.CRS} crs
 */
function createMap(container, crs) {
  const map = leaflet.map(container, {
    crs,
    minZoom: 0,
    maxZoom: CLOSEST_ZOOM,
    zoomSnap: 0.25,
    attributionControl: false,
    zoomControl: false,
    zoomAnimation: false,
    scrollWheelZoom: false,
    trackResize: false,
    tap: false,
  });
  // The wheel scrolls the page until the user turns to the map.
  container.addEventListener("focus", () => map.scrollWheelZoom.enable());
  container.addEventListener("blur", () => map.scrollWheelZoom.disable());
  return map;
}

/**
 * @param {leaflet.Map} map
 * @param {string} url
 */
function addTiles(map, url) {
  const layer = leaflet.tileLayer(url, { maxZoom: CLOSEST_ZOOM });
  // Public tile servers refuse a request that does not say which site it is for.
  layer.on("tileloadstart", ({ tile }) => (tile.referrerPolicy = "strict-origin")).addTo(map);
}

/**
 * Keeps the labels out from under the controls.
 * @param {leaflet.Map} map
 * @param {HTMLElement} frame
 */
function roomOn(map, frame) {
  const room = new Room(map.getSize());
  const corner = map.getContainer().getBoundingClientRect();
  for (const control of frame.querySelectorAll(".map-controls, .leaflet-control")) {
    const { x, y, width, height } = control.getBoundingClientRect();
    room.reserve({ x: x - corner.x, y: y - corner.y, width, height });
  }
  return room;
}

/**
 * @typedef {object} Scene
 * @property {boolean} geographic
 * @property {Place[]} chosen
 * @property {Place[]} others
 * @property {string[]} selected the chosen ids, even those with no place
 * @property {number | undefined} reach
 * @property {Wire.Config["tiles"]} tiles
 */

/**
 * Draws the scene now and whenever the view changes.
 * @param {leaflet.Map} map
 * @param {HTMLElement} frame
 * @param {Scene} scene
 * @param {AbortSignal} signal
 */
function paint(map, frame, { geographic, chosen, others, selected, reach, tiles }, signal) {
  const backdrop = new Backdrop(map);
  const pins = new Pins(map, selected, chosen);
  /** @type {import("./backdrop.js").Dot[]} */
  let dots = [];
  const draw = () => {
    const room = roomOn(map, frame);
    dots = dotsInView(map, others);
    pins.draw(room);
    backdrop.clear();
    if (geographic && !tiles) {
      backdrop.drawGrid(room);
    }
    if (reach) {
      backdrop.drawReach(chosen, reach);
    }
    backdrop.drawDots(dots, chosen.length > 0 ? "candidate" : "accent");
    backdrop.drawNames(dots, room);
  };
  fit(map, chosen.length > 0 ? chosen : others);
  if (geographic) {
    leaflet.control.scale({ imperial: false, maxWidth: 120 }).addTo(map);
  }
  if (tiles) {
    addTiles(map, tiles.url);
  }
  map.on("move", draw);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw, { signal });
  draw();
  return addTooltip(map, () => [dotsInView(map, chosen), dots]);
}

/**
 * @param {leaflet.Map} map
 * @param {Scene} scene
 */
function controls(map, { chosen, others }) {
  return h(
    "div",
    { class: "map-controls" },
    smallButton("+", "Zoom in", () => map.zoomIn()),
    smallButton("−", "Zoom out", () => map.zoomOut()),
    chosen.length > 0 && smallButton("Chosen", "Fit the chosen items", () => fit(map, chosen)),
    smallButton("All", "Fit all candidates", () => fit(map, [...chosen, ...others])),
  );
}

/**
 * @param {Scene} scene
 * @param {number} unplaced
 */
function legend({ chosen, others, reach, tiles }, unplaced) {
  const rest =
    chosen.length > 0
      ? legendKey("candidate", count(others.length, "other candidate"))
      : legendKey("item", count(others.length, "candidate"));
  return h(
    "figcaption",
    { class: "legend" },
    chosen.length > 0 && legendKey("chosen", `${number(chosen.length)} chosen`),
    others.length > 0 && rest,
    reach ? legendKey("reach", `Within ${distance(reach)}`) : null,
    unplaced > 0 && h("span", {}, `${count(unplaced, "item")} with no place`),
    tiles && h("span", { class: "attribution" }, tiles.attribution),
  );
}

/**
 * Null if no item has a place.
 * @param {Wire.Items} items
 * @param {AbortSignal} signal
 * @param {object} job
 * @param {string[]} [job.selected]
 * @param {number} [job.reach] metres to shade around each chosen item
 * @param {string[]} [job.axes] the columns of its dataset's vectors
 */
export function itemMap(items, signal, { selected = [], reach, axes = [] } = {}) {
  const layout = placesOf(items, axes);
  if (!layout) {
    return null;
  }
  const { places, geographic, crs } = layout;
  const ids = new Set(selected);
  const chosen = places.filter((place) => ids.has(place.id));
  const others = places.filter((place) => !ids.has(place.id));
  const scene = {
    geographic,
    chosen,
    others,
    selected,
    reach,
    tiles: geographic ? session().config.tiles : null,
  };

  const description = "Map. The arrow keys move it, plus and minus zoom. The table lists the same items.";
  const container = h("div", { class: "map", role: "application", "aria-label": description });
  const map = createMap(container, crs);
  const frame = h("div", { class: "map-frame" }, container, controls(map, scene));

  /** @type {ReturnType<typeof paint> | undefined} */
  let showTooltip;
  // The map has no size until it is in the page.
  const observer = new ResizeObserver(() => {
    if (container.clientWidth > 0) {
      showTooltip ??= paint(map, frame, scene, signal);
      map.invalidateSize();
    }
  });
  observer.observe(container);
  signal.addEventListener("abort", () => {
    observer.disconnect();
    map.remove();
  });

  const byId = new Map(places.map((place) => [place.id, place]));
  /** @type {import("../ui/item-table.js").Pointer} */
  const pointerTo = (id) => {
    const place = byId.get(id);
    return (
      place &&
      (() => {
        map.setView(place.position, Math.max(map.getZoom(), geographic ? STREET_ZOOM : 0), {
          animate: false,
        });
        showTooltip?.(dotsInView(map, [place])[0]);
        frame.scrollIntoView({ block: "nearest" });
      })
    );
  };
  const caption = legend(scene, items.elements.length - places.length);
  return { element: h("figure", { class: "map-figure" }, frame, caption), pointerTo };
}
