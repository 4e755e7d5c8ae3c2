// Choose a file, see how it would be read, then store it. It is stored just as it was previewed.

import { ApiError, call } from "../lib/api.js";
import { fill, h, moveFocus } from "../lib/dom.js";
import { confirmAction } from "../ui/dialog.js";
import { Draft } from "../ui/draft.js";
import { inputOf, labelled } from "../ui/fields.js";
import { announceEdit, redrawn, unfoldMistakes } from "../ui/form.js";
import { errorNotice, notice, warnings } from "../ui/notice.js";
import { button, card, row, stack } from "../ui/page.js";
import { choiceButtons, corrections } from "./choices.js";
import { readOptions } from "./options.js";
import { firstLines, planFacts, understanding } from "./reading.js";
import { columnRoles } from "./roles.js";
import { keepInSight } from "./transfers.js";

/** @typedef {import("../lib/dom.js").Child} Child */
/** @typedef {import("../lib/contract.js").Json} Json */

/**
 * @typedef {object} Target
 * @property {Json} schema of the query
 * @property {string} [accepted] the formats, if they are not the usual ones
 * @property {Wire.Kind} [kind]
 * @property {string[]} columns the parameters that name a column
 * @property {HTMLElement} fields shown under the file; what is typed there does not change how it is read
 * @property {[field: HTMLElement | null, (file: File) => string]} suggestion
 * @property {() => {method: string, path: string[], query?: Json, place: string}} destination
 * @property {(answer: any) => {title: string, findings: Child, verb: string | null}} judge a preview
 * @property {(query: Json) => Child[]} [consequences] of storing that cannot be undone
 * @property {(answer: any) => unknown} onStored
 */

const ACCEPTED =
  "CSV, Excel, JSON, GeoJSON, KML, a shapefile, NumPy's .npy, a survey's export or an election's file, zipped or not. " +
  "Nothing is stored until you have seen how it is read.";

/** @param {File} file */
export function nameFrom(file) {
  const stem = file.name.replace(/(\.osm)?(\.\w+)?(\.gz)?$/, "").normalize("NFD");
  const plain = stem.replace(/\p{M}/gu, "").replace(/[^\w.-]+/g, "-");
  return plain.replace(/^[_.-]+/, "").slice(0, 64) || "candidates";
}

/**
 * A browser will not read a file that has changed since it was chosen, and says only that the request failed.
 * @param {File} file
 */
const hasChanged = (file) =>
  file
    .slice(0, 1)
    .arrayBuffer()
    .then(
      () => false,
      () => true,
    );

/**
 * @param {Target} target
 * @param {AbortSignal} signal
 */
export function uploader(target, signal) {
  const input = h("input", { type: "file", required: true });
  const [peek, result] = [h("div"), h("div", { class: "stack", "aria-live": "polite" })];
  const reading = new Draft({}, target.schema);
  const options = redrawn(() => readOptions(reading, target.columns, target.kind));
  // Without a submit button, Enter in a field would do nothing.
  const parts = card(
    null,
    labelled("File", input, target.accepted ?? ACCEPTED),
    peek,
    target.fields,
    options.element,
  );
  const form = h("form", {}, parts, h("button", { hidden: true }));
  const readButton = (/** @type {string} */ text) => row(button(text, () => form.requestSubmit()));
  /** @type {Map<string, string>} */
  const meanings = new Map();
  let previous = new AbortController();
  let [hadFile, suggested, previewed] = [false, "", ""];
  /**
   * The last that were told, since not every refusal tells them.
   * @type {Wire.Column[] | undefined}
   */
  let columns;

  /** @type {import("./choices.js").Choose} */
  const choose = async (parameters, meaning) => {
    for (const [name, value] of Object.entries(parameters)) {
      reading.set(name, value);
      if (meaning) {
        meanings.set(`${name}=${value}`, meaning);
      }
    }
    options.redraw();
    await preview();
    moveFocus(result.querySelector("h2"));
  };
  /** @param {Partial<Wire.Problem>} doubts */
  const remedies = (doubts) => {
    columns = doubts.columns ?? columns;
    return [
      choiceButtons(doubts.choices ?? [], choose),
      columnRoles({ ...doubts, columns }, reading, target.columns, () => choose({})),
      corrections(reading.body, meanings, choose),
    ];
  };

  /** @type {(file: File, title: string, more: Json) => [Promise<any>, HTMLElement]} */
  const send = (file, title, { signal: wanted, ...more }) => {
    const { method, path, query } = target.destination();
    const bar = h("progress", { "aria-label": title });
    const onProgress = (/** @type {number} */ share) => (bar.value = share);
    fill(result, card(`${title}…`, bar));
    return [
      call(method, path, {
        body: file,
        query: { ...query, ...reading.body, ...more },
        onProgress,
        signal: wanted,
      }),
      bar,
    ];
  };

  /** @type {(file: File, error: unknown, title: string) => Promise<void>} */
  const refuse = async (file, error, title) => {
    if (!(error instanceof ApiError)) {
      errorNotice(error);
    } else if (error.problem.status === 0 && (await hasChanged(file))) {
      input.value = "";
      fill(
        result,
        card(
          title,
          notice("warning", `${file.name} has changed or moved since you chose it. Choose it again.`),
        ),
      );
    } else {
      fill(result, card(title, errorNotice(error), ...remedies(error.problem), readButton("Read it again")));
    }
  };

  /** @param {File} file */
  const store = async (file) => {
    const [storing, bar] = send(file, "Storing the file", {});
    void keepInSight(file.name, target.destination().place, storing, bar, signal);
    form.inert = true;
    await storing.then(
      (answer) => signal.aborted || target.onStored(answer),
      (error) =>
        refuse(
          file,
          error,
          error.refused ? "Nothing is stored yet" : "Read it again to see whether it was stored",
        ),
    );
    form.inert = false;
  };

  /** @type {(file: File, verb: string) => void} */
  const askAndStore = (file, verb) => {
    const content =
      target.consequences?.({ ...target.destination().query, ...reading.body }).filter(Boolean) ?? [];
    if (!form.reportValidity()) {
      return;
    }
    if (content.length > 0) {
      confirmAction({
        title: "This cannot be undone",
        content: content.flat(),
        verb,
        action: async () => void store(file),
      });
    } else {
      void store(file);
    }
  };

  const preview = async () => {
    previous.abort();
    previous = new AbortController();
    const file = input.files?.[0];
    previewed = file && form.reportValidity() ? JSON.stringify(reading.body) : "";
    if (!file || !previewed) {
      fill(result, file && readButton("Read the file"));
      return;
    }
    try {
      const answer = await send(file, "Reading the file", { dry_run: 1, signal: previous.signal })[0];
      const { title, findings, verb } = target.judge(answer);
      const action = verb && row(button(verb, () => askAndStore(file, verb), "primary"));
      fill(
        result,
        card(
          title,
          understanding(answer),
          findings,
          warnings(answer),
          ...remedies(answer),
          planFacts(answer.plan ?? {}, !answer.columns?.length),
          action,
        ),
      );
    } catch (error) {
      await refuse(file, error, "Nothing is stored yet");
    }
  };

  input.addEventListener("change", async () => {
    const file = input.files?.[0];
    const [field, suggest] = target.suggestion;
    if (hadFile) {
      // What was said of one file need not be true of the next.
      reading.body = {};
      options.redraw();
    }
    [hadFile, columns] = [true, undefined];
    if (file && inputOf(field).value === suggested) {
      inputOf(field).value = suggested = suggest(file);
      announceEdit(inputOf(field));
    }
    // If the file cannot be read at all, the preview says so.
    fill(peek, file && (await firstLines(file).catch(() => null)));
  });
  // The preview goes with the first key, so that no button is there to be replaced while it is being clicked.
  options.element.addEventListener("input", () => {
    if (previewed && previewed !== JSON.stringify(reading.body)) {
      previous.abort();
      previewed = "";
      fill(result, readButton("Read it again"));
    }
  });
  form.addEventListener("change", ({ target: control }) => {
    if (!previewed || control === input || control instanceof HTMLSelectElement) {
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
  return stack(form, result);
}
