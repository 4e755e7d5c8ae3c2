// Shows a file's first lines, and how the daemon read it.

import { COLUMN_ROLES } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { facts } from "../ui/page.js";

const PEEK_BYTES = 4096;
const PEEK_LINES = 4;
const PEEK_WIDTH = 300;

/** @type {Record<string, string>} */
export const SEPARATORS = { ",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Pipe", " ": "Spaces" };

/** @type {Record<string, string>} */
export const FORMATS = {
  csv: "CSV",
  json: "JSON",
  jsonl: "JSON Lines",
  geojson: "GeoJSON",
  pabulib: "Pabulib",
};

/**
 * Null for a file that is not plain text as it stands, such as gzip.
 * @param {File} file
 */
export async function firstLines(file) {
  const text = await file.slice(0, PEEK_BYTES).text();
  const lines = text.split(/\r\n?|\n/, PEEK_LINES).map((line) => line.slice(0, PEEK_WIDTH));
  const attributes = { class: "peek", role: "region", "aria-label": "The file's first lines", tabindex: 0 };
  return text && !text.includes("\0") ? h("pre", attributes, lines.join("\n")) : null;
}

/** @param {Wire.Preview} preview */
export function readingFacts({ read, skipped }) {
  /** @type {[string, string][]} */
  const columns = Object.entries(read.columns).map(([role, name]) => [
    `${COLUMN_ROLES[role] ?? role} column`,
    name,
  ]);
  return facts([
    ...columns,
    ["Format", (FORMATS[read.format] ?? read.format) + (read.compression === "gzip" ? ", gzipped" : "")],
    ["Encoding", read.encoding.toUpperCase()],
    ["Separator", read.separator && (SEPARATORS[read.separator] ?? read.separator)],
    ["Header", read.header !== null && (read.header ? "Yes" : "None")],
    ["Layout", read.layout],
    ["Bad rows skipped", skipped ? number(skipped) : null],
  ]);
}
