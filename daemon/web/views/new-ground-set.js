// The page that stores a file of candidates.

import { call } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { go } from "../lib/router.js";
import { checkField, fieldRow, nameField } from "../ui/fields.js";
import { announceEdit } from "../ui/form.js";
import { notice } from "../ui/notice.js";
import { heading } from "../ui/page.js";
import { uploader } from "../upload/uploader.js";

/** @param {File} file */
function nameFrom(file) {
  const stem = file.name.replace(/(\.\w+)?(\.gz)?$/, "").normalize("NFD");
  return (
    stem
      .replace(/\p{M}/gu, "")
      .replace(/[^\w.-]+/g, "-")
      .replace(/^[_.-]+/, "")
      .slice(0, 64) || "candidates"
  );
}

/** @type {import("../lib/router.js").View} */
export async function newGroundSetView({ signal }) {
  /** @type {import("../ui/fields.js").Values} */
  const values = {};
  /** @type {import("../ui/fields.js").Values} */
  const query = {};
  const field = nameField(values, "stations");
  let suggested = "";

  const upload = uploader(
    {
      query,
      columns: ["id", "lat", "lon", "point", "coordinates"],
      roles: ["id", "lat", "lon", "point", "coordinate"],
      fields: fieldRow(field),
      extras: () => checkField(query, "unplaced", "Keep the items whose place is empty", { value: "keep" }),
      onFile(file) {
        const input = field.querySelector("input");
        if (input?.value === suggested) {
          input.value = suggested = nameFrom(file);
          announceEdit(input);
        }
      },
      send: (options, dryRun) =>
        call("PUT", ["groundsets", values.name ?? ""], {
          ...options,
          query: { ...options.query, dry_run: dryRun ? 1 : null },
        }),
      judge: (/** @type {Wire.GroundSetStored} */ { items }) => ({
        title: `${count(items, "item")} read`,
        findings: notice("info", "Every analyst can read a ground set, and it cannot be changed."),
        verb: `Store ${count(items, "item")}`,
      }),
      onStored: ({ name }) => go(["ground-sets", name]),
    },
    signal,
  );
  const lead =
    "The candidates to choose from, one to a row. The file is public, so keep private data out of it.";
  return h("div", { class: "narrow stack" }, heading("New ground set", lead), upload);
}
