// Pinning and banning: the draft's lists, and the tool that says what a click on the map does.

import { h } from "../lib/dom.js";
import { numberOf } from "../ui/fields.js";
import { smallButton } from "../ui/page.js";

/** @typedef {"include" | "exclude"} List */

/** @type {[List, string][]} */
export const LISTS = [
  ["include", "Pin"],
  ["exclude", "Ban"],
];

/**
 * @param {import("../compose/draft.js").Draft} draft
 * @param {(rank: number) => void} setRank makes room for one pin more than the plan has items
 * @param {() => void} onChange
 */
export function marking(draft, setRank, onChange) {
  /** @type {List} */
  let tool = "include";
  const changed = () => {
    clear.hidden = draft.include.length + draft.exclude.length === 0;
    if (draft.include.length > (numberOf(draft.values.rank) ?? Infinity)) {
      setRank(draft.include.length);
    }
    onChange();
  };
  const clear = smallButton("Clear pins and bans", "Clear pins and bans", () => {
    Object.assign(draft, { include: [], exclude: [] });
    changed();
  });
  clear.hidden = draft.include.length + draft.exclude.length === 0;

  /** @type {(list: List, id: string) => void} */
  const toggle = (list, id) => {
    const wasIn = draft[list].includes(id);
    for (const [name] of LISTS) {
      draft[name] = draft[name].filter((other) => other !== id);
    }
    if (!wasIn) {
      draft[list].push(id);
    }
    changed();
  };
  const choices = LISTS.map(([list, verb]) => {
    const input = h("input", {
      type: "radio",
      name: "tool",
      checked: list === tool,
      change: () => (tool = list),
    });
    return h("label", { class: "check" }, input, `${verb} it`);
  });
  const name = "Click an item to";
  return {
    tools: h(
      "div",
      { class: "row", role: "radiogroup", "aria-label": name },
      h("span", { class: "muted" }, name),
      choices,
    ),
    clear,
    toggle,
    pick: (/** @type {string} */ id) => toggle(tool, id),
  };
}
