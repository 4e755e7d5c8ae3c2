// Picks items of a ground set by searching their names and ids.

import { fill, h } from "../lib/dom.js";
import { labelOf, search } from "../lib/items.js";
import { labelled } from "../ui/fields.js";
import { announceEdit } from "../ui/form.js";
import { hint, smallButton } from "../ui/page.js";

const MOST_MATCHES = 8;

/**
 * @param {Wire.Items} items
 * @param {string[]} ids changed in place
 * @param {string} label
 * @param {string} [help]
 */
export function itemPicker(items, ids, label, help) {
  const input = h("input", { type: "search", placeholder: "Search by name or id", autocomplete: "off" });
  const matches = h("div", { class: "row", "aria-live": "polite" });
  const picked = h("div", { class: "row picked" });

  /**
   * @param {Wire.Item} item
   * @param {boolean} add
   */
  const toggle = (item, add) => {
    const name = labelOf(items, item) === item.id ? item.id : `${labelOf(items, item)} (${item.id})`;
    return smallButton(add ? `+ ${name}` : `${name} ×`, `${add ? "Add" : "Remove"} ${name}`, () => {
      if (add) {
        ids.push(item.id);
      } else {
        ids.splice(ids.indexOf(item.id), 1);
      }
      input.value = "";
      input.focus();
      announceEdit(input);
    });
  };

  const draw = () => {
    const text = input.value.trim();
    const found = text ? search(items, text).filter((item) => !ids.includes(item.id)) : [];
    // A name that is typed but not picked would otherwise be left out of a job that costs budget.
    input.setCustomValidity(text && "Pick one of the matches, or empty this box.");
    fill(
      matches,
      found.slice(0, MOST_MATCHES).map((item) => toggle(item, true)),
      found.length > MOST_MATCHES && hint(`and ${found.length - MOST_MATCHES} more`),
      text && found.length === 0 && hint("No other item matches."),
    );
    fill(
      picked,
      items.elements.filter((item) => ids.includes(item.id)).map((item) => toggle(item, false)),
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
