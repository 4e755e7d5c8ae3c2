// The fields that say whom a question is about: some groups only, fairly, or each group by itself.

import { itemNoun } from "../lib/catalogue.js";
import { whereInWords } from "../lib/format.js";
import { fewValues } from "../lib/items.js";
import { fieldRow } from "../ui/fields.js";
import { notice } from "../ui/notice.js";
import { card, hint } from "../ui/page.js";
import { namesIn } from "./declaration.js";
import { divisionName } from "./shares.js";

const MOST_AREAS = 255;

/**
 * The ways to divide the people, as choices. An area is an attribute whose values the items share.
 * @param {Context} context
 */
function divisions(context) {
  const { draft, dataset, items } = context;
  const asked = [draft.get("fair/area"), draft.get("by/area")];
  const most = Math.min(MOST_AREAS, items.elements.length - 1);
  const areas = items.attributes.filter(
    (name) => dataset.kind === "points" && (asked.includes(name) || fewValues(items, name, most).length > 1),
  );
  return [
    ...groupsOf(context).map(([group]) => [{ group }, `By ${group}`]),
    ...areas.map((area) => [{ area }, `By ${area} (of the nearest ${itemNoun(dataset)})`]),
  ];
}

/**
 * Only a sketch of points knows the groups.
 * @param {Context} context
 */
const groupsOf = ({ draft, dataset }) =>
  Object.entries((!draft.body.sketch || dataset.kind === "points" ? dataset.groups : undefined) ?? {});

/**
 * A draft may come from other data. What this data lacks is dropped, and never in silence.
 * @param {Context} context
 */
function dropUnknown(context) {
  const { draft } = context;
  const { where = {}, by } = draft.body;
  const names = new Map(groupsOf(context).map(([name, group]) => [name, new Map(namesIn(group))]));
  const known = () => divisions(context).map(([value]) => JSON.stringify(value));
  const lost = [];
  for (const [group, kept] of Object.entries(where)) {
    if (![kept].flat().every((name) => names.get(group)?.has(name))) {
      draft.set(["where", group]);
      lost.push(`kept to where ${whereInWords({ [group]: kept })}`);
    }
  }
  draft.set("by", typeof by === "string" && by !== "item" ? { group: by } : by);
  for (const path of ["fair", "by"]) {
    const asked = draft.get(path);
    if (asked instanceof Object && !known().includes(JSON.stringify(asked))) {
      draft.set(path);
      lost.push(...(path === "fair" ? [`fair by ${divisionName(asked)}`] : []));
    }
  }
  return lost.length > 0 && notice("warning", `With this data it cannot be ${lost.join(", nor ")}.`);
}

/** @param {Context} context */
function whereFields(context) {
  const lost = dropUnknown(context);
  const fields = groupsOf(context).map(([name, group]) =>
    context.draft.ticks(["where", name], `Only where ${name} is`, {
      choices: namesIn(group),
      mayBeEmpty: true,
    }),
  );
  const cost = context.dataset.public || context.draft.body.sketch ? "" : " It costs the same either way.";
  return [lost, ...fields, fields.length > 0 && hint(`Tick nothing for everyone.${cost}`)];
}

/** @param {Context} context */
export function fairField(context) {
  const choices = divisions(context);
  return context.draft.select("fair", "Be fair", {
    when: choices.length > 0,
    choices: [[undefined, "No: the best total"], ...choices],
    hint: "A fair plan raises the worst served, and only then the total.",
  });
}

/**
 * A fair plan gives its parts' shares by itself.
 * @param {Context} context
 * @param {string} label
 * @param {{when?: boolean, first?: unknown[][], hint?: string}} options with the choices that come before the groups
 */
export function byField(context, label, { when = true, first = [], hint }) {
  const { draft } = context;
  const choices = when && !draft.body.fair ? [...first, ...divisions(context)] : [];
  return draft.select("by", label, { when: choices.some(([value]) => value), choices, hint });
}

/**
 * Null where there is nothing to ask.
 * @param {Context} context
 * @param {() => (HTMLElement | null)[]} [more]
 */
export function whomSection(context, more = () => [fairField(context)]) {
  const [where, others] = [whereFields(context), more()];
  return [...where, ...others].some(Boolean) ? card("For whom", where, fieldRow(others)) : null;
}
