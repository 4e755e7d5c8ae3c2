// The fields for growing what exists: which items those are, how many to add or close, and capacities.

import { itemNoun } from "../lib/catalogue.js";
import { count, whereInWords } from "../lib/format.js";
import { fewValues, idsOf } from "../lib/items.js";
import { Draft } from "../ui/draft.js";
import { fieldRow, inputOf, listOf, withSlider } from "../ui/fields.js";

/** @typedef {import("./matroid.js").Limits} Limits */

const MOST_STATUSES = 6;
const LISTED = "listed";

/**
 * @param {Context} context
 * @param {Limits} limits
 */
function existingFields({ draft, dataset, items }, limits) {
  const { baseline } = draft.body;
  const offered = items.attributes
    .filter((name) => name !== items.label)
    .flatMap((name) => fewValues(items, name, MOST_STATUSES).map((value) => ({ where: { [name]: value } })));
  const all = [...offered, ...(baseline?.where ? [baseline] : [])];
  const choices = new Map(all.map((each) => [whereInWords(each.where), each]));
  const way = new Draft({ way: Array.isArray(baseline) ? LISTED : baseline });
  const onChange = () => {
    draft.body.baseline = way.body.way === LISTED ? [] : way.body.way;
    const size = limits.add ?? limits.rank;
    Object.assign(limits, { rank: undefined, add: undefined, close: undefined });
    limits[draft.body.baseline ? "add" : "rank"] = size;
  };
  return [
    way.select("way", "What exists today", {
      choices: [
        [undefined, "Nothing yet"],
        ...[...choices].map((pair) => pair.reverse()),
        [LISTED, "The ids that I paste"],
      ],
      hint: baseline?.where && count(idsOf(items, baseline).length, itemNoun(dataset)),
      onChange,
    }),
    way.body.way === LISTED &&
      draft.list("baseline", "Their ids", {
        required: true,
        hint: "With commas between them. A pasted column will do if no id has a space.",
        parse: (text) => (text.includes(",") ? listOf(text) : text.split(/\s+/)),
      }),
  ];
}

/**
 * @param {Context} context
 * @param {Limits} limits
 * @param {number[]} [stops] of the slider
 */
export function sizeFields(context, limits, stops) {
  const { draft, dataset } = context;
  const sizes = new Draft(limits);
  const grows = Boolean(limits.add ?? limits.close ?? (draft.body.baseline && !limits.rank));
  const isFree = limits.rules.length > 0;
  const whole = { type: "integer", minimum: 1 };
  const size = sizes.number(
    grows ? "add" : "rank",
    `How many ${itemNoun(dataset)}s${grows ? " to add" : ""}`,
    {
      ...whole,
      hint: isFree && !grows ? "If empty, as many as the rules allow." : undefined,
    },
  );
  const phases = draft.list("phases", "Sizes of the phases", {
    placeholder: "such as 10, 10, 20",
    check: (text) =>
      /^[1-9]\d*(\s*,\s*[1-9]\d*)*$/.test(text) ? "" : "Give whole numbers with commas between them.",
    parse: (text) => listOf(text).map(Number),
  });
  const close = sizes.number("close", "How many to close", { ...whole, when: grows && draft.body.baseline });
  const fields = fieldRow(withSlider(size, stops), close, phases);
  const settle = () => (inputOf(size).required = !isFree && !limits.close);
  fields.addEventListener("input", settle);
  settle();
  return [fieldRow(existingFields(context, limits)), fields];
}

/** @param {Context} context */
export function capacityFields({ draft, items }) {
  if (!draft.schema.properties.matroid || !["facility", "radius"].includes(draft.get("objective/type"))) {
    draft.set("objective/capacity");
    return null;
  }
  const numeric = items.attributes.filter((name) =>
    items.elements.some((item) => /^\d/.test(String(item[name]))),
  );
  const choices = [[undefined, "The same for all"], ...numeric.map((name) => [name, `Each one's ${name}`])];
  const way = new Draft({ by: draft.get("objective/capacity/by") });
  const onChange = () => draft.set("objective/capacity", way.body.by && { by: way.body.by });
  const hint = "In people. If empty, there is no limit.";
  return [
    !way.body.by && draft.number("objective/capacity", "Capacity of a site", { hint }),
    numeric.length > 0 && way.select("by", "Capacities are", { choices, onChange }),
  ];
}
