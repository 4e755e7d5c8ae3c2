// The page that stores a file of candidates.

import { querySchema, schemaNamed } from "../lib/contract.js";
import { h } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { go, href } from "../lib/router.js";
import { Draft } from "../ui/draft.js";
import { fieldRow } from "../ui/fields.js";
import { notice } from "../ui/notice.js";
import { heading } from "../ui/page.js";
import { nameFrom, uploader } from "../upload/uploader.js";

/** @type {import("../lib/router.js").View} */
export async function newGroundSetView({ signal }) {
  const { body: about, text } = new Draft({}, schemaNamed("GroundSetSummary"));
  const field = text("name", "Name", { hint: "Such as stations. No spaces." });
  const upload = uploader(
    {
      schema: querySchema("put", "/v1/groundsets/{name}"),
      columns: ["id", "lat", "lon", "point", "coordinates"],
      fields: fieldRow(field),
      suggestion: [field, nameFrom],
      destination: () => ({
        method: "PUT",
        path: ["groundsets", about.name],
        place: href(["ground-sets", about.name]),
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
