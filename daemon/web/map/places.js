// Where items go on the map: on the globe if they have a latitude and longitude, else on a plane if they
// have exactly two coordinates.

import { attributeOf, labelOf } from "../lib/items.js";
import { CRS, latLng } from "../vendor/leaflet.js";

/**
 * @typedef {object} Place
 * @property {string} id
 * @property {string} label
 * @property {import("../vendor/leaflet.js").LatLng} position
 * @property {import("../vendor/leaflet.js").Point} pixel at zoom 0
 */

/** @typedef {{item: Wire.Element, x: number, y: number}} Spot */

/** The side of the square that a plane is fitted into, in pixels at zoom 0. */
const PLANE_SIDE = 64;

/** @param {number[]} values too many to spread into Math.min() */
function range(values) {
  const least = values.reduce((a, b) => Math.min(a, b));
  return { least, span: values.reduce((a, b) => Math.max(a, b)) - least };
}

/**
 * Keeps together the items on both sides of the date line.
 * @param {Spot[]} spots
 */
function unwrapped(spots) {
  const eastward = spots.map((spot) => ({ ...spot, x: spot.x < 0 ? spot.x + 360 : spot.x }));
  const { span } = range(eastward.map((spot) => spot.x));
  return span < 180 && range(spots.map((spot) => spot.x)).span > 180 ? eastward : spots;
}

/** @param {Spot[]} spots */
function fitted(spots) {
  const across = range(spots.map((spot) => spot.x));
  const up = range(spots.map((spot) => spot.y));
  const scale = PLANE_SIDE / (Math.max(across.span, up.span) || 1);
  return spots.map(({ item, x, y }) => ({ item, x: (x - across.least) * scale, y: (y - up.least) * scale }));
}

/**
 * @param {Wire.Element} item
 * @param {string[]} axes the attributes that hold the coordinates of an item that has none of its own
 */
export const vectorOf = (item, axes) =>
  Array.isArray(item.coordinates)
    ? item.coordinates
    : axes.map((axis) => Number(attributeOf(item, axis) || NaN));

/**
 * Null if no item has a place.
 * @param {Wire.Items} items
 * @param {string[]} axes
 */
export function placesOf(items, axes) {
  const onGlobe = items.elements.flatMap((item) =>
    typeof item.lat === "number" && typeof item.lon === "number" ? { item, x: item.lon, y: item.lat } : [],
  );
  const onPlane = items.elements.flatMap((item) => {
    const [x, y, z] = vectorOf(item, axes);
    return Number.isFinite(x) && Number.isFinite(y) && z === undefined ? { item, x, y } : [];
  });
  if (onGlobe.length + onPlane.length === 0) {
    return null;
  }
  const geographic = onGlobe.length > 0;
  const crs = geographic ? CRS.EPSG3857 : CRS.Simple;
  const places = (geographic ? unwrapped(onGlobe) : fitted(onPlane)).map(({ item, x, y }) => {
    const position = latLng(y, x);
    return { id: item.id, label: labelOf(items, item), position, pixel: crs.latLngToPoint(position, 0) };
  });
  return { geographic, crs, places };
}
