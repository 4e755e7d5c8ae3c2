// Picks items of a ground set by searching their names and ids.

import { fill, h } from "../lib/dom.js";
import { labelOf, search, withId } from "../lib/items.js";
import { labelled } from "../ui/fields.js";
import { announceEdit } from "../ui/form.js";
import { hint, smallButton } from "../ui/page.js";

const MOST_MATCHES = 8;

/**
 * @param {Draft} draft
 * @param {import("../ui/draft.js").Path} path of the list of ids
 * @param {string} label
 * @param {Wire.Items} items
 * @param {{hint?: string, required?: boolean}} options
 */
export function itemPicker(draft, path, label, items, { hint: help, required } = {}) {
  /** @type {Set<string>} */
  const ids = new Set(draft.get(path)?.map(String));
  const input = h("input", {
    type: "search",
    name: [path].flat().join("/"),
    placeholder: "Search by name or id",
    autocomplete: "off",
  });
  const matches = h("div", { class: "row", "aria-live": "polite" });
  const picked = h("div", { class: "row picked" });

  /**
   * @param {Wire.Element} item
   * @param {boolean} add
   */
  const toggle = (item, add) => {
    const name = withId(labelOf(items, item), item.id);
    return smallButton(add ? `+ ${name}` : `${name} ×`, `${add ? "Add" : "Remove"} ${name}`, () => {
      ids[add ? "add" : "delete"](item.id);
      draft.set(path, [...ids]);
      input.value = "";
      input.focus();
      announceEdit(input);
    });
  };

  const draw = () => {
    const text = input.value.trim();
    const found = text ? search(items, text).filter((item) => !ids.has(item.id)) : [];
    // A name that is typed but not picked would otherwise be left out of a job that costs budget.
    const lack = required && ids.size === 0 ? "Pick at least one item." : "";
    input.setCustomValidity(text ? "Pick one of the matches, or empty this box." : lack);
    fill(
      matches,
      found.slice(0, MOST_MATCHES).map((item) => toggle(item, true)),
      found.length > MOST_MATCHES && hint(`and ${found.length - MOST_MATCHES} more`),
      text && found.length === 0 && hint("No other item matches."),
    );
    const byId = new Map(items.elements.filter(({ id }) => ids.has(id)).map((item) => [item.id, item]));
    fill(
      picked,
      [...ids].map((id) => toggle(byId.get(id) ?? { id }, false)),
    );
  };
  input.addEventListener("input", draw);
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter") {
      event.preventDefault();
      matches.querySelector("button")?.focus();
    }
  });
  draw();

  const field = labelled(label, input, help);
  field.append(matches, picked);
  return field;
}
