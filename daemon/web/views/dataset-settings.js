// What the owner can change about a dataset after declaring it.

import { call } from "../lib/api.js";
import { membersIn, schemaNamed } from "../lib/contract.js";
import { fill, h } from "../lib/dom.js";
import { amount, count, rowsIn, someOf, time } from "../lib/format.js";
import { stored } from "../lib/lists.js";
import { reload } from "../lib/router.js";
import { isOwner } from "../lib/session.js";
import { confirmAction, confirmDeletion } from "../ui/dialog.js";
import { Draft } from "../ui/draft.js";
import { fieldRow } from "../ui/fields.js";
import { WHAT_FIGURES_REVEAL } from "../ui/figures-switch.js";
import { onEdit } from "../ui/form.js";
import { notice } from "../ui/notice.js";
import { button, hint, stack } from "../ui/page.js";
import { uploadTitle } from "./dataset-uploads.js";

const DAY_MS = 86_400_000;
const MOST_NAMED_UPLOADS = 5;

/**
 * The settings that a public dataset has too.
 * @param {Draft} draft
 */
export const upkeepFields = ({ select, number, text }) =>
  fieldRow(
    select("ground_set", "Usual ground set", {
      choices: [[undefined, "None"], ...stored.groundSets.map(({ name }) => name)],
      hint: "Every upload is checked against it, and forms start with it.",
    }),
    text("noun", "What reports call the people", { hint: "In the plural, such as trips or households." }),
    number("keep_days", "Days to keep an upload", {
      hint: "Older uploads are erased without asking. If empty, they stay.",
    }),
  );

/** @param {Draft} draft */
export const figuresField = ({ tick }) =>
  tick("figures", "Allow figures, and not only sets", { hint: WHAT_FIGURES_REVEAL });

/** @param {Draft} draft */
export function analystFields({ number, body }) {
  const warning = notice(
    "warning",
    "An analyst can then time a job, and its running time can reveal a single person.",
  );
  const fields = fieldRow(
    number("expected_agents", "Expected people", { hint: "A public guess. It saves paying to count them." }),
    number("min_epsilon", "Least epsilon of a job", { hint: "For analysts." }),
    number("release_seconds", "Least seconds to hold an answer", {
      hint: "A held answer comes at a set time, so its running time tells nothing. If empty, the daemon decides.",
    }),
  );
  const warn = () => (warning.hidden = body.release_seconds !== 0);
  onEdit(fields, warn);
  warn();
  return stack(fields, warning);
}

/**
 * @param {Draft} draft
 * @param {boolean} perPeriod
 */
export function budgetFields({ number }, perPeriod) {
  const scope = perPeriod ? "For all jobs on one period together." : "For all jobs together.";
  return [
    number("budget/epsilon", "Total epsilon (ε)", {
      required: true,
      hint: `${scope} Lower protects people more; a job often spends 0.1 to 1.`,
    }),
    number("budget/delta", "Total delta (δ)", { hint: "Most jobs need none." }),
  ];
}

/**
 * Names the uploads that saving would erase, with a box that must be ticked.
 * @param {Wire.StoredUpload[]} uploads
 * @param {number} days
 */
function erasureWarning(uploads, days) {
  const old = uploads.filter(({ at }) => Date.parse(at) + days * DAY_MS <= Date.now());
  const what = `${count(old.length, "upload")} with ${rowsIn(old)}`;
  const text = `Saving erases ${what} at once, for good: ${someOf(old.map(uploadTitle), MOST_NAMED_UPLOADS)}.`;
  return (
    old.length > 0 && notice("error", text, new Draft().tick("erase", `Erase ${what}`, { required: true }))
  );
}

/**
 * Only what was changed is sent, and null clears a setting.
 * @param {Wire.Dataset} dataset
 * @param {Wire.StoredUpload[]} uploads
 */
export function editDataset(dataset, uploads) {
  const schema = schemaNamed("DatasetPatch");
  const before = membersIn(schema, dataset);
  const draft = new Draft(structuredClone(before), schema);
  const privacy = !dataset.public && [
    fieldRow(budgetFields(draft, Boolean(dataset.periods))),
    hint(`${amount(dataset.spent)} is spent. A higher budget protects people less. The ledger records it.`),
    figuresField(draft),
    analystFields(draft),
  ];
  const [upkeep, erasure] = [upkeepFields(draft), h("div")];
  upkeep.addEventListener("input", () => fill(erasure, erasureWarning(uploads, draft.body.keep_days)));
  confirmAction({
    title: `Settings of ${dataset.name}`,
    content: [privacy, upkeep, erasure],
    verb: "Save",
    action: async () => {
      const { body } = draft;
      body.budget &&= { epsilon: 0, delta: 0, ...body.budget };
      const changes = Object.keys(schema.properties)
        .map((name) => [name, body[name] ?? null])
        .filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(before[name] ?? null));
      if (changes.length > 0) {
        await call("PATCH", ["datasets", dataset.name], { body: Object.fromEntries(changes) });
      }
      reload();
    },
  });
}

/** @param {Wire.Dataset} dataset */
export function restorationNotice({ name, periods, restored_from: at }) {
  const ask = () => {
    const { body, number, text } = new Draft({}, schemaNamed("SpentSinceBackup"));
    const period = text("period", "In the period", {
      when: periods,
      hint: "Give each period's own first. Last, leave this empty: that amount counts for all.",
    });
    confirmAction({
      title: `What did ${name} spend since the backup?`,
      content: fieldRow(
        number("epsilon", "Epsilon spent (ε)", { hint: "If unsure, give more. It cannot be taken back." }),
        number("delta", "Delta spent (δ)"),
        period,
      ),
      verb: "Add it to the ledger",
      action: () => call("POST", ["datasets", name, "ledger"], { body }).then(() => reload()),
    });
  };
  const text =
    at &&
    `This is a backup from ${time(at)}. It pays for nothing until the owner says what was spent since. `;
  return text && notice("warning", text, isOwner() && button("Say what was spent", ask, "small"));
}

/** @param {Wire.Dataset} dataset */
export function eraseDataset({ name }) {
  const check = (/** @type {string} */ text) => (text === name ? "" : `Type ${name}.`);
  const text =
    "Its rows and sketches are erased for good and its unfinished jobs are cancelled. What was spent stays spent.";
  confirmDeletion(["datasets", name], {
    title: `Erase ${name}?`,
    content: [text, new Draft().text("name", "Type its name to confirm", { required: true, check })],
    verb: "Erase",
    after: [],
  });
}
