// The daemon's messages refer to fields, parameters and items. Here they get the names that the page shows.

import { COLUMN_ROLES } from "../lib/catalogue.js";
import { labelsOf, withId } from "../lib/items.js";
import { stored } from "../lib/lists.js";

/**
 * For what a page may have no control of that name for.
 * @type {Record<string, string>}
 */
const NAMES = {
  agents: "People",
  exclude: "Banned items",
  expected_agents: "Expected people",
  fair: "Be fair",
  figures: "Allow figures",
  ground_set: "Candidates",
  groups: "Groups",
  include: "Pinned items",
  insist: "Spend anyway",
  keep_days: "Days to keep an upload",
  matroid: "Limits",
  max_value: "Highest possible rating",
  max_weight: "Highest weight",
  min_epsilon: "Least epsilon of a job",
  objective: "Goal",
  privacy: "Epsilon (ε)",
  release_seconds: "Least seconds to hold an answer",
  where: "For whom",
};

/**
 * A control's name is the path of its member, or the end of that.
 * @param {string} pointer
 */
function controlFor(pointer) {
  const scope = document.querySelector("dialog[open]") ?? document;
  const controls = /** @type {NodeListOf<HTMLInputElement>} */ (scope.querySelectorAll("main [name]"));
  return [...controls].find(({ name }) => pointer.endsWith(`/${name}`) || `/${name}`.endsWith(pointer));
}

/**
 * A field or a parameter as its control is labelled, with a value as the control shows it.
 * @param {string} pointer
 * @param {unknown} [value]
 */
export function settingName(pointer, value) {
  const keys = pointer.split("/").filter((key) => Number.isNaN(Number(key)));
  const control = controlFor(`/${keys.join("/")}`);
  const label = control?.closest(".field, fieldset")?.querySelector("label, legend") ?? control?.labels?.[0];
  const usual = keys
    .map((key) => NAMES[key] ?? (COLUMN_ROLES[key] && `${COLUMN_ROLES[key]} column`))
    .filter(Boolean)
    .pop();
  const option = [...(control?.querySelectorAll("option") ?? [])].find(
    (each) => each.value === String(value),
  );
  const isTick = typeof value === "boolean" || control?.type === "checkbox";
  const shown = option?.text ?? (isTick || typeof value === "object" ? "" : value);
  return (
    (label?.textContent ?? usual ?? keys.join(" ").replaceAll("_", " ")) +
    (shown || shown === 0 ? `: ${shown}` : "")
  );
}

/** @param {Wire.TemplatePart} part */
export function wordsFor({ text, field, parameter, value, item, http }) {
  const pointer = field ?? (parameter && `/${parameter}`);
  const name = pointer ? settingName(pointer, value) : item && withId(stored.items && labelsOf(stored.items, [item])[0], item);
  return http ? "" : name ? `“${name}”` : text;
}
