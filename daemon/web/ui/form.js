// Actions that call the daemon: each runs once at a time, and shows its own failure.

import { fill, h } from "../lib/dom.js";
import { errorNotice } from "./notice.js";

/** @typedef {import("../lib/dom.js").Child} Child */

/**
 * The control is not disabled while it is busy, because that would lose the keyboard's place.
 * @param {HTMLElement} control
 * @param {HTMLElement} outlet for the error
 * @param {() => unknown} action
 */
async function perform(control, outlet, action) {
  if (control.ariaDisabled === "true") {
    return;
  }
  control.ariaDisabled = "true";
  fill(outlet);
  try {
    await action();
  } catch (error) {
    fill(outlet, errorNotice(error));
    outlet.scrollIntoView({ block: "nearest" });
  } finally {
    control.ariaDisabled = null;
  }
}

/**
 * @param {string} text
 * @param {HTMLElement} outlet for the error
 * @param {() => unknown} action
 * @param {string} look
 */
export function actionButton(text, outlet, action, look = "") {
  const control = h("button", { type: "button", class: `button ${look}` }, text);
  control.addEventListener("click", () => perform(control, outlet, action));
  return control;
}

/**
 * @param {string} verb the text of the submit button
 * @param {() => unknown} action
 * @param {(submit: HTMLButtonElement, errors: HTMLElement) => Child} layOut
 */
export function form(verb, action, layOut) {
  const submit = h("button", { class: "button primary" }, verb);
  const errors = h("div");
  const element = h("form", { class: "stack" }, layOut(submit, errors));
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    void perform(submit, errors, action);
  });
  unfoldMistakes(element);
  return element;
}

/**
 * The browser cannot point at a mistake that is folded away.
 * @param {HTMLFormElement} element
 */
export function unfoldMistakes(element) {
  const unfold = (/** @type {Event} */ event) =>
    event.composedPath().forEach((part) => part instanceof HTMLDetailsElement && (part.open = true));
  element.addEventListener("invalid", unfold, true);
}

/**
 * A part of a form that is built again when a choice changes what it holds. The keyboard keeps its place.
 * @param {(redraw: () => void) => Child} build
 */
export function redrawn(build) {
  const element = h("div", { class: "stack" });
  const redraw = () => {
    const controls = () => [...element.querySelectorAll("input, select, button")];
    const place = controls().findIndex((control) => control === document.activeElement);
    const titleOf = (/** @type {Element} */ details) => details.firstElementChild?.textContent;
    const open = [...element.querySelectorAll("details[open]")].map(titleOf);
    fill(element, build(redraw));
    element
      .querySelectorAll("details")
      .forEach((details) => (details.open ||= open.includes(titleOf(details))));
    const next = place < 0 ? null : (controls()[place] ?? controls().at(-1));
    if (next instanceof HTMLElement) {
      next.focus();
    }
    announceEdit(element);
  };
  fill(element, build(redraw));
  return { element, redraw };
}

/**
 * Tells the form around `element` of an edit that no control reported.
 * @param {Element} element
 */
export function announceEdit(element) {
  element.dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * A select and a radio button say "input" before their value is in the record, and "change" after.
 * @param {HTMLElement} element
 * @param {() => void} listener
 */
export function onEdit(element, listener) {
  element.addEventListener("input", listener);
  element.addEventListener("change", listener);
}

/**
 * The labels of the fields that are still to be filled in or corrected.
 * @param {HTMLElement} element
 */
export function mistakesIn(element) {
  return [...element.querySelectorAll("input:invalid, select:invalid")].map(
    (control) => control.closest(".field, fieldset")?.querySelector("label, legend")?.textContent,
  );
}
