// The owner's list of a dataset's uploads, and the ways of taking rows out again.

import { labelField } from "../compose/payment.js";
import { call } from "../lib/api.js";
import { schemaNamed } from "../lib/contract.js";
import { fill, h } from "../lib/dom.js";
import { count, number, people, time } from "../lib/format.js";
import { listAll } from "../lib/lists.js";
import { go } from "../lib/router.js";
import { confirmAction } from "../ui/dialog.js";
import { Draft } from "../ui/draft.js";
import { labelled } from "../ui/fields.js";
import { notice } from "../ui/notice.js";
import { button, card, folded, hint, row, smallButton, titleRow } from "../ui/page.js";
import { inPages, table } from "../ui/table.js";
import { planFacts } from "../upload/reading.js";

const WHAT_STAYS =
  "Nothing is refunded. The answers and sketches that were already paid for stay as they are.";
const MOST_NAMED_IDS = 20;

/** @typedef {(...news: import("../lib/dom.js").Child[]) => Promise<void>} Refresh */

/** @param {Wire.StoredUpload} upload */
export const uploadTitle = ({ id, label }) => label ?? `Upload ${id}`;

/**
 * @param {string} name of the dataset
 * @param {Wire.StoredUpload} upload
 * @param {Refresh} refresh
 */
function uploadActions(name, upload, refresh) {
  const path = ["datasets", name, "uploads", upload.id];
  const relabel = () => {
    const draft = new Draft({ label: upload.label }, schemaNamed("UploadPatch"));
    confirmAction({
      title: "Label this upload",
      content: labelField(draft, "Only owners see it."),
      verb: "Save",
      action: () => call("PATCH", path, { body: { label: draft.body.label ?? null } }).then(() => refresh()),
    });
  };
  const remove = () =>
    confirmAction({
      title: `Remove ${uploadTitle(upload)}?`,
      content: `This erases ${count(upload.rows, "row")}. The file can be uploaded again. ${WHAT_STAYS}`,
      verb: "Remove the upload",
      danger: true,
      action: () =>
        call("DELETE", path).then(() => refresh(notice("success", `${uploadTitle(upload)} was removed.`))),
    });
  return row(
    smallButton("Label", `Label ${uploadTitle(upload)}`, relabel),
    smallButton("Replace", `Replace ${uploadTitle(upload)}`, () =>
      go(["datasets", name, "upload"], { replace: upload.id }),
    ),
    smallButton("Remove", `Remove ${uploadTitle(upload)}`, remove),
  );
}

/** @param {Wire.Erasure} erasure */
function erasureNews({ rows, not_found: missing, rows_without_ids: unsearched }) {
  const more = missing.length > MOST_NAMED_IDS ? ` and ${number(missing.length - MOST_NAMED_IDS)} more` : "";
  return [
    notice(rows > 0 ? "success" : "info", `${count(rows, "row")} erased.`),
    missing.length > 0 &&
      notice("warning", `No row was found for ${missing.slice(0, MOST_NAMED_IDS).join(", ")}${more}.`),
    unsearched > 0 &&
      notice("warning", `${count(unsearched, "row")} came with no ids, and could not be searched.`),
  ];
}

/**
 * @param {string} name of the dataset
 * @param {Refresh} refresh
 */
function erasePeople(name, refresh) {
  const ids = h("textarea", { rows: 4, required: true, autocomplete: "off", spellcheck: "false" });
  confirmAction({
    title: `Erase people from ${name}`,
    content: [
      labelled("Their ids", ids, "One on each line, as in the column that identifies a person."),
      h("p", {}, `Their rows are erased from every upload, for good. ${WHAT_STAYS} So do backups.`),
    ],
    verb: "Erase them",
    danger: true,
    action: async () => {
      const agents = ids.value.split("\n").flatMap((line) => line.trim() || []);
      await refresh(erasureNews(await call("POST", ["datasets", name, "erasures"], { body: { agents } })));
    },
  });
}

/**
 * @param {Wire.Dataset} dataset
 * @param {AbortSignal} signal
 */
export async function uploadsCard({ name, periods, keep_days: days }, signal) {
  const [news, list] = [h("div", { class: "stack tight", role: "status" }), h("div")];
  /** @type {Wire.StoredUpload[]} */
  let uploads = [];
  /** @type {Refresh} */
  const refresh = async (...content) => {
    fill(news, ...content);
    uploads = await listAll(["datasets", name, "uploads"], "uploads", signal);
    /** @type {import("../ui/table.js").Column<Wire.StoredUpload>[]} */
    const columns = [
      {
        title: "Upload",
        cell: (upload) => [
          uploadTitle(upload),
          upload.plan && folded("How it was read", planFacts(upload.plan, true)),
        ],
        look: "wrapping",
      },
      {
        title: "Rows",
        cell: (upload) =>
          number(upload.rows) + (upload.count === undefined ? "" : ` (${people(upload.count)})`),
        look: "numeric",
      },
      { title: "When", cell: (upload) => time(upload.at) },
      { title: "Actions", cell: (upload) => uploadActions(name, upload, refresh), look: "actions" },
    ];
    if (periods) {
      columns.splice(1, 0, { title: "Period", cell: (upload) => upload.period });
    }
    fill(
      list,
      uploads.length > 0 ? table("Uploads", columns, inPages(uploads)) : hint("None. The dataset is empty."),
    );
  };
  await refresh();
  const erase = button("Erase people", () => erasePeople(name, refresh), "small danger");
  const element = card(
    null,
    titleRow("Uploads", erase),
    news,
    list,
    hint("Only owners see this list.", days ? ` Each upload is erased after ${count(days, "day")}.` : null),
  );
  return { element, current: () => uploads };
}
