// The daemon's suggestions for settling a doubt about a file, as buttons.

import { h } from "../lib/dom.js";
import { textField } from "../ui/fields.js";
import { sentence } from "../ui/notice.js";
import { smallButton } from "../ui/page.js";

/** @typedef {import("../ui/fields.js").Values} Values */

/** @typedef {(name: string, value?: string) => string} Describe puts a parameter into words */

/**
 * A message ends by spelling out the choices, which the buttons make needless.
 * @param {string} text
 * @param {Wire.Doubts} doubts
 */
export const withoutChoices = (text, { choices }) =>
  choices?.length ? text.replace(/(?<=[.?]) Pass \?.*$/, "") : text;

/**
 * @param {Wire.Doubts} answer
 * @param {Describe} describe
 * @param {(parameters: Values) => void} choose
 */
export function choiceButtons({ choices = [] }, describe, choose) {
  const lines = choices.map(({ parameters, meaning }) => {
    /** @type {Values} */
    const values = { ...parameters };
    const pairs = Object.entries(parameters);
    const fields = pairs.map(
      ([name, value]) => !value && textField(values, name, describe(name), { required: true }),
    );
    const given = pairs.filter(([, value]) => value).map((pair) => describe(...pair));
    const control = h(
      "button",
      { class: "button" },
      given.length > 0 && h("strong", {}, given.join(" · ")),
      " ",
      h("span", {}, sentence(meaning)),
    );
    const line = h("form", { class: "row choice-line" }, fields, control);
    line.addEventListener("submit", (event) => {
      event.preventDefault();
      choose(values);
    });
    return line;
  });
  const legend = h("legend", {}, "If one of these is true of the file, choose it");
  return lines.length > 0 && h("fieldset", {}, legend, h("div", { class: "stack tight" }, lines));
}

/**
 * What the user has said about the file so far. Each part can be taken back.
 * @param {Values} query
 * @param {Describe} describe
 * @param {(parameters: Values) => void} choose
 */
export function corrections(query, describe, choose) {
  const chips = Object.entries(query).flatMap(([name, value]) => {
    const text = describe(name, value);
    return value ? smallButton(`${text} ×`, `Take back ${text}`, () => choose({ [name]: "" })) : [];
  });
  return (
    chips.length > 0 && h("div", { class: "row picked" }, h("span", { class: "hint" }, "You said:"), chips)
  );
}
