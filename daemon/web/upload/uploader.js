// Choose a file, see how it would be read, then store it. Only what was previewed can be stored.

import { ApiError } from "../lib/api.js";
import { fill, h, moveFocus } from "../lib/dom.js";
import { labelled } from "../ui/fields.js";
import { actionButton, unfoldMistakes } from "../ui/form.js";
import { errorNotice, warnings } from "../ui/notice.js";
import { button, card, row, stack } from "../ui/page.js";
import { choiceButtons, corrections, withoutChoices } from "./choices.js";
import { readOptions } from "./options.js";
import { firstLines, readingFacts, understanding } from "./reading.js";
import { columnRoles } from "./roles.js";

/** @typedef {import("../lib/dom.js").Child} Child */

/**
 * @template {Wire.FileAnswer} Answer
 * @typedef {object} Target
 * @property {import("../ui/fields.js").Values} query what the fields say about reading the file
 * @property {string[]} columns the parameters that name a column
 * @property {string[]} roles that a column can be given
 * @property {Child} fields shown under the file
 * @property {() => Child} extras folded away with the format
 * @property {(file: File) => void} [onFile]
 * @property {(options: import("../lib/api.js").Options, dryRun: boolean) => Promise<Answer>} send
 * @property {(answer: Answer) => {title: string, findings: Child, verb: string | null}} judge a preview
 * @property {(answer: Answer) => unknown} onStored
 */

const ACCEPTED =
  "CSV, Excel, JSON, GeoJSON, KML, a shapefile, a survey's export or an election's file, zipped or not. " +
  "Nothing is stored until you have seen how it is read.";

/** @param {string} label */
function progressBar(label) {
  const element = h("progress", { "aria-label": label });
  return { element, onProgress: (/** @type {number} */ share) => (element.value = share) };
}

/**
 * @template {Wire.FileAnswer} Answer
 * @param {Target<Answer>} target
 * @param {Answer} answer of the dry run
 * @param {import("../lib/api.js").Options} options that it was made with
 * @param {HTMLFormElement} form
 * @param {Child[]} remedies
 */
function previewCard(target, answer, options, form, remedies) {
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
  return card(
    title,
    understanding(answer),
    findings,
    warnings(answer.warnings),
    ...remedies,
    readingFacts(answer),
    outlet,
    action,
  );
}

/**
 * @template {Wire.FileAnswer} Answer
 * @param {Target<Answer>} target
 * @param {AbortSignal} signal
 */
export function uploader(target, signal) {
  const input = h("input", { type: "file", name: "file", required: true });
  const peek = h("div");
  const result = h("div", { class: "stack", "aria-live": "polite" });
  const options = readOptions(target.query, target.columns, target.extras);
  const form = h(
    "form",
    {},
    card(null, labelled("File", input, ACCEPTED), peek, target.fields, options.element),
  );
  const readButton = (/** @type {string} */ text) => row(button(text, () => form.requestSubmit()));
  let previous = new AbortController();
  let hadFile = false;
  let previewed = "";
  /**
   * The last that were told, since not every refusal tells them.
   * @type {Wire.Column[] | undefined}
   */
  let columns;
  // A name or a label does not change how the file is read.
  const settings = () =>
    JSON.stringify([...new FormData(form)].filter(([name]) => !["name", "label"].includes(name)));

  /** @param {import("../ui/fields.js").Values} parameters */
  const choose = async (parameters) => {
    Object.assign(target.query, parameters);
    options.redraw();
    await preview();
    moveFocus(result.querySelector("h2"));
  };
  /** @param {Wire.Doubts} doubts */
  const remedies = (doubts) => {
    columns = doubts.columns ?? columns;
    return [
      choiceButtons(doubts, options.describe, choose),
      columnRoles({ ...doubts, columns }, target.query, target.roles, () => choose({})),
      corrections(target.query, options.describe, choose),
    ];
  };

  const preview = async () => {
    previous.abort();
    previous = new AbortController();
    previewed = settings();
    const file = input.files?.[0];
    if (!file || !form.reportValidity()) {
      fill(result, file && readButton("Read the file"));
      return;
    }
    const { element, onProgress } = progressBar("Reading the file");
    const request = { body: file, query: { ...target.query } };
    fill(result, card("Reading the file…", element));
    try {
      const answer = await target.send({ ...request, onProgress, signal: previous.signal }, true);
      const reworded = {
        ...answer,
        warnings: answer.warnings.map((text) => options.reword(withoutChoices(text, answer))),
      };
      fill(result, previewCard(target, reworded, request, form, remedies(answer)));
    } catch (error) {
      const problem = error instanceof ApiError ? error.problem : undefined;
      if (problem) {
        problem.detail = options.reword(withoutChoices(problem.detail, problem));
      }
      const message = errorNotice(error);
      if (message) {
        fill(
          result,
          card("Nothing is stored yet", message, ...remedies(problem ?? {}), readButton("Read it again")),
        );
      }
    }
  };

  input.addEventListener("change", async () => {
    const file = input.files?.[0];
    if (hadFile) {
      // What was said of one file need not be true of the next.
      Object.keys(target.query).forEach((name) => (target.query[name] = ""));
      options.redraw();
    }
    hadFile = true;
    columns = undefined;
    if (file) {
      target.onFile?.(file);
    }
    // If the file cannot be read at all, the preview says so.
    fill(peek, file && (await firstLines(file).catch(() => null)));
  });
  form.addEventListener("change", ({ target: control }) => {
    if (control === input || settings() !== previewed) {
      // On a phone the outcome of choosing a file would be below the edge of the screen.
      void preview().then(() => control === input && result.scrollIntoView({ block: "nearest" }));
    }
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void preview();
  });
  // Without a submit button, Enter in a field would do nothing.
  form.append(h("button", { hidden: true }));
  unfoldMistakes(form);
  signal.addEventListener("abort", () => previous.abort());
  return stack(form, result);
}
