// Choose a file, see how it would be read, then store it. Only what was previewed can be stored.

import { ApiError } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { labelled } from "../ui/fields.js";
import { actionButton, unfoldMistakes } from "../ui/form.js";
import { errorNotice, warnings } from "../ui/notice.js";
import { card, row } from "../ui/page.js";
import { readOptions } from "./options.js";
import { firstLines, readingFacts } from "./reading.js";

/** @typedef {import("../lib/dom.js").Child} Child */

/**
 * @template {Wire.Preview} Answer
 * @typedef {object} Target
 * @property {import("../ui/fields.js").Values} query what the fields say about reading the file
 * @property {string[]} roles the columns that can be named
 * @property {Child} fields shown under the file
 * @property {Child} extras folded away with the format
 * @property {(file: File) => void} [onFile]
 * @property {(options: import("../lib/api.js").Options, dryRun: boolean) => Promise<Answer>} send
 * @property {(answer: Answer) => {title: string, findings: Child, verb: string | null}} judge a preview
 * @property {(answer: Answer) => unknown} onStored
 */

const ACCEPTED =
  "CSV, JSON, GeoJSON or Pabulib, gzipped or not. Nothing is stored until you have seen how it is read.";

/** @param {string} label */
function progressBar(label) {
  const element = h("progress", { "aria-label": label });
  return { element, onProgress: (/** @type {number} */ share) => (element.value = share) };
}

/**
 * @template {Wire.Preview} Answer
 * @param {Target<Answer>} target
 * @param {Answer} answer of the dry run
 * @param {import("../lib/api.js").Options} options that it was made with
 * @param {HTMLFormElement} form
 */
function previewCard(target, answer, options, form) {
  const { title, findings, verb } = target.judge(answer);
  const outlet = h("div");
  const store = async () => {
    if (form.reportValidity()) {
      const { element, onProgress } = progressBar("Uploading");
      fill(outlet, element);
      await target.onStored(await target.send({ ...options, onProgress }, false));
    }
  };
  const action = verb && row(actionButton(verb, outlet, store, "primary"));
  return card(title, readingFacts(answer), findings, warnings(answer.warnings), outlet, action);
}

/**
 * @template {Wire.Preview} Answer
 * @param {Target<Answer>} target
 * @param {AbortSignal} signal
 */
export function uploader(target, signal) {
  const input = h("input", { type: "file", name: "file", required: true });
  const peek = h("div");
  const result = h("div", { class: "stack", "aria-live": "polite" });
  const options = readOptions(target.query, target.roles, target.extras);
  const form = h(
    "form",
    { class: "stack" },
    card(null, labelled("File", input, ACCEPTED), peek, target.fields, options.element),
    result,
  );
  let previous = new AbortController();

  const preview = async () => {
    previous.abort();
    previous = new AbortController();
    const file = input.files?.[0];
    if (!file || !form.reportValidity()) {
      fill(result, file && row(h("button", { class: "button" }, "Read the file")));
      return;
    }
    const { element, onProgress } = progressBar("Reading the file");
    const request = { body: file, query: { ...target.query } };
    fill(result, card("Reading the file…", element));
    try {
      const answer = await target.send({ ...request, onProgress, signal: previous.signal }, true);
      const reworded = { ...answer, warnings: answer.warnings.map(options.reword) };
      fill(result, previewCard(target, reworded, request, form));
    } catch (error) {
      if (error instanceof ApiError && error.problem.status === 422) {
        options.offerFor(error.problem);
        error.problem.detail = options.reword(error.problem.detail);
      }
      const message = errorNotice(error);
      if (message) {
        fill(result, message, row(h("button", { class: "button" }, "Read it again")));
      }
    }
  };

  input.addEventListener("change", async () => {
    const file = input.files?.[0];
    if (file) {
      target.onFile?.(file);
    }
    // If the file cannot be read at all, the preview says so.
    fill(peek, file && (await firstLines(file).catch(() => null)));
  });
  form.addEventListener("change", ({ target: control }) => {
    // A name does not change how the file is read.
    if (!(control instanceof HTMLInputElement && control.name === "name")) {
      // On a phone the outcome of choosing a file would be below the edge of the screen.
      void preview().then(() => control === input && result.scrollIntoView({ block: "nearest" }));
    }
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void preview();
  });
  unfoldMistakes(form);
  signal.addEventListener("abort", () => previous.abort());
  return form;
}
