// Labelled controls, and the checks of what is typed into them.

import { h, uniqueId } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { block } from "./page.js";

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
export function labelled(label, control, hint) {
  control.id = uniqueId();
  const help = hint && h("p", { class: "hint", id: uniqueId() }, hint);
  if (help) {
    control.setAttribute("aria-describedby", help.id);
  }
  return h("div", { class: "field stack tight" }, h("label", { for: control.id }, label), control, help);
}

export const fieldRow = block("div", "fields");

/** @param {Element | null} field */
export const inputOf = (field) => /** @type {HTMLInputElement} */ (field?.querySelector("input"));

/**
 * Adds a slider to the field of a number. Any number can still be typed.
 * @param {HTMLElement | null} field
 * @param {number[] | undefined} stops in rising order; with none there is no slider
 */
export function withSlider(field, stops) {
  if (!field || !stops) {
    return field;
  }
  const input = inputOf(field);
  const name = `${field.querySelector("label")?.textContent}, as a slider`;
  const slider = h("input", { type: "range", max: stops.length - 1, "aria-label": name });
  const follow = () => {
    const above = input.value ? stops.findIndex((stop) => stop >= Number(input.value)) : -1;
    slider.value = String(above < 0 ? stops.length - 1 : above);
    slider.ariaValueText = input.value;
  };
  slider.addEventListener("input", () => {
    input.value = String(stops[slider.valueAsNumber]);
    input.dispatchEvent(new Event("input"));
  });
  input.addEventListener("input", follow);
  follow();
  input.after(slider);
  field.classList.add("slider");
  return field;
}

/**
 * Numbers are typed as text: a number input changes under the mouse wheel, and reads "1,000" by locale.
 * @param {string} text
 * @param {Json} schema whose `unit` is the value of a typed 1, such as 0.01 for %
 */
export function numberMistake(
  text,
  { type, minimum, maximum, exclusiveMinimum, exclusiveMaximum, unit = 1 },
) {
  const whole = type === "integer" && unit === 1;
  const value = Number(text) * unit;
  if (!(whole ? /^\d+$/ : /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i).test(text) || !Number.isFinite(value)) {
    return `Write a ${whole ? "whole number such as 20" : "number such as 0.5 or 2000"}, with no commas.`;
  }
  /** @type {[boolean, string, number][]} */
  const bounds = [
    [value <= exclusiveMinimum, "above", exclusiveMinimum],
    [value < minimum, "at least", minimum],
    [value >= exclusiveMaximum, "below", exclusiveMaximum],
    [value > maximum, "at most", maximum],
  ];
  const broken = bounds.find(([isBroken]) => isBroken);
  return broken ? `It must be ${broken[1]} ${number(broken[2] / unit)}.` : "";
}

/**
 * @param {string} text
 * @param {Json} schema in which only a name has a `pattern`
 */
export function textMistake(text, { pattern = "", maxLength }) {
  if (!new RegExp(pattern).test(text)) {
    return "Up to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit.";
  }
  return new Blob([text]).size > maxLength ? `It must be at most ${maxLength} bytes long.` : "";
}

/** @param {string | undefined} text with the separator between its parts */
export const listOf = (text = "", separator = ",") =>
  text.split(separator).flatMap((part) => part.trim() || []);
