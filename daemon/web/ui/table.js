// Tables, whole or a page at a time.

import { fill, h, moveFocus } from "../lib/dom.js";
import { actionButton } from "./form.js";
import { row, stack } from "./page.js";

/** @typedef {[title: string, content: Child, look?: "numeric" | "wrapping" | "actions"] | false | undefined} Cell */

/**
 * @template Row
 * @typedef {{rows: Row[], more?: (() => Promise<Page<Row>>) | false}} Page
 */

const PAGE_ROWS = 50;

/**
 * Pages rows that are all at hand, because a browser is slow to lay out thousands.
 * @template Row
 * @param {Row[]} rows
 * @returns {Page<Row>}
 */
export function inPages(rows, size = PAGE_ROWS) {
  return { rows: rows.slice(0, size), more: size < rows.length && (async () => inPages(rows.slice(size))) };
}

/**
 * Null if there are no rows.
 * @template Row
 * @param {string} name for a screen reader
 * @param {Row[] | Page<Row>} rows
 * @param {(row: Row, index: number) => Cell[]} cellsOf with the same titles for every row
 */
export function table(name, rows, cellsOf) {
  const [titles, body, errors] = [h("tr"), h("tbody"), h("div")];
  let page = Array.isArray(rows) ? inPages(rows) : rows;

  const more = actionButton("Show more", errors, async () => {
    const shown = body.rows.length;
    page = page.more ? await page.more() : page;
    append();
    moveFocus(body.rows.item(shown));
  });
  const footer = row(more);
  const append = () => {
    for (const item of page.rows) {
      const cells = cellsOf(item, body.rows.length).filter((cell) => !!cell);
      fill(
        titles,
        cells.map(([title, , look]) => h("th", { scope: "col", class: look }, title)),
      );
      body.insertRow().append(...cells.map(([, content, look]) => h("td", { class: look }, content)));
    }
    footer.hidden = !page.more;
  };
  append();

  const region = { class: "scroller", role: "region", "aria-label": name, tabindex: 0 };
  const whole = h("div", region, h("table", {}, h("thead", {}, titles), body));
  return page.rows.length > 0 ? stack(whole, errors, footer) : null;
}
