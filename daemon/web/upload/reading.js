// Shows a file's first lines, and how the daemon read it.

import { COLUMN_ROLES } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { number, people } from "../lib/format.js";
import { facts, inset, lineList } from "../ui/page.js";
import { READING } from "./options.js";

const PEEK_BYTES = 4096;
const PEEK_LINES = 4;
const PEEK_WIDTH = 300;

/**
 * Null for a file that is not plain text as it stands, such as gzip.
 * @param {File} file
 */
export async function firstLines(file) {
  const text = await file.slice(0, PEEK_BYTES).text();
  const lines = text.split(/\r\n?|\n/, PEEK_LINES).map((line) => line.slice(0, PEEK_WIDTH));
  const attributes = {
    class: "peek rule",
    role: "region",
    "aria-label": "The file's first lines",
    tabindex: 0,
  };
  return text && !text.includes("\0") ? h("pre", attributes, lines.join("\n")) : null;
}

/**
 * @param {Wire.ReadingPlan} plan
 * @param {boolean} withColumns
 */
export function planFacts(plan, withColumns) {
  return facts(
    Object.entries(plan).map(([name, value]) =>
      name in READING
        ? [READING[name].label, READING[name].values?.[value] ?? value]
        : [`${COLUMN_ROLES[name]} column`, withColumns && name in COLUMN_ROLES && value],
    ),
  );
}

/** @param {Wire.FileAnswer} answer */
export function understanding({ understood, skipped }) {
  if (!understood) {
    return null;
  }
  const { first, commonest = [], extent, people: total } = understood;
  const span = (/** @type {number[]} */ ...ends) =>
    ends.map((end) => number(Number(end.toFixed(4)))).join(" to ");
  return inset(
    "What was understood",
    lineList(first),
    facts([
      ["They stand for", total !== undefined && people(total)],
      ["Rows left out", skipped ? number(skipped) : null],
      ["Commonest items", commonest.map(({ id, rows }) => `${id} (${number(rows)})`).join(", ")],
      ["Latitudes", extent && span(extent.south, extent.north)],
      ["Longitudes", extent && span(extent.west, extent.east)],
    ]),
  );
}
