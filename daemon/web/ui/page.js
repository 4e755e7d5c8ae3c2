// The parts that pages are made of.

import { h } from "../lib/dom.js";

/**
 * @param {string} title
 * @param {Child} lead
 * @param {...Child} actions
 */
export function heading(title, lead, ...actions) {
  return h(
    "div",
    { class: "heading row spread" },
    h("div", {}, h("h1", {}, title), lead && muted(lead)),
    row(...actions),
  );
}

/**
 * @param {string | HTMLElement | null} title
 * @param {...Child} content
 */
export function card(title, ...content) {
  return h(
    "section",
    { class: "card stack" },
    typeof title === "string" ? h("h2", {}, title) : title,
    content,
  );
}

/** @type {(tag: "div" | "p", look: string) => (...content: Child[]) => HTMLElement} */
export const block = (tag, look) => (...content) => h(tag, { class: look }, content);

export const stack = block("div", "stack");
export const tightStack = block("div", "stack tight");
export const row = block("div", "row");
export const muted = block("p", "muted");
export const hint = block("p", "hint");

/** A row whose last part stands at the far end. */
export const spread = block("div", "row spread");

/** A page that is one column of text and fields. */
export const narrow = block("div", "narrow stack");

/** @type {(title: Child, actions: Child) => HTMLElement} */
export const titleRow = (title, actions) => spread(h("h2", {}, title), actions);

/** @type {(figure: string, ...rest: Child[]) => HTMLElement} */
export const figureLine = (figure, ...rest) => h("p", {}, h("strong", { class: "figure" }, figure), ...rest);

/**
 * @param {string} text
 * @param {string} tone
 */
export const badge = (text, tone = "") => h("span", { class: `badge ${tone}` }, text);

/**
 * @param {string} text
 * @param {string} href
 * @param {string} look
 */
export const link = (text, href, look = "") => h("a", { href, class: look || null }, text);

/**
 * @param {Child} text
 * @param {() => unknown} click
 * @param {string} look
 */
export function button(text, click, look = "") {
  return h("button", { type: "button", class: `button ${look}`, click }, text);
}

/**
 * A button whose short text needs its neighbours to make sense, so a screen reader gets a longer one.
 * @param {string} text
 * @param {string} description
 * @param {() => unknown} click
 */
export function smallButton(text, description, click) {
  return h("button", { type: "button", class: "button small", "aria-label": description, click }, text);
}

/**
 * @param {string} summary
 * @param {...Child} content
 */
export function folded(summary, ...content) {
  return h("details", {}, h("summary", {}, summary), stack(...content));
}

/**
 * @param {string} title
 * @param {string} text
 * @param {...Child} actions
 */
export function emptyState(title, text, ...actions) {
  const parts = [h("h2", {}, title), muted(text), row(...actions)];
  return h("section", { class: "card stack empty" }, parts);
}

/** @param {Pairs} pairs */
export function facts(pairs, look = "facts") {
  const lines = pairs.map(([term, value]) => value && h("div", {}, h("dt", {}, term), h("dd", {}, value)));
  return h("dl", { class: look }, lines);
}

/** @param {Pairs} pairs with figures, which are lined up */
export const amounts = (pairs) => facts(pairs, "amounts");

/** @type {(lines: string[], name?: string) => HTMLElement} */
export const lineList = (lines, name) =>
  h(
    "ul",
    { class: "names", "aria-label": name },
    lines.map((line) => h("li", {}, line)),
  );

/** @type {(title: string, remove: Child, ...fields: Child[]) => HTMLElement} One of a list of like things. */
export const removable = (title, remove, ...fields) =>
  h(
    "div",
    { class: "rule stack", role: "group", "aria-label": title },
    spread(h("h3", {}, title), remove),
    fields,
  );

/** @type {(title: Child, ...content: Child[]) => HTMLElement} A box within a card. */
export const inset = (title, ...content) =>
  h("div", { class: "rule stack tight" }, h("h3", {}, title), content);

/**
 * @param {string} look
 * @param {string} text
 */
export const legendKey = (look, text) => h("span", {}, h("span", { class: `key ${look}` }), text);
