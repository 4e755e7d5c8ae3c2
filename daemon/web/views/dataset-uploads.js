// The owner's list of a dataset's uploads, and the ways of taking rows out again.

import { call } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { count, number, people, time } from "../lib/format.js";
import { listPage } from "../lib/lists.js";
import { confirmAction } from "../ui/dialog.js";
import { labelField, labelled } from "../ui/fields.js";
import { notice } from "../ui/notice.js";
import { button, card, hint, row, smallButton } from "../ui/page.js";
import { table } from "../ui/table.js";

const WHAT_STAYS =
  "Nothing is refunded. The answers and sketches that were already paid for stay as they are.";
const MOST_NAMED_IDS = 20;

/** @typedef {(...news: import("../lib/dom.js").Child[]) => Promise<void>} Refresh */

/** @param {Wire.StoredUpload} upload */
const titleOf = ({ id, label }) => label ?? `Upload ${id}`;

/**
 * @param {string} name of the dataset
 * @param {Wire.StoredUpload} upload
 * @param {Refresh} refresh
 */
function uploadActions(name, upload, refresh) {
  const path = ["datasets", name, "uploads", upload.id];
  const relabel = () => {
    const values = { label: upload.label ?? "" };
    confirmAction({
      title: "Label this upload",
      content: labelField(values, "Only owners see it."),
      verb: "Save",
      action: () => call("PATCH", path, { body: { label: values.label || null } }).then(() => refresh()),
    });
  };
  const remove = () =>
    confirmAction({
      title: `Remove ${titleOf(upload)}?`,
      content: h(
        "p",
        {},
        `This erases ${count(upload.rows, "row")}. The file can be uploaded again. ${WHAT_STAYS}`,
      ),
      verb: "Remove the upload",
      danger: true,
      action: () =>
        call("DELETE", path).then(() => refresh(notice("success", `${titleOf(upload)} was removed.`))),
    });
  return row(
    smallButton("Label", `Label ${titleOf(upload)}`, relabel),
    smallButton("Remove", `Remove ${titleOf(upload)}`, remove),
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
  /** @type {Refresh} */
  const refresh = async (...content) => {
    fill(news, ...content);
    const page = await listPage(["datasets", name, "uploads"], "uploads", { signal });
    /** @type {import("../ui/table.js").Column<Wire.StoredUpload>[]} */
    const columns = [
      { title: "Upload", cell: titleOf },
      {
        title: "Rows",
        cell: (upload) =>
          number(upload.rows) + (upload.count === undefined ? "" : ` (${people(upload.count)})`),
        numeric: true,
      },
      { title: "When", cell: (upload) => time(upload.at) },
      { title: "Actions", cell: (upload) => uploadActions(name, upload, refresh) },
    ];
    if (periods) {
      columns.splice(1, 0, { title: "Period", cell: (upload) => upload.period });
    }
    fill(list, page.rows.length > 0 ? table("Uploads", columns, page) : hint("None. The dataset is empty."));
  };
  await refresh();
  return card(
    null,
    h(
      "div",
      { class: "row spread" },
      h("h2", {}, "Uploads"),
      button("Erase people", () => erasePeople(name, refresh), "small danger"),
    ),
    news,
    list,
    hint("Only owners see this list.", days ? ` Each upload is erased after ${count(days, "day")}.` : null),
  );
}
