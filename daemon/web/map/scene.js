// What a plan looks like on the map, and the legend that explains it.

import { TRAVEL } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { count, distance, number } from "../lib/format.js";
import { named } from "../lib/lists.js";
import { legendKey } from "../ui/page.js";

/**
 * @typedef {object} Plan each list holds ids
 * @property {string[]} [selected] numbered from 1, as in the table
 * @property {ReturnType<typeof import("../lib/catalogue.js").reachOf>} [reach] of each chosen item
 * @property {string[]} [pinned]
 * @property {string[]} [banned]
 * @property {string[]} [earlier] the plan that it is compared with
 */

/** @typedef {ReturnType<typeof sceneOf>} Scene */

/**
 * @param {import("./places.js").Place[]} places
 * @param {Plan} plan
 */
export function sceneOf(places, { selected = [], reach, pinned, banned, earlier }) {
  const numbers = new Map(selected.map((id, index) => [id, String(index + 1)]));
  const [pins, bans, before] = [pinned, banned, earlier].map((ids) => new Set(ids));
  const isMarked = (/** @type {{id: string}} */ { id }) =>
    numbers.has(id) || pins.has(id) || bans.has(id) || before.has(id);
  const marks = places.filter(isMarked).map((place) => {
    const { id } = place;
    const looks = [
      pins.has(id) && "pinned",
      bans.has(id) && "banned",
      earlier && numbers.has(id) && !before.has(id) && "added",
      !numbers.has(id) && before.has(id) && "dropped",
    ];
    return {
      place,
      text: bans.has(id) ? "×" : (numbers.get(id) ?? ""),
      look: looks.filter(Boolean).join(" "),
    };
  });
  return {
    marks: marks.sort((a, b) => Number(numbers.has(b.place.id)) - Number(numbers.has(a.place.id))),
    chosen: places.filter((place) => numbers.has(place.id)),
    others: places.filter((place) => !isMarked(place)),
    size: selected.length,
    reach,
  };
}

/**
 * @param {Scene} scene
 * @param {number} unplaced
 * @param {Wire.Config["tiles"]} tiles
 * @param {import("./streets.js").Streets | null} streets
 */
export function legendOf({ marks, chosen, others, size, reach }, unplaced, tiles, streets) {
  const { travel, unit = "metres" } = named(streets?.networks ?? [], reach?.network) ?? {};
  const { radius } = reach ?? {};
  const far = radius && (unit === "metres" ? distance(radius) : `${number(radius)} ${unit}`);
  const credit = [...new Set([tiles?.attribution, streets?.network?.attribution])].filter(Boolean).join(". ");
  const special = ["pinned", "banned", "added", "dropped"].map((look) => {
    const { length } = marks.filter((mark) => mark.look.includes(look));
    return length > 0 && legendKey(look, `${number(length)} ${look}`);
  });
  const unseen = size - chosen.length;
  const rest =
    chosen.length > 0
      ? legendKey("candidate", count(others.length, "other candidate"))
      : legendKey("item", count(others.length, "candidate"));
  return [
    size > 0 &&
      legendKey(
        "chosen",
        `${number(size)} chosen${unseen > 0 ? `, of which ${number(unseen)} with no place` : ""}`,
      ),
    ...special,
    others.length > 0 && rest,
    far && (travel || !reach?.network)
      ? legendKey("reach", `Within ${far} ${travel ? TRAVEL[travel].toLowerCase() : ""}`.trim())
      : null,
    unplaced > unseen &&
      h("span", {}, `${count(unplaced - unseen, unseen > 0 ? "other item" : "item")} with no place`),
    credit && h("span", { class: "attribution" }, credit),
  ];
}
