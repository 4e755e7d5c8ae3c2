// Shows a file's first lines, and how the daemon read it.

import { COLUMN_ROLES } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { number, people } from "../lib/format.js";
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
  kml: "KML",
  preflib: "PrefLib",
  matrixmarket: "MatrixMarket",
};

/**
 * These are told by their bytes, and cannot be asked for.
 * @type {Record<string, string>}
 */
const BINARY_FORMATS = { xlsx: "Excel workbook", shapefile: "Shapefile" };

/** @type {Record<string, string>} */
const PACKINGS = { gzip: ", gzipped", zip: ", in a zip" };

/** @type {Record<string, string>} */
export const LAYOUTS = {
  long: "A row per person and item",
  wide: "A column per item",
  list: "A basket per line",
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

/** @param {Wire.FileAnswer} answer */
export function readingFacts({ read, skipped, columns }) {
  /** @type {[string, string][]} */
  const used = Object.entries(read.columns).map(([role, name]) => [
    `${COLUMN_ROLES[role] ?? role} column`,
    name,
  ]);
  const format = FORMATS[read.format] ?? BINARY_FORMATS[read.format] ?? read.format;
  return facts([
    ...(columns?.length ? [] : used),
    ["Format", format + (read.format === "xlsx" ? "" : (PACKINGS[read.compression] ?? ""))],
    ["Sheet", read.sheet],
    ["File in the archive", read.entry],
    ["Rows at", read.rows],
    ["Encoding", read.encoding.toUpperCase()],
    ["Separator", read.separator && (SEPARATORS[read.separator] ?? read.separator)],
    ["Header", read.header !== null && (read.header ? "Yes" : "None")],
    ["Layout", read.layout && LAYOUTS[read.layout]],
    ["Between the items of a cell", read.list_separator],
    ["Bad rows skipped", skipped ? number(skipped) : null],
  ]);
}

/** @param {Wire.FileAnswer} answer */
export function understanding({ understood }) {
  if (!understood) {
    return null;
  }
  const { first, commonest = [], extent, people: total } = understood;
  const span = (/** @type {number[]} */ ...ends) =>
    ends.map((end) => number(Number(end.toFixed(4)))).join(" to ");
  return h(
    "div",
    { class: "rule stack tight" },
    h("h3", {}, "What was understood"),
    h(
      "ul",
      { class: "names" },
      first.map((line) => h("li", {}, line)),
    ),
    facts([
      ["They stand for", total !== undefined && people(total)],
      ["Commonest items", commonest.map(({ id, rows }) => `${id} (${number(rows)})`).join(", ")],
      ["Latitudes", extent && span(extent.south, extent.north)],
      ["Longitudes", extent && span(extent.west, extent.east)],
    ]),
  );
}
