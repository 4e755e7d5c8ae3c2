// Tables, whole or a page at a time.

import { h, moveFocus } from "../lib/dom.js";
import { actionButton } from "./form.js";
import { row, stack } from "./page.js";

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row, index: number) => import("../lib/dom.js").Child} cell
 * @property {"numeric" | "wrapping" | "actions"} [look]
 */

/**
 * @template Row
 * @typedef {{rows: Row[], more: (() => Promise<Page<Row>>) | null}} Page
 */

const PAGE_ROWS = 50;

/**
 * Pages rows that are all at hand, because a browser is slow to lay out thousands.
 * @template Row
 * @param {Row[]} rows
 * @returns {Page<Row>}
 */
export function inPages(rows, start = 0, size = PAGE_ROWS) {
  const end = start + size;
  return { rows: rows.slice(start, end), more: end < rows.length ? async () => inPages(rows, end) : null };
}

/**
 * @template Row
 * @param {string} name for a screen reader
 * @param {Column<Row>[]} columns
 * @param {Page<Row>} firstPage
 */
export function table(name, columns, firstPage) {
  const titles = columns.map((column) => h("th", { scope: "col", class: column.look }, column.title));
  const body = h("tbody");
  const errors = h("div");
  let page = firstPage;

  const more = actionButton("Show more", errors, async () => {
    const shown = body.rows.length;
    page = (await page.more?.()) ?? page;
    append();
    moveFocus(body.rows.item(shown));
  });
  const footer = row(more);
  const append = () => {
    for (const item of page.rows) {
      const index = body.rows.length;
      const cells = columns.map((column) => h("td", { class: column.look }, column.cell(item, index)));
      body.append(h("tr", {}, cells));
    }
    footer.hidden = !page.more;
  };
  append();

  const whole = h("table", {}, h("thead", {}, h("tr", {}, titles)), body);
  return stack(
    h("div", { class: "scroller", role: "region", "aria-label": name, tabindex: 0 }, whole),
    errors,
    footer,
  );
}
