// Pinning and banning: the draft's lists, and the tool that says what a click on the map does.

import { h } from "../lib/dom.js";
import { smallButton } from "../ui/page.js";

/** @typedef {"include" | "exclude"} List */

/** @type {[List, string][]} */
export const LISTS = [
  ["include", "Pin"],
  ["exclude", "Ban"],
];

/**
 * @param {Draft} draft
 * @param {List} list
 * @returns {string[]}
 */
export const marked = (draft, list) => draft.body[list]?.map(String) ?? [];

/**
 * @param {Draft} draft
 * @param {() => void} onChange
 */
export function marking(draft, onChange) {
  /** @type {List} */
  let tool = "include";
  /** @param {(list: List) => string[]} idsOf */
  const change = (idsOf) => {
    LISTS.forEach(([list]) => draft.set(list, idsOf(list)));
    clear.hidden = !draft.body.include && !draft.body.exclude;
    onChange();
  };
  const clear = smallButton("Clear pins and bans", "Clear pins and bans", () => change(() => []));
  clear.hidden = !draft.body.include && !draft.body.exclude;

  /** @type {(list: List, ...ids: string[]) => void} */
  const toggle = (list, ...ids) => {
    const added = marked(draft, list).includes(ids[0]) ? [] : ids;
    change((each) => [
      ...marked(draft, each).filter((id) => !ids.includes(id)),
      ...(each === list ? added : []),
    ]);
  };
  const sharesBan = (/** @type {string} */ id) => tool === "exclude" && !marked(draft, "include").includes(id);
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
  const group = { class: "row", role: "radiogroup", "aria-label": name };
  return {
    tools: h("div", group, h("span", { class: "muted" }, name), choices),
    clear,
    toggle,
    /** @type {(ids: string[]) => void} A ban is meant for the place, whatever else stands there. */
    pick: ([id, ...twins]) => toggle(tool, id, ...twins.filter(sharesBan)),
  };
}
