// What a plan looks like on the map, and the legend that explains it.

import { TRAVEL } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { count, distance, number } from "../lib/format.js";
import { named, stored } from "../lib/lists.js";
import { legendKey } from "../ui/page.js";

/**
 * @typedef {object} Plan each list holds ids
 * @property {string[]} [selected] numbered from 1, as in the table
 * @property {ReturnType<typeof import("../lib/catalogue.js").reachOf>} [reach] of each chosen item
 * @property {string[]} [pinned]
 * @property {string[]} [banned]
 * @property {Wire.Changes} [changes] from what exists
 * @property {Record<string, number>} [loads] which size the pins
 * @property {string[]} [earlier] the plan that it is compared with
 */

/** @typedef {ReturnType<typeof sceneOf>} Scene */

const MOST_KEPT_NAMED = 12;

/**
 * So many kept items would hide what changes.
 * @param {Wire.Changes | undefined} changes
 */
export const areKeptMinor = (changes) =>
  Boolean(changes && changes.kept.length > MOST_KEPT_NAMED && changes.new.length + changes.closed.length > 0);

/**
 * @param {import("./places.js").Place[]} places
 * @param {Plan} plan
 */
export function sceneOf(places, { selected = [], reach, pinned, banned, earlier, changes, loads }) {
  const numbers = new Map(selected.map((id, index) => [id, String(index + 1)]));
  const [pins, bans, before, kept, closed] = [pinned, banned, earlier, changes?.kept, changes?.closed].map(
    (ids) => new Set(ids),
  );
  const heaviest = Math.max(1, ...Object.values(loads ?? {}));
  const isMarked = (/** @type {{id: string}} */ { id }) =>
    numbers.has(id) || pins.has(id) || bans.has(id) || before.has(id) || closed.has(id);
  const marks = places.filter(isMarked).map((place) => {
    const { id } = place;
    const looks = [
      pins.has(id) && "pinned",
      kept.has(id) && "kept",
      closed.has(id) && "closed",
      bans.has(id) && "banned",
      earlier && numbers.has(id) && !before.has(id) && "added",
      !numbers.has(id) && before.has(id) && "dropped",
    ];
    return {
      place,
      text: bans.has(id) ? "×" : (numbers.get(id) ?? ""),
      weight: loads && numbers.has(id) ? loads[id] / heaviest : undefined,
      isMinor: kept.has(id) && areKeptMinor(changes),
      look: looks.filter(Boolean).join(" "),
    };
  });
  const importance = (/** @type {{id: string}} */ { id }) =>
    2 * Number(numbers.has(id)) - Number(kept.has(id));
  return {
    marks: marks.sort((a, b) => importance(b.place) - importance(a.place)),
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
 * @param {Wire.Network | undefined} streets
 */
export function legendOf({ marks, chosen, others, size, reach }, unplaced, tiles, streets) {
  const { travel, unit = "metres" } = named(stored.networks, reach?.network) ?? {};
  const { radius } = reach ?? {};
  const far = radius && (unit === "metres" ? distance(radius) : `${number(radius)} ${unit}`);
  const credit = [...new Set([tiles?.attribution, streets?.attribution])].filter(Boolean).join(". ");
  const special = ["kept", "closed", "pinned", "banned", "added", "dropped"].map((look) => {
    const { length } = marks.filter((mark) => mark.look.includes(look));
    return length > 0 && legendKey(look, `${number(length)} ${look}`);
  });
  const fresh = size - marks.filter((mark) => mark.look.includes("kept")).length;
  const unseen = size - chosen.length;
  const rest =
    chosen.length > 0
      ? legendKey("candidate", count(others.length, "other candidate"))
      : legendKey("item", count(others.length, "candidate"));
  return [
    size > 0 &&
      legendKey(
        "chosen",
        `${fresh < size && unseen === 0 ? `${number(fresh)} new` : `${number(size)} chosen`}${unseen > 0 ? `, of which ${number(unseen)} with no place` : ""}`,
      ),
    ...special,
    marks.some((mark) => mark.weight) && h("span", {}, "A larger pin has a larger load"),
    others.length > 0 && rest,
    far && (travel || !reach?.network)
      ? legendKey("reach", `Within ${far} ${travel ? TRAVEL[travel].toLowerCase() : ""}`.trim())
      : null,
    unplaced > unseen &&
      h("span", {}, `${count(unplaced - unseen, unseen > 0 ? "other item" : "item")} with no place`),
    credit && h("span", { class: "attribution" }, credit),
  ];
}
