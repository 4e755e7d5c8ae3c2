// Messages that stand out from the page.

import { ApiError } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { wordsFor } from "./references.js";

/**
 * @param {"info" | "success" | "warning" | "error"} tone
 * @param {...Child} content
 */
export function notice(tone, ...content) {
  return h("div", { class: `notice ${tone}`, role: tone === "error" && "alert" }, ...content);
}

/** @type {(tone: "warning" | "error", title: string, text: string) => HTMLElement} */
export const alarm = (tone, title, text) => notice(tone, h("strong", {}, title), h("p", {}, text));

/**
 * A few of the daemon's messages start in lower case, as with "the body".
 * @param {string} text
 */
export function sentence(text) {
  const capitalised = text.replace(/^[a-z]+(?= )/, (word) => word.charAt(0).toUpperCase() + word.slice(1));
  return /[.?!]$/.test(text) ? capitalised : `${capitalised}.`;
}

/**
 * @param {string} text of the daemon's
 * @param {Wire.Template | undefined} template the same as data
 */
export const worded = (text = "", template) =>
  sentence(template ? template.map(wordsFor).join("").trim() : text);

/** @param {{warnings?: string[], warning_templates?: Wire.Template[]}} answer */
export const warnings = ({ warnings: texts = [], warning_templates: templates }) =>
  texts.map((text, at) => notice("warning", worded(text, templates?.[at])));

/** @type {Partial<Record<Wire.Job["purpose"], string>>} */
const WORTHLESS = {
  sketch: "This sketch holds no data, so every plan from it is worthless.",
  figure: "This figure says nothing.",
};

/**
 * What went wrong while a job ran. The daemon tells only an owner.
 * @param {Wire.Job} job
 */
export function faultNotices({ purpose, stand_in: standIn, overran }) {
  const fault = "A fault kept the job from finishing. It is not refunded, and analysts are not told.";
  const leak =
    "Its answer is real, but its running time may have told others something about the data. Lessen " +
    "the machine's load, or hold jobs for longer in the dataset's settings.";
  return [
    standIn && alarm("error", WORTHLESS[purpose] ?? "This answer is random. Do not use it.", fault),
    overran && alarm("warning", "This job took longer than the time that it was held for.", leak),
  ];
}

/**
 * Null for a request that the dashboard itself gave up.
 * @param {unknown} error
 */
export function errorNotice(error) {
  if (error instanceof ApiError) {
    const { code, title, detail, template, choices } = error.problem;
    const text = h("p", {}, `${worded(detail, template)} ${error.advice}`.trim());
    // What has choices is a question, and no failure.
    const look = { class: `notice ${choices ? "warning" : "error"}`, role: "alert" };
    return h("div", look, code !== "invalid" && !choices && h("strong", {}, title), text);
  }
  if (error instanceof DOMException && error.name === "AbortError") {
    return null;
  }
  reportError(error);
  return alarm("error", "The dashboard went wrong", String(error));
}
