// Messages that stand out from the page.

import { ApiError } from "../lib/api.js";
import { h } from "../lib/dom.js";

/**
 * @param {"info" | "success" | "warning" | "error"} tone
 * @param {...import("../lib/dom.js").Child} content
 */
export function notice(tone, ...content) {
  return h("div", { class: `notice ${tone}`, role: tone === "error" && "alert" }, ...content);
}

/**
 * A few of the daemon's messages start in lower case, as with "the body".
 * @param {string} text
 */
export function sentence(text) {
  const capitalised = text.replace(/^[a-z]+(?= )/, (word) => word.charAt(0).toUpperCase() + word.slice(1));
  return /[.?!]$/.test(text) ? capitalised : `${capitalised}.`;
}

/** @param {string[] | undefined} texts */
export function warnings(texts = []) {
  return texts.map((text) => notice("warning", sentence(text)));
}

/** @param {Wire.Problem} problem */
function problemNotice(problem) {
  return notice("error", h("strong", {}, problem.title), h("p", {}, sentence(problem.detail)));
}

/**
 * Null for a request that the dashboard itself gave up.
 * @param {unknown} error
 */
export function errorNotice(error) {
  if (error instanceof ApiError) {
    return problemNotice(error.problem);
  }
  if (error instanceof DOMException && error.name === "AbortError") {
    return null;
  }
  reportError(error);
  return notice("error", h("strong", {}, "The dashboard went wrong"), h("p", {}, String(error)));
}
