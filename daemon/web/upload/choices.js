// The daemon's suggestions for settling a doubt about a file, as buttons.

import { h } from "../lib/dom.js";
import { sentence } from "../ui/notice.js";
import { button, folded, smallButton, tightStack } from "../ui/page.js";
import { settingName } from "../ui/references.js";

/** @typedef {(parameters: Record<string, string | undefined>, meaning?: string) => void} Choose */

const MOST_UNFOLDED = 6;

/**
 * @param {Wire.Choice[]} choices likeliest first
 * @param {Choose} choose
 */
export function choiceButtons(choices, choose) {
  const buttons = choices.map(({ parameters, meaning }) =>
    button(sentence(meaning), () => choose(parameters, meaning), "answer"),
  );
  const rest = buttons.splice(MOST_UNFOLDED);
  const legend = h("legend", {}, "If one of these is true of the file, choose it");
  const list = tightStack(buttons, rest.length > 0 && folded(`${rest.length} more`, rest));
  return buttons.length > 0 && h("fieldset", {}, legend, list);
}

/**
 * What the user has said about the file so far. Each part can be taken back.
 * @param {Record<string, unknown>} query
 * @param {Map<string, string>} meanings of the settings that came from a choice, by "name=value"
 * @param {Choose} choose
 */
export function corrections(query, meanings, choose) {
  /** @type {Map<string, Record<string, undefined>>} */
  const said = new Map();
  for (const [name, value] of Object.entries(query)) {
    const text = meanings.get(`${name}=${value}`) ?? settingName(`/${name}`, value);
    said.set(text, { ...said.get(text), [name]: undefined });
  }
  const chips = [...said].map(([text, undone]) =>
    smallButton(`${text} ×`, `Take back ${text}`, () => choose(undone)),
  );
  return (
    chips.length > 0 && h("div", { class: "row picked" }, h("span", { class: "hint" }, "You said:"), chips)
  );
}
