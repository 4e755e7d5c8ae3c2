// Every column of a file with its role, which the user can correct.

import { COLUMN_ROLES } from "../lib/catalogue.js";
import { h } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { Draft } from "../ui/draft.js";
import { listOf } from "../ui/fields.js";
import { folded, hint } from "../ui/page.js";

const MOST_UNFOLDED = 24;

/**
 * The roles that several columns can have, with the parameter that lists them.
 * @type {Record<string, string>}
 */
const LISTED = { ignored: "ignore", coordinate: "coordinates" };

/**
 * Gives a column one role, and takes from it any other that the query gave it.
 * @param {Draft} query
 * @param {string[]} roles
 * @param {string} column
 * @param {string} role empty to let the daemon decide
 */
function assign(query, roles, column, role) {
  for (const other of roles) {
    const key = LISTED[other];
    if (key) {
      const rest = listOf(query.get(key)).filter((name) => name !== column);
      query.set(key, (other === role ? [...rest, column] : rest).join(","));
    } else if (other === role || query.get(other) === column) {
      query.set(other, other === role ? column : "");
    }
  }
}

/**
 * @param {Partial<Wire.Problem>} answer
 * @param {Draft} query
 * @param {string[]} parameters that can name a column
 * @param {() => void} onChange
 */
export function columnRoles({ columns = [], more_columns: more }, query, parameters, onChange) {
  const roles = [...parameters.map((name) => (name === LISTED.coordinate ? "coordinate" : name)), "ignored"];
  const fields = columns.map(({ name, role: found }, index) => {
    // A long heading comes shortened, and one with a comma cannot stand in a list: those go by number.
    const isPlain = !/,|\.\.\.$/.test(name) && columns.filter((other) => other.name === name).length === 1;
    const column = isPlain ? name : String(index + 1);
    const values = { role: roles.find((role) => !LISTED[role] && query.get(role) === column) ?? found };
    const choices = [...new Set([found, ...roles])].map((role) => [role, COLUMN_ROLES[role] ?? role]);
    const correct = () => {
      assign(query, roles, column, values.role);
      onChange();
    };
    const field = new Draft(values).select("role", name, { choices, onChange: correct });
    field?.classList.toggle("unused", ["ignored", "attribute"].includes(values.role));
    return field;
  });
  const title = "What each column is taken for";
  const content = [
    h("div", { class: "fields roles" }, fields),
    more ? hint(`And ${count(more, "more column")}.`) : null,
  ];
  if (fields.length > MOST_UNFOLDED) {
    return folded(`${title} (${count(fields.length + (more ?? 0), "column")})`, content);
  }
  return fields.length > 0 && h("fieldset", {}, h("legend", {}, title), content);
}
