// The radii and scales that suit a ground set, judged by its extent alone.

import { networkOf } from "../compose/objective.js";
import { isGeographic } from "../lib/catalogue.js";
import { roundStep } from "../lib/format.js";
import { vectorOf } from "../map/places.js";

const METRES_PER_DEGREE = 111_195;
const METRES_A_MINUTE = 100; // slow, since a wait or a walk is part of most trips
/** @type {Record<string, number>} */
const METRES_IN = { metres: 1, km: 1000, miles: 1609, seconds: METRES_A_MINUTE / 60 };
const RADII_ACROSS = 40;
const ROUND_FACTORS = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9];

/**
 * The widest side of the box that holds most of the items, so that one stray does not count.
 * @param {number[][]} vectors
 */
function extentOf(vectors) {
  const sides = (vectors[0] ?? []).map((_, axis) => {
    const sorted = Float64Array.from(vectors, (vector) => vector[axis]).sort();
    const margin = Math.floor(sorted.length / 50);
    return sorted[sorted.length - 1 - margin] - sorted[margin];
  });
  return Math.max(0, ...sides);
}

/** @param {Context} context */
export function lengthsFor(context) {
  const { draft, dataset, items } = context;
  const unit = networkOf(context)?.unit;
  const metric = draft.get("objective/metric");
  const vectors = items.elements
    .map((item) =>
      isGeographic(dataset)
        ? [Number(item.lat), Number(item.lon)]
        : vectorOf(item, dataset.columns.coordinates ?? []),
    )
    .filter((vector) => vector.length > 0 && vector.every(Number.isFinite));
  const extent = metric === "cosine" ? 1 : extentOf(vectors) || 1;
  const perDegree = unit
    ? METRES_PER_DEGREE / (METRES_IN[unit] ?? METRES_A_MINUTE)
    : metric === "haversine"
      ? METRES_PER_DEGREE
      : 1;
  const radius = roundStep((extent * perDegree) / RADII_ACROSS);
  const power = Math.floor(Math.log10(radius));
  const stops = [-1, 0, 1, 2]
    .flatMap((step) => ROUND_FACTORS.map((factor) => Number(`${factor}e${power + step}`)))
    .filter((stop) => stop >= radius / 10 && stop <= radius * 20);
  return { radius: Number(radius.toPrecision(1)), scale: Number((4 * radius).toPrecision(1)), stops };
}
