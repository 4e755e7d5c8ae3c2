// The owner's list of a dataset's uploads, and the ways of taking rows out again.

import { labelField } from "../compose/payment.js";
import { call } from "../lib/api.js";
import { schemaNamed } from "../lib/contract.js";
import { h } from "../lib/dom.js";
import { count, number, people, someOf, time } from "../lib/format.js";
import { go, reload } from "../lib/router.js";
import { confirmAction, confirmDeletion } from "../ui/dialog.js";
import { Draft } from "../ui/draft.js";
import { labelled } from "../ui/fields.js";
import { notice } from "../ui/notice.js";
import { button, card, folded, hint, row, smallButton, titleRow } from "../ui/page.js";
import { table } from "../ui/table.js";
import { planFacts } from "../upload/reading.js";

const WHAT_STAYS =
  "Nothing is refunded. The answers and sketches that were already paid for stay as they are.";
const MOST_NAMED_IDS = 20;

/** @param {Wire.StoredUpload} upload */
export const uploadTitle = ({ id, label }) => label ?? `Upload ${id}`;

/**
 * @param {string} name of the dataset
 * @param {Wire.StoredUpload} upload
 */
function uploadActions(name, upload) {
  const path = ["datasets", name, "uploads", upload.id];
  const relabel = () => {
    const draft = new Draft({ label: upload.label }, schemaNamed("UploadPatch"));
    confirmAction({
      title: "Label this upload",
      content: labelField(draft, "Only owners see it."),
      verb: "Save",
      action: () => call("PATCH", path, { body: { label: draft.body.label ?? null } }).then(() => reload()),
    });
  };
  const title = uploadTitle(upload);
  const remove = () =>
    confirmDeletion(path, {
      title: `Remove ${title}?`,
      content: `This erases ${count(upload.rows, "row")}. The file can be uploaded again. ${WHAT_STAYS}`,
      verb: "Remove the upload",
      news: `${title} was removed.`,
    });
  return row(
    smallButton("Label", `Label ${title}`, relabel),
    smallButton("Replace", `Replace ${title}`, () =>
      go(["datasets", name, "upload"], { replace: upload.id }),
    ),
    smallButton("Remove", `Remove ${title}`, remove),
  );
}

/** @param {Wire.Erasure} erasure */
function erasureNews({ rows, not_found: missing, rows_without_ids: unsearched }) {
  return [
    notice(rows > 0 ? "success" : "info", `${count(rows, "row")} erased.`),
    missing.length > 0 && notice("warning", `No row was found for ${someOf(missing, MOST_NAMED_IDS)}.`),
    unsearched > 0 &&
      notice("warning", `${count(unsearched, "row")} came with no ids, and could not be searched.`),
  ];
}

/** @param {string} name of the dataset */
function erasePeople(name) {
  const ids = h("textarea", { rows: 4, required: true, autocomplete: "off", spellcheck: "false" });
  confirmAction({
    title: `Erase people from ${name}`,
    content: [
      labelled("Their ids", ids, "One on each line, as in the column that identifies a person."),
      `Their rows are erased from every upload, for good. ${WHAT_STAYS} So do backups.`,
    ],
    verb: "Erase them",
    danger: true,
    action: async () => {
      const agents = ids.value.split("\n").flatMap((line) => line.trim() || []);
      reload(erasureNews(await call("POST", ["datasets", name, "erasures"], { body: { agents } })));
    },
  });
}

/**
 * @param {Wire.Dataset} dataset
 * @param {Wire.StoredUpload[]} uploads
 */
export function uploadsCard({ name, periods, keep_days: days }, uploads) {
  const list = table("Uploads", uploads, (upload) => [
    [
      "Upload",
      [uploadTitle(upload), upload.plan && folded("How it was read", planFacts(upload.plan, true))],
      "wrapping",
    ],
    periods && ["Period", upload.period],
    ["Rows", [number(upload.rows), upload.count !== undefined && ` (${people(upload.count)})`], "numeric"],
    ["When", time(upload.at)],
    ["Actions", uploadActions(name, upload), "actions"],
  ]);
  const erase = button("Erase people", () => erasePeople(name), "small danger");
  return card(
    titleRow("Uploads", erase),
    list ?? hint("None. The dataset is empty."),
    hint("Only owners see this list.", days ? ` Each upload is erased after ${count(days, "day")}.` : null),
  );
}
