// A dataset's statement, for a privacy officer to print and file. All its words are the daemon's.

import { get } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { download } from "../lib/download.js";
import { printOnOneSheet } from "../report/print.js";
import { actionButton } from "../ui/form.js";
import { button, card, heading } from "../ui/page.js";
import { table } from "../ui/table.js";

/** @param {string} name of a dataset */
export function ledgerDownload(name) {
  const errors = h("div");
  const save = () => download(["datasets", name, "ledger"], "csv", `${name}-ledger`);
  return h("div", {}, actionButton("Download the ledger as CSV", errors, save), errors);
}

/**
 * A table is not paged, because what is not shown would not be printed.
 * @param {string} title
 * @param {Wire.Statement["sections"][number]["parts"][number]} part
 */
function partOf(title, part) {
  return typeof part === "string"
    ? h("p", {}, part)
    : table(title, { rows: part.rows }, (cells) => cells.map((cell, at) => [part.columns[at] ?? "", cell]));
}

/** @type {View} */
export async function statementView({ name }) {
  /** @type {Wire.Statement} */
  const statement = await get(["datasets", name, "statement"]);
  const sections = statement.sections.map(({ title, parts }, at) =>
    card(`${at + 1}. ${title}`, ...parts.map((part) => partOf(title, part))),
  );
  const content = h("div", { class: "stack statement" }, sections);
  // With no map to fit, it takes the printed look and as many sheets as it needs.
  printOnOneSheet(content, null);
  return [
    heading(
      `Privacy statement for ${name}`,
      `As of ${statement.at.slice(0, 10)}, ${statement.at.slice(11, 16)}. Dates and times are in UTC.`,
      !statement.public && ledgerDownload(name),
      button("Print the statement", () => print(), "primary"),
    ),
    content,
  ];
}
