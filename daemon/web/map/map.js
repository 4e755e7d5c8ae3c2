// The map of a ground set, with the chosen items on top. Leaflet takes any string for markup, so it is
// given none: it pans, zooms, draws the scale bar and fetches tiles.

import { fill, h } from "../lib/dom.js";
import { named, stored } from "../lib/lists.js";
import { pageSignal } from "../lib/router.js";
import { session } from "../lib/session.js";
import { smallButton } from "../ui/page.js";
import * as leaflet from "../vendor/leaflet.js";
import { Backdrop, dotsInView } from "./backdrop.js";
import { Room } from "./labels.js";
import { Pins } from "./pins.js";
import { placesOf } from "./places.js";
import { legendOf, sceneOf } from "./scene.js";
import { Drawing, streetsUnder } from "./streets.js";
import { addTooltip, dotAt } from "./tooltip.js";

/** @typedef {import("./places.js").Place} Place */

const STREET_ZOOM = 14;
const CLOSEST_FIT = 17;
const CLOSEST_ZOOM = 19;

/** @param {Place[]} places */
const boundsOf = (places) => leaflet.latLngBounds(places.map((place) => place.position));

/**
 * @param {leaflet.Map} map
 * @param {Place[]} places
 */
function fit(map, places) {
  // The buttons and the scale bar need a margin, which paper has too little height for.
  const margin = map.getContainer().closest(".printing") ? 14 : 60;
  map.fitBounds(boundsOf(places), { padding: [44, margin], maxZoom: CLOSEST_FIT, animate: false });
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
 * Null if no item has a place.
 * @param {Wire.Items} items
 * @param {object} options
 * @param {import("./scene.js").Plan} [options.plan]
 * @param {Wire.Network} [options.network] to show by itself, with no items
 * @param {string[]} [options.axes] the columns of the dataset's vectors
 * @param {(ids: string[]) => void} [options.onPick] hears of the item that is clicked, and then of all at its place
 */
export function itemMap(items, { plan = {}, axes = [], network, onPick } = {}) {
  /** @type {any[]} */
  const corners = [0, 2].map((at) => ({ id: "", lon: network?.bbox[at], lat: network?.bbox[at + 1] }));
  const layout = placesOf(network ? { ...items, elements: corners } : items, axes);
  if (!layout) {
    return null;
  }
  const { places: extent, geographic, crs } = layout;
  const places = network ? [] : extent;
  const tiles = geographic ? session().config.tiles : null;
  const signal = pageSignal();
  let scene = sceneOf(places, plan);
  /** @type {Wire.Network | undefined} the one that is drawn */
  let streets;
  /** @type {import("./backdrop.js").Dot[][]} what is in view, topmost first */
  let layers = [];
  /** Empty until the map is in the page, and so has a size. */
  let fittedView = "";

  const description = "Map. The arrow keys move it, plus and minus zoom. The table lists the same items.";
  const container = h("div", { class: "map", role: "application", "aria-label": description });
  const map = createMap(container, crs);
  const view = () => `${map.getCenter()} ${map.getZoom()}`;
  const fitChosen = () => {
    fit(map, scene.chosen.length > 0 ? scene.chosen : extent);
    fittedView = view();
  };
  const buttons = h(
    "div",
    { class: "map-controls row" },
    smallButton("+", "Zoom in", () => map.zoomIn()),
    smallButton("−", "Zoom out", () => map.zoomOut()),
    plan.selected && smallButton("Chosen", "Fit the chosen items", fitChosen),
    smallButton("All", "Fit all candidates", () => fit(map, extent)),
  );
  const frame = h("div", { class: "map-frame" }, container, buttons);
  const caption = h("figcaption", { class: "legend row hint" });

  const draw = () => {
    const { chosen, others, reach } = scene;
    const room = roomOn(map, frame);
    const dots = dotsInView(map, others);
    const standing = pins.draw(room);
    layers = [standing.map(({ place, at }) => ({ place, ...at })), dots];
    backdrop.clear();
    if (geographic && !tiles && !streets) {
      backdrop.drawGrid(room);
    }
    backdrop.drawStreets(reached, "street-halo", 9);
    backdrop.drawStreets(all, "street");
    backdrop.drawStreets(reached, "street-reached");
    if (reach?.radius && !reach.network) {
      backdrop.drawReach(chosen, reach.radius);
    }
    backdrop.drawDots(dots, chosen.length > 0 ? "edge" : "accent");
    backdrop.drawLeaders(standing);
    backdrop.drawNames(dots, room);
  };
  const [backdrop, pins] = [new Backdrop(map), new Pins(map)];
  const [all, reached] = [new Drawing(map, draw), new Drawing(map, draw)];
  const showTooltip = addTooltip(map, () => layers);

  const fetchStreets = () => {
    const { network: name, radius, direction } = scene.reach ?? {};
    const sites = scene.chosen.map(({ id, position }) => ({
      id,
      lat: position.lat,
      lon: position.wrap().lng,
    }));
    all.follow(streets?.name);
    reached.follow(sites.length > 0 ? named(stored.networks, name)?.name : undefined, {
      sites,
      radius,
      direction,
    });
  };
  const refresh = () => {
    const own = named(stored.networks, scene.reach?.network);
    streets = network ?? (geographic ? streetsUnder(places, own) : undefined);
    fill(caption, legendOf(scene, items.elements.length - places.length, tiles, streets));
    if (fittedView) {
      pins.set(scene.marks);
      fetchStreets();
      draw();
    }
  };

  if (geographic) {
    leaflet.control.scale({ imperial: false, maxWidth: 120 }).addTo(map);
  }
  if (tiles) {
    addTiles(map, tiles.url);
  }
  if (onPick) {
    container.classList.add("pickable");
    map.doubleClickZoom.disable();
    map.on("click", ({ containerPoint }) => {
      const hit = dotAt(layers, containerPoint)?.place;
      const twins = places.filter((place) => hit?.position.equals(place.position) && place !== hit);
      return hit && onPick([hit, ...twins].map((place) => place.id));
    });
  }
  const observer = new ResizeObserver(() => {
    if (container.clientWidth > 0 && !fittedView) {
      fitChosen();
      map.on("move", draw).on("moveend", fetchStreets);
      matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw, { signal });
      refresh();
    } else if (fittedView && view() === fittedView) {
      refit();
    } else {
      map.invalidateSize();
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
    const [wasEmpty, wasInView] = [scene.chosen.length === 0, fittedView && isInView()];
    scene = sceneOf(places, next);
    const isSmall = () => map.getBoundsZoom(boundsOf(scene.chosen)) > map.getZoom() + 1.5;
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
    draw();
  };

  /** @param {Place} place */
  const goTo = (place) => {
    map.setView(place.position, Math.max(map.getZoom(), geographic ? STREET_ZOOM : 0), { animate: false });
    showTooltip(layers.flat().find((dot) => dot.place === place));
    frame.scrollIntoView({ block: "nearest" });
  };
  const pointers = new Map(places.map((place) => [place.id, () => goTo(place)]));
  const pointerTo = (/** @type {string} */ id) => pointers.get(id);
  return { element: h("figure", { class: "map-figure card" }, frame, caption), pointerTo, show, refit };
}
