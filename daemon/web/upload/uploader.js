// Choose a file, see how it would be read, then store it. It is stored just as it was previewed.

import { ApiError, call } from "../lib/api.js";
import { fill, h, moveFocus } from "../lib/dom.js";
import { pageSignal, turns } from "../lib/router.js";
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

/**
 * @typedef {object} Target
 * @property {Json} schema of the query
 * @property {string} [accepted] the formats, if they are not the usual ones
 * @property {Wire.Kind} [kind]
 * @property {string[]} columns the parameters that name a column
 * @property {Child} fields shown under the file; what is typed there does not change how it is read
 * @property {[field: HTMLElement | null, (file: File) => string]} suggestion
 * @property {() => {method: string, path: string[], query?: Json, place: string}} destination
 * @property {(answer: any) => {title: string, findings: Child, verb: string | null}} judge a preview
 * @property {(query: Json) => Child[]} [consequences] of storing that cannot be undone
 * @property {(answer: any) => unknown} onStored
 */

const ACCEPTED =
  "CSV, Excel, JSON, GeoJSON, KML, a shapefile, NumPy's .npy, a survey's export or an election's file, zipped or not. " +
  "Nothing is stored until you have seen how it is read.";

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

/** @param {Target} target */
export function uploader(target) {
  const signal = pageSignal();
  const input = h("input", { type: "file", required: true });
  const [peek, result] = [h("div"), h("div", { class: "stack", "aria-live": "polite" })];
  const reading = new Draft({}, target.schema);
  const options = redrawn(() => readOptions(reading, target.columns, target.kind));
  const chooser = labelled("File", input, target.accepted ?? ACCEPTED);
  // Without a submit button, Enter in a field would do nothing.
  const form = h(
    "form",
    {},
    card(chooser, peek, target.fields, options.element),
    h("button", { hidden: true }),
  );
  const readButton = (/** @type {string} */ text) => row(button(text, () => form.requestSubmit()));
  /** @type {Map<string, string>} */
  const meanings = new Map();
  const nextTurn = turns();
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

  /** @type {(title: string, ...content: Child[]) => void} */
  const tell = (title, ...content) => fill(result, card(title, content));
  const queryOf = () => ({ ...target.destination().query, ...reading.body });

  /** @type {(body: File, bar: HTMLProgressElement, trial?: AbortSignal) => Promise<any>} */
  const send = (body, bar, trial) => {
    const { method, path } = target.destination();
    const query = { ...queryOf(), dry_run: trial && 1 };
    bar.ariaLabel = trial ? "Reading the file" : "Storing the file";
    tell(`${bar.ariaLabel}…`, bar);
    return call(method, path, { body, query, onProgress: (share) => (bar.value = share), signal: trial });
  };

  /** @type {(file: File, error: unknown, mayBeStored?: boolean) => Promise<void>} */
  const refuse = async (file, error, mayBeStored) => {
    const title = mayBeStored ? "Read it again to see whether it was stored" : "Nothing is stored yet";
    if (!(error instanceof ApiError)) {
      errorNotice(error);
    } else if (error.problem.status === 0 && (await hasChanged(file))) {
      input.value = "";
      tell(
        title,
        notice("warning", `${file.name} has changed or moved since you chose it. Choose it again.`),
      );
    } else {
      tell(title, errorNotice(error), remedies(error.problem), readButton("Read it again"));
    }
  };

  /** @param {File} file */
  const store = async (file) => {
    const bar = h("progress");
    const storing = send(file, bar);
    void keepInSight(file.name, target.destination().place, storing, bar);
    form.inert = true;
    await storing.then(
      (answer) => signal.aborted || target.onStored(answer),
      (error) => refuse(file, error, !error.refused),
    );
    form.inert = false;
  };

  /** @type {(file: File, verb: string) => void} */
  const askAndStore = (file, verb) => {
    const content = target.consequences?.(queryOf()) ?? [];
    if (!form.reportValidity()) {
      return;
    }
    if (content.some(Boolean)) {
      confirmAction({ title: "This cannot be undone", content, verb, action: async () => void store(file) });
    } else {
      void store(file);
    }
  };

  const preview = async () => {
    const wanted = nextTurn();
    const file = input.files?.[0];
    previewed = file && form.reportValidity() ? JSON.stringify(reading.body) : "";
    if (!file || !previewed) {
      fill(result, file && readButton("Read the file"));
      return;
    }
    try {
      const answer = await send(file, h("progress"), wanted);
      const { title, findings, verb } = target.judge(answer);
      const action = verb && row(button(verb, () => askAndStore(file, verb), "primary"));
      const plan = planFacts(answer.plan ?? {}, !answer.columns?.length);
      tell(title, understanding(answer), findings, warnings(answer), remedies(answer), plan, action);
    } catch (error) {
      await refuse(file, error);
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
      nextTurn();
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
  return stack(form, result);
}
