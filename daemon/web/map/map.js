// The map of a ground set, with the chosen items on top. Leaflet takes any string for markup, so it is
// given none: it pans, zooms, draws the scale bar and fetches tiles.

import { fill, h } from "../lib/dom.js";
import { session } from "../lib/session.js";
import { smallButton } from "../ui/page.js";
import * as leaflet from "../vendor/leaflet.js";
import { Backdrop, dotsInView } from "./backdrop.js";
import { Room } from "./labels.js";
import { Pins } from "./pins.js";
import { placesOf } from "./places.js";
import { legendOf, sceneOf } from "./scene.js";
import { Streets } from "./streets.js";
import { addTooltip, dotAt } from "./tooltip.js";

/** @typedef {import("./places.js").Place} Place */
/** @typedef {import("./scene.js").Scene} Scene */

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
 * Draws the scene, and again whenever the view changes.
 * @param {leaflet.Map} map
 * @param {HTMLElement} frame
 * @param {() => Scene} current
 * @param {boolean} hasGrid where there are no streets
 * @param {Streets | null} streets
 */
function painter(map, frame, current, hasGrid, streets) {
  const backdrop = new Backdrop(map);
  const pins = new Pins(map);
  /** @type {Scene | undefined} */
  let drawn;
  /** @type {import("./backdrop.js").Dot[][]} */
  let layers = [];
  const draw = () => {
    const scene = current();
    const { marks, chosen, others, reach } = scene;
    if (scene !== drawn) {
      pins.set(marks);
      drawn = scene;
    }
    const room = roomOn(map, frame);
    const dots = dotsInView(map, others);
    const standing = pins.draw(room);
    layers = [standing.map(({ place, at }) => ({ place, ...at })), dots];
    backdrop.clear();
    if (hasGrid && !streets?.network) {
      backdrop.drawGrid(room);
    }
    if (streets) {
      backdrop.drawStreets(streets.reached, "street-halo", 9);
      backdrop.drawStreets(streets.all, "street");
      backdrop.drawStreets(streets.reached, "street-reached");
    }
    if (reach?.radius && !reach.network) {
      backdrop.drawReach(chosen, reach.radius);
    }
    backdrop.drawDots(dots, chosen.length > 0 ? "candidate" : "accent");
    backdrop.drawLeaders(standing);
    backdrop.drawNames(dots, room);
  };
  map.on("move", draw);
  return { draw, layers: () => layers };
}

/**
 * Null if no item has a place.
 * @param {Wire.Items} items
 * @param {AbortSignal} signal
 * @param {object} options
 * @param {import("./scene.js").Plan} [options.plan]
 * @param {Wire.Network} [options.network] to show by itself, with no items
 * @param {string[]} [options.axes] the columns of the dataset's vectors
 * @param {(id: string, twins: string[]) => void} [options.onPick] hears a click on an item, and what else is at its place
 */
export function itemMap(items, signal, { plan = {}, axes = [], network, onPick } = {}) {
  /** @type {any[]} */
  const corners = [0, 2].map((at) => ({ id: "", lon: network?.bbox[at], lat: network?.bbox[at + 1] }));
  const layout = placesOf(network ? { ...items, elements: corners } : items, axes);
  if (!layout) {
    return null;
  }
  const { places: extent, geographic, crs } = layout;
  const places = network ? [] : extent;
  const tiles = geographic ? session().config.tiles : null;
  let scene = sceneOf(places, plan);

  const description = "Map. The arrow keys move it, plus and minus zoom. The table lists the same items.";
  const container = h("div", { class: "map", role: "application", "aria-label": description });
  const map = createMap(container, crs);
  const view = () => `${map.getCenter()} ${map.getZoom()}`;
  let fittedView = "";
  const fitChosen = () => {
    fit(map, scene.chosen.length > 0 ? scene.chosen : extent);
    fittedView = view();
  };
  const controls = h(
    "div",
    { class: "map-controls" },
    smallButton("+", "Zoom in", () => map.zoomIn()),
    smallButton("−", "Zoom out", () => map.zoomOut()),
    plan.selected && smallButton("Chosen", "Fit the chosen items", fitChosen),
    smallButton("All", "Fit all candidates", () => fit(map, extent)),
  );
  const frame = h("div", { class: "map-frame" }, container, controls);
  const caption = h("figcaption", { class: "legend" });
  const refresh = () => {
    if (started) {
      streets?.follow(scene, network);
    }
    fill(caption, legendOf(scene, items.elements.length - places.length, tiles, streets));
    started?.draw();
  };
  const streets = geographic
    ? new Streets(
        map,
        places.map((place) => place.position),
        refresh,
        signal,
      )
    : null;

  const start = () => {
    fitChosen();
    if (geographic) {
      leaflet.control.scale({ imperial: false, maxWidth: 120 }).addTo(map);
    }
    if (tiles) {
      addTiles(map, tiles.url);
    }
    const { draw, layers } = painter(map, frame, () => scene, geographic && !tiles, streets);
    map.on("moveend", () => started && streets?.follow(scene, network));
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw, { signal });
    if (onPick) {
      container.classList.add("pickable");
      map.doubleClickZoom.disable();
      map.on("click", ({ containerPoint }) => {
        const hit = dotAt(layers(), containerPoint)?.place;
        const twins = places.filter((place) => hit?.position.equals(place.position) && place !== hit);
        return (
          hit &&
          onPick(
            hit.id,
            twins.map((place) => place.id),
          )
        );
      });
    }
    draw();
    return { draw, layers, showTooltip: addTooltip(map, layers) };
  };

  /** @type {ReturnType<typeof start> | undefined} */
  let started;
  // The map has no size until it is in the page.
  const observer = new ResizeObserver(() => {
    if (container.clientWidth > 0) {
      started ??= start();
      map.invalidateSize();
      refresh();
    }
  });
  refresh();
  observer.observe(container);
  signal.addEventListener("abort", () => {
    observer.disconnect();
    map.remove();
  });

  /**
   * If the whole of the last plan was in view, so is the new one. Otherwise the user has chosen the view. A
   * view that they have not touched also closes in on a much smaller plan.
   * @param {import("./scene.js").Plan} next
   */
  const show = (next) => {
    const isInView = () => dotsInView(map, scene.chosen).length === scene.chosen.length;
    const [wasEmpty, wasInView] = [scene.chosen.length === 0, started && isInView()];
    scene = sceneOf(places, next);
    const isSmall = () =>
      map.getBoundsZoom(leaflet.latLngBounds(scene.chosen.map((place) => place.position))) >
      map.getZoom() + 1.5;
    if (
      wasInView &&
      (wasEmpty || !isInView() || (scene.chosen.length > 1 && view() === fittedView && isSmall()))
    ) {
      fitChosen();
    }
    refresh();
  };

  const refit = () => {
    map.invalidateSize();
    fitChosen();
    started?.draw();
  };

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
        started?.showTooltip(
          started
            .layers()
            .flat()
            .find((dot) => dot.place === place),
        );
        frame.scrollIntoView({ block: "nearest" });
      })
    );
  };
  return { element: h("figure", { class: "map-figure" }, frame, caption), pointerTo, show, refit };
}
