// What lies under the chosen items: streets or a grid of degrees, and a dot for each candidate. One canvas holds it all,
// since a ground set may have 200,000 items.

import { multiples, roundStep } from "../lib/format.js";
import { DomUtil, point } from "../vendor/leaflet.js";
import { LABEL_HEIGHT } from "./labels.js";

/** @typedef {import("./places.js").Place} Place */
/** @typedef {import("../vendor/leaflet.js").Map} LeafletMap */
/** @typedef {{place: Place, x: number, y: number}} Dot */

const GRID_SPACING = 130;
const STREET_WIDTHS = { motorway: 2.2, main: 1.8, street: 1, path: 0.6, zone: 5 };
const MOST_ROUND_DOTS = 5000;
const SPECK_CELL = 3;
const MOST_NAMED_DOTS = 80;

/**
 * The places that are in view, each with its position in the map's box.
 * @param {LeafletMap} map
 * @param {Place[]} places
 */
export function dotsInView(map, places) {
  const scale = 2 ** map.getZoom();
  const origin = map.getPixelOrigin().add(map.containerPointToLayerPoint([0, 0]));
  const size = map.getSize();
  /** @type {Dot[]} */
  const dots = [];
  for (const place of places) {
    const x = place.pixel.x * scale - origin.x;
    const y = place.pixel.y * scale - origin.y;
    if (x >= 0 && y >= 0 && x <= size.x && y <= size.y) {
      dots.push({ place, x, y });
    }
  }
  return dots;
}

/**
 * @param {number} value
 * @param {string} ends the letters for above and below zero
 */
const degrees = (value, ends) => `${Number(Math.abs(value).toFixed(6))}°${ends.charAt(value < 0 ? 1 : 0)}`;

export class Backdrop {
  #map;
  #pen;
  #style;

  /** @param {LeafletMap} map */
  constructor(map) {
    const canvas = document.createElement("canvas");
    map.getPanes().overlayPane.append(canvas);
    this.#map = map;
    this.#pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.#style = getComputedStyle(canvas);
  }

  /** @param {string} name of a colour in theme.css */
  #colour(name) {
    this.#pen.canvas.style.color = `var(--${name})`;
    return this.#style.color;
  }

  /** Empties the canvas and lays it over what is now in view. */
  clear() {
    const { canvas } = this.#pen;
    const size = this.#map.getSize();
    DomUtil.setPosition(canvas, this.#map.containerPointToLayerPoint(point(0, 0)));
    canvas.width = size.x * devicePixelRatio;
    canvas.height = size.y * devicePixelRatio;
    canvas.style.width = `${size.x}px`;
    canvas.style.height = `${size.y}px`;
    this.#pen.scale(devicePixelRatio, devicePixelRatio);
    this.#pen.font = `11px ${this.#style.fontFamily}`;
    this.#pen.textBaseline = "middle";
  }

  /** @param {import("./labels.js").Room} room */
  drawGrid(room) {
    const pen = this.#pen;
    const size = this.#map.getSize();
    const bounds = this.#map.getBounds();
    const step = roundStep(((bounds.getEast() - bounds.getWest()) * GRID_SPACING) / size.x);
    /** @type {(line: [number, number, number, number], text: string, x: number, y: number) => void} */
    const rule = (line, text, x, y) => {
      pen.fillStyle = this.#colour("line");
      pen.fillRect(...line);
      this.#write(text, room, { x, y }, 4);
    };
    for (const lon of multiples(bounds.getWest(), bounds.getEast(), step)) {
      const { x } = this.#map.latLngToContainerPoint([0, lon]);
      rule([x, 0, 1, size.y], degrees(lon - 360 * Math.round(lon / 360), "EW"), x, size.y - 10);
    }
    for (const lat of multiples(Math.max(bounds.getSouth(), -85), Math.min(bounds.getNorth(), 85), step)) {
      const { y } = this.#map.latLngToContainerPoint([lat, 0]);
      rule([0, y, size.x, 1], degrees(lat, "NS"), 2, y - 8);
    }
  }

  /**
   * @param {Place[]} places
   * @param {number} metres
   */
  drawReach(places, metres) {
    const pen = this.#pen;
    pen.beginPath();
    for (const { position } of places) {
      const { x, y } = this.#map.latLngToContainerPoint(position);
      const edge = position.toBounds(2 * metres).getNorthEast();
      const radius = Math.abs(this.#map.latLngToContainerPoint(edge).x - x);
      pen.moveTo(x + radius, y);
      pen.arc(x, y, radius, 0, 2 * Math.PI);
    }
    pen.fillStyle = this.#colour("reach");
    pen.fill();
  }

  /**
   * @param {import("./streets.js").Drawing} drawing
   * @param {string} colour
   * @param {number} [width] in pixels, in place of that of each kind of road
   */
  drawStreets({ shown }, colour, width) {
    if (!shown) {
      return;
    }
    const pen = this.#pen;
    const scale = this.#map.getZoomScale(this.#map.getZoom(), shown.zoom);
    const { x, y } = this.#map.latLngToContainerPoint(shown.corner);
    const boldness = 1.3 ** Math.max(0, this.#map.getZoom() - 14);
    pen.save();
    pen.transform(scale, 0, 0, scale, x, y);
    pen.strokeStyle = this.#colour(colour);
    pen.lineCap = pen.lineJoin = "round";
    for (const { kind, path } of shown.lines) {
      pen.lineWidth = (boldness * (width ?? STREET_WIDTHS[kind])) / scale;
      pen.stroke(path);
    }
    pen.restore();
  }

  /**
   * @param {Dot[]} dots
   * @param {string} colour
   */
  drawDots(dots, colour) {
    const pen = this.#pen;
    pen.fillStyle = this.#colour(colour);
    if (dots.length > MOST_ROUND_DOTS) {
      this.#drawSpecks(dots);
      return;
    }
    const radius = dots.length > MOST_NAMED_DOTS ? 2.5 : 3.5;
    for (const { x, y } of dots) {
      pen.beginPath();
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.fill();
    }
  }

  /**
   * Joins each pin that was moved to its own spot.
   * @param {{own: {x: number, y: number}, at: {x: number, y: number}}[]} pins
   */
  drawLeaders(pins) {
    const pen = this.#pen;
    pen.strokeStyle = this.#colour("text");
    pen.beginPath();
    for (const { own, at } of pins) {
      pen.moveTo(at.x, at.y);
      pen.arc(own.x, own.y, 1.5, 0, 2 * Math.PI);
    }
    pen.stroke();
  }

  /**
   * Draws one dot for each cell of a fine grid, so the work is bounded by the map's size.
   * @param {Dot[]} dots
   */
  #drawSpecks(dots) {
    const { x: width, y: height } = this.#map.getSize().divideBy(SPECK_CELL).floor().add([1, 1]);
    const filled = new Uint8Array(width * height);
    for (const { x, y } of dots) {
      const cell = Math.floor(y / SPECK_CELL) * width + Math.floor(x / SPECK_CELL);
      if (!filled[cell]) {
        filled[cell] = 1;
        this.#pen.fillRect(x - 0.75, y - 0.75, 1.5, 1.5);
      }
    }
  }

  /**
   * Names the dots once few enough are in view.
   * @param {Dot[]} dots
   * @param {import("./labels.js").Room} room
   */
  drawNames(dots, room) {
    if (dots.length > MOST_NAMED_DOTS) {
      return;
    }
    for (const dot of dots) {
      room.reserveAround(dot, 3);
    }
    for (const dot of dots) {
      this.#write(dot.place.label, room, dot, 7);
    }
  }

  /**
   * @param {string} text
   * @param {import("./labels.js").Room} room
   * @param {{x: number, y: number}} beside
   * @param {number} gap
   */
  #write(text, room, beside, gap) {
    const box = room.claim(beside, gap, this.#pen.measureText(text).width);
    if (box) {
      this.#pen.fillStyle = this.#colour("muted");
      this.#pen.fillText(text, box.x, box.y + LABEL_HEIGHT / 2);
    }
  }
}
