// The fields that settle how a file is read. Each is named after its query parameter.

import { COLUMN_ROLES } from "../lib/catalogue.js";
import { fill, h, uniqueId } from "../lib/dom.js";
import { checkField, fieldRow, numberField, selectField, textField } from "../ui/fields.js";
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
  ];
}

/**
 * The daemon quotes the columns that it cannot decide between.
 * @param {Wire.Problem} problem
 */
function columnsIn({ detail }) {
  return [...new Set([...detail.matchAll(/"([^"]+)"/g)].map((match) => match[1]))];
}

/**
 * @param {import("../ui/fields.js").Values} query
 * @param {string[]} roles the columns that can be named
 * @param {import("../lib/dom.js").Child} extras fields that only this kind of file has
 */
export function readOptions(query, roles, extras) {
  const suggestions = h("datalist", { id: uniqueId() });
  const columns = roles.map((role) =>
    textField(query, role, `${COLUMN_ROLES[role]} column`, { placeholder: "Detect", list: suggestions.id }),
  );
  const element = folded(
    "Name the columns, or change how it is read",
    hint("Name a column by its heading, or by its number from 1."),
    fieldRow(columns),
    checkField(query, "on_error", "Skip the rows that cannot be read", { value: "skip" }),
    folded("Format", fieldRow(formatFields(query)), extras),
    suggestions,
  );
  return {
    element,
    /**
     * Where the daemon names a query parameter, names its field.
     * @param {string} text
     */
    reword(text) {
      return text.replace(/\?([a-z_]+)=([\w-]*)/g, (whole, name, value) => {
        const control = /** @type {HTMLInputElement | null} */ (element.querySelector(`[name=${name}]`));
        const label = control?.labels?.[0]?.textContent;
        const choice = [...(control?.querySelectorAll("option") ?? [])].find(
          (option) => option.value === value,
        );
        const setting = value && control?.type !== "checkbox" ? `: ${choice?.text ?? value}` : "";
        return label ? `“${label}${setting}”` : whole;
      });
    },
    /** @param {Wire.Problem} problem */
    offerFor(problem) {
      element.open = true;
      const names = columnsIn(problem);
      if (names.length > 0) {
        fill(
          suggestions,
          names.map((value) => h("option", { value })),
        );
      }
    },
  };
}
