// The page that stores a public file under a name of its own: a ground set or a network.

import { schemaNamed } from "../lib/contract.js";
import { go, href } from "../lib/router.js";
import { Draft } from "../ui/draft.js";
import { fieldRow } from "../ui/fields.js";
import { uploader } from "./uploader.js";

/** @param {File} file */
function nameFrom(file) {
  const stem = file.name.replace(/(\.osm)?(\.\w+)?(\.gz)?$/, "").normalize("NFD");
  const plain = stem.replace(/\p{M}/gu, "").replace(/[^\w.-]+/g, "-");
  return plain.replace(/^[_.-]+/, "").slice(0, 64) || "unnamed";
}

/**
 * @param {string} resource in the daemon's paths
 * @param {string} page in the dashboard's
 * @param {string} example of a name
 * @param {Pick<import("./uploader.js").Target, "schema" | "accepted" | "columns" | "judge">} target
 * @param {{fields: Child, query: Json}} [more]
 */
export function namedUploader(resource, page, example, target, more) {
  const { body, text } = new Draft({}, schemaNamed("GroundSetSummary"));
  const field = text("name", "Name", { hint: `Such as ${example}. No spaces.` });
  return uploader({
    ...target,
    fields: [fieldRow(field), more?.fields],
    suggestion: [field, nameFrom],
    destination: () => ({
      method: "PUT",
      path: [resource, body.name],
      query: more?.query,
      place: href([page, body.name]),
    }),
    onStored: ({ name }) => go([page, name]),
  });
}
