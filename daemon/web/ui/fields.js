// Labelled controls, each bound to one key of a record of the text that was typed.

import { h, uniqueId } from "../lib/dom.js";

/** @typedef {Record<string, string | undefined>} Values */
/** @typedef {string | [value: string, text: string]} Choice */

/**
 * @typedef {object} TextOptions
 * @property {string} [hint]
 * @property {string} [placeholder]
 * @property {boolean} [required]
 * @property {string} [type]
 * @property {string} [list] the id of a datalist
 * @property {(text: string) => string} [check] says what is wrong with text that is not empty
 */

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
  return h("div", { class: "field" }, h("label", { for: control.id }, label), control, help);
}

/**
 * @param {Values} values
 * @param {string} name
 * @param {string} label
 * @param {TextOptions} options
 */
export function textField(values, name, label, { hint, check, type = "text", ...attributes } = {}) {
  const input = h("input", { name, type, autocomplete: "off", spellcheck: "false", ...attributes });
  const take = () => {
    const text = input.value.trim();
    values[name] = text;
    input.setCustomValidity(text ? (check?.(text) ?? "") : input.value && "Spaces alone will not do.");
  };
  input.autocapitalize = "off";
  input.value = values[name] ?? "";
  input.addEventListener("input", take);
  take();
  return labelled(label, input, hint);
}

/**
 * Numbers are typed as text: a number input changes under the mouse wheel, and reads "1,000" by locale.
 * @param {Values} values
 * @param {string} name
 * @param {string} label
 * @param {TextOptions & {whole?: boolean, zero?: boolean, most?: number}} options
 */
export function numberField(values, name, label, { whole, zero, most = Infinity, ...options } = {}) {
  /** @param {string} text */
  const check = (text) => {
    if (
      !(whole ? /^\d+$/ : /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i).test(text) ||
      !Number.isFinite(Number(text))
    ) {
      return `Write a ${whole ? "whole number such as 20" : "number such as 0.5 or 2000"}, with no commas.`;
    }
    if (Number(text) === 0 && !zero) {
      return "It must be above 0.";
    }
    return Number(text) > most ? `It must be at most ${most}.` : "";
  };
  return textField(values, name, label, { ...options, check });
}

/**
 * A numberField() with a slider under it. Any number can still be typed.
 * @param {Values} values
 * @param {string} name
 * @param {string} label
 * @param {number[]} stops of the slider, in rising order
 * @param {Parameters<typeof numberField>[3]} options
 */
export function sliderField(values, name, label, stops, options) {
  const field = numberField(values, name, label, options);
  const input = /** @type {HTMLInputElement} */ (field.querySelector("input"));
  const slider = h("input", { type: "range", max: stops.length - 1, "aria-label": `${label}, as a slider` });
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
 * The name of a dataset, ground set, token or period.
 * @param {Values} values
 * @param {string} example
 */
export function nameField(values, example, name = "name", label = "Name") {
  const rule = "Up to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit.";
  const check = (/** @type {string} */ text) => (/^[A-Za-z0-9][\w.-]{0,63}$/.test(text) ? "" : rule);
  return textField(values, name, label, { required: true, hint: `Such as ${example}. No spaces.`, check });
}

const MOST_LABEL_BYTES = 200;

/**
 * @param {Values} values
 * @param {string} hint
 */
export function labelField(values, hint) {
  const check = (/** @type {string} */ text) =>
    new Blob([text]).size > MOST_LABEL_BYTES ? `It must be at most ${MOST_LABEL_BYTES} bytes long.` : "";
  return textField(values, "label", "Label (optional)", { hint, check });
}

/**
 * A value that is not among the choices becomes the first of them, unless there is a `prompt`: then the user
 * has to choose.
 * @param {Values} values
 * @param {string} name
 * @param {string} label
 * @param {Choice[]} choices
 * @param {{hint?: string, prompt?: string, onChange?: () => void}} options
 */
export function selectField(values, name, label, choices, { hint, prompt, onChange } = {}) {
  const options = choices.map((choice) => {
    const [value, text] = typeof choice === "string" ? [choice, choice] : choice;
    return h("option", { value, selected: value === values[name] }, text);
  });
  const select = h(
    "select",
    { name, required: Boolean(prompt) },
    prompt && h("option", { value: "" }, prompt),
    options,
  );
  values[name] = select.value;
  select.addEventListener("change", () => {
    values[name] = select.value;
    onChange?.();
  });
  return labelled(label, select, hint);
}

/**
 * Like selectField(), for choices that each need a line of explanation.
 * @param {Values} values
 * @param {string} name
 * @param {string} legend
 * @param {[string, {title: string, text: string}][]} choices
 * @param {() => void} onChange
 */
export function radioField(values, name, legend, choices, onChange) {
  if (!choices.some(([value]) => value === values[name])) {
    values[name] = choices[0]?.[0];
  }
  const labels = choices.map(([value, { title, text }]) => {
    const change = () => {
      values[name] = value;
      onChange();
    };
    const input = h("input", { type: "radio", name, value, checked: value === values[name], change });
    return h("label", { class: "choice" }, input, h("strong", {}, title), h("span", { class: "hint" }, text));
  });
  return h("fieldset", {}, h("legend", {}, legend), h("div", { class: "choices" }, labels));
}

/**
 * @param {Values} values
 * @param {string} name holds `value` while the box is ticked, and is empty otherwise
 * @param {string} label
 * @param {{value?: string, onChange?: () => void}} options
 */
export function checkField(values, name, label, { value = "yes", onChange } = {}) {
  const input = h("input", { type: "checkbox", name, checked: Boolean(values[name]) });
  input.addEventListener("change", () => {
    values[name] = input.checked ? value : "";
    onChange?.();
  });
  return h("label", { class: "check" }, input, label);
}

/** @param {...import("../lib/dom.js").Child} fields */
export const fieldRow = (...fields) => h("div", { class: "fields" }, ...fields);

/**
 * Undefined for an empty field, so that JSON leaves it out.
 * @param {string | undefined} text
 */
export const numberOf = (text) => (text ? Number(text) : undefined);

/** @param {string | undefined} text with commas between the parts */
export function listOf(text = "") {
  return text.split(",").flatMap((part) => part.trim() || []);
}
