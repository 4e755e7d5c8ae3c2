// Actions that call the daemon: each runs once at a time, and shows its own failure.

import { fill, h } from "../lib/dom.js";
import { turns } from "../lib/router.js";
import { errorNotice } from "./notice.js";
import { button, row, smallButton } from "./page.js";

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
  const control = button(text, () => perform(control, outlet, action), look);
  return control;
}

/**
 * @param {string} verb the text of the submit button
 * @param {() => unknown} action
 * @param {Child | ((submit: HTMLButtonElement, errors: HTMLElement) => Child)} fields or the whole layout
 */
export function form(verb, action, fields) {
  const submit = h("button", { class: "button primary" }, verb);
  const errors = h("div");
  const content = typeof fields === "function" ? fields(submit, errors) : [fields, errors, row(submit)];
  const element = h("form", { class: "stack" }, content);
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
 * Fields that are built again after every choice, since it may change what they are. The keyboard keeps its place.
 * @param {() => Child} build
 */
export function redrawn(build) {
  const element = h("div", { class: "stack" }, build());
  const redraw = () => {
    const controls = () => [...element.querySelectorAll("input, select, button")];
    const place = controls().findIndex((control) => control === document.activeElement);
    const titleOf = (/** @type {Element} */ details) => details.firstElementChild?.textContent;
    const open = [...element.querySelectorAll("details[open]")].map(titleOf);
    fill(element, build());
    element
      .querySelectorAll("details")
      .forEach((details) => (details.open ||= open.includes(titleOf(details))));
    const next = place < 0 ? null : (controls()[place] ?? controls().at(-1));
    if (next instanceof HTMLElement) {
      next.focus();
    }
    announceEdit(element);
  };
  element.addEventListener("change", ({ target }) => {
    if (target instanceof Element && target.matches("select, button, [type=radio], [type=checkbox]")) {
      redraw();
    }
  });
  return { element, redraw };
}

/**
 * A button that counts as a choice.
 * @type {typeof import("./page.js").smallButton}
 */
export function editButton(text, description, edit) {
  const control = smallButton(text, description, () => {
    edit();
    control.dispatchEvent(new Event("change", { bubbles: true }));
  });
  return control;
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
 * Acts on a form as it is filled in: now, and after each edit that changes what it says.
 * @param {HTMLElement} element
 * @param {() => unknown} stateOf
 * @param {(mistakes: string, wanted: AbortSignal) => unknown} act gets the labels of the fields that are still to
 *   be filled in or corrected, and a signal that fires at the next change
 * @returns {() => void} acts again, changed or not
 */
export function followForm(element, stateOf, act) {
  const nextTurn = turns();
  let last = "";
  /** @param {boolean} [isForced] */
  const update = (isForced) => {
    const mistakes = [...element.querySelectorAll("input:invalid, select:invalid")]
      .map((control) => control.closest(".field, fieldset")?.querySelector("label, legend")?.textContent)
      .join("; ");
    const state = mistakes || JSON.stringify([stateOf()]);
    if (isForced || state !== last) {
      last = state;
      act(mistakes, nextTurn());
    }
  };
  onEdit(element, () => update());
  update();
  return () => update(true);
}

/**
 * Throws if the work is no longer wanted by then.
 * @type {(milliseconds: number, wanted: AbortSignal) => Promise<void>}
 */
export const pause = (milliseconds, wanted) =>
  new Promise((resolve) => setTimeout(resolve, milliseconds)).then(() => wanted.throwIfAborted());
