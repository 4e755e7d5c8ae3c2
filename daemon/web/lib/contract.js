// The daemon's contract, from which the forms take their fields' choices, bounds and defaults.

import { call } from "./api.js";

/** @type {Json} */
let contract = {};

export async function loadContract() {
  contract = await call("GET", ["openapi.json"]);
}

/**
 * @param {Json} schema or a parameter
 * @returns {Json}
 */
function resolved({ $ref: reference, ...own } = {}) {
  const [section, name] = reference?.split("/").slice(-2) ?? [];
  return reference ? { ...resolved(contract.components[section][name]), ...own } : own;
}

/** @param {string} name */
export const schemaNamed = (name) => resolved(contract.components.schemas[name]);

/**
 * The schema that holds for a value: of several, the one of its `type`, or else the first.
 * @param {Json | undefined} schema
 * @param {any} [value]
 * @returns {Json}
 */
export function schemaFor(schema, value) {
  const { oneOf: variants, ...own } = resolved(schema);
  const variant = variants?.find((/** @type {Json} */ each) => each.properties?.type?.const === value?.type);
  return variants && !own.properties ? { ...schemaFor(variant ?? variants[0], value), ...own } : own;
}

/**
 * The query parameters of a route, as the schema of an object.
 * @param {string} method
 * @param {string} path
 */
export function querySchema(method, path) {
  /** @type {Json[]} */
  const parameters = contract.paths[path][method].parameters.map(resolved);
  return { properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])) };
}

/**
 * A copy of those members that the schema has.
 * @param {Json} schema
 * @param {Json} object
 * @returns {Json}
 */
export const membersIn = ({ properties }, object) =>
  structuredClone(Object.fromEntries(Object.entries(object).filter(([name]) => name in properties)));
