// The fields that settle how a file is read. Each is named after its query parameter.

import { COLUMN_ROLES } from "../lib/catalogue.js";
import { checkField, fieldRow, numberField, selectField, textField } from "../ui/fields.js";
import { redrawn } from "../ui/form.js";
import { folded, hint } from "../ui/page.js";
import { FORMATS, SEPARATORS } from "./reading.js";

/**
 * @param {Record<string, string>} choices
 * @returns {import("../ui/fields.js").Choice[]}
 */
export const orDetected = (choices) => [["", "Detect"], ...Object.entries(choices)];

/** @param {import("../ui/fields.js").Values} query */
function formatFields(query) {
  return [
    selectField(query, "format", "Format", orDetected(FORMATS)),
    selectField(query, "separator", "Separator", orDetected(SEPARATORS)),
    selectField(query, "header", "Header", orDetected({ true: "Yes", false: "None" })),
    selectField(query, "decimal", "Decimal mark", orDetected({ point: "Point", comma: "Comma" })),
    textField(query, "encoding", "Encoding", { placeholder: "Detect" }),
    numberField(query, "skip_lines", "Lines to skip at the top", { whole: true, zero: true }),
    numberField(query, "header_rows", "Rows of the header", { whole: true, placeholder: "Detect" }),
    selectField(query, "totals", "Rows of totals", orDetected({ skip: "Leave them out", keep: "Keep them" })),
    textField(query, "sheet", "Sheet of a workbook", { placeholder: "Name or number" }),
    textField(query, "entry", "File in a zip archive", { placeholder: "Detect" }),
    textField(query, "rows", "Path to the rows in JSON", { placeholder: "Such as data.stations" }),
  ];
}

/**
 * @param {import("../ui/fields.js").Values} query
 * @param {string[]} columns the parameters that name one
 * @param {() => import("../lib/dom.js").Child} extras fields that only this kind of file has
 */
export function readOptions(query, columns, extras) {
  const { element, redraw } = redrawn(() =>
    folded(
      "Name the columns, or change how it is read",
      hint("Name a column by its heading, or by its number from 1."),
      fieldRow(
        columns.map((role) =>
          textField(query, role, `${COLUMN_ROLES[role]} column`, { placeholder: "Detect" }),
        ),
      ),
      checkField(query, "on_error", "Skip the rows that cannot be read", { value: "skip" }),
      folded("Format", fieldRow(formatFields(query)), extras()),
    ),
  );
  /** @param {string} name */
  const controlOf = (name) =>
    /** @type {HTMLInputElement | null} */ (element.querySelector(`[name="${CSS.escape(name)}"]`));
  /**
   * A query parameter in the words of its field.
   * @param {string} name
   * @param {string} [value]
   */
  const describe = (name, value) => {
    const control = controlOf(name);
    const choice = [...(control?.querySelectorAll("option") ?? [])].find((option) => option.value === value);
    const setting = value && control?.type !== "checkbox" ? `: ${choice?.text ?? value}` : "";
    return (control?.labels?.[0]?.textContent ?? name) + setting;
  };
  return {
    element,
    redraw,
    describe,
    /**
     * Where the daemon names query parameters, names their fields.
     * @param {string} text
     */
    reword: (text) =>
      text.replace(/\?[a-z_]+=\S*?(?=[.,;:)]?(\s|$))/g, (parameters) =>
        [...new URLSearchParams(parameters)].map((pair) => `“${describe(...pair)}”`).join(" and "),
      ),
  };
}
