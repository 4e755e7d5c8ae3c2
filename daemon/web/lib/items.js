// Reading the items of a ground set, whose attributes are whatever their file had.

/**
 * @param {Wire.Element} item
 * @param {string} attribute
 */
export function attributeOf(item, attribute) {
  return Object.hasOwn(item, attribute) ? String(item[attribute] ?? "") : "";
}

/**
 * @param {Wire.Items} items
 * @param {Wire.Element} item
 */
export function labelOf(items, item) {
  return (items.label && attributeOf(item, items.label)) || item.id;
}

/** @type {(label: string | undefined, id: string) => string} Labels can repeat, and ids are typed. */
export const withId = (label, id) => (label && label !== id ? `${label} (${id})` : id);

/**
 * Up to `most` of an attribute's distinct values, in the order of the file.
 * @param {Wire.Items} items
 * @param {string} attribute
 * @param {number} most
 */
export function valuesOf(items, attribute, most) {
  const values = new Set();
  for (const item of items.elements) {
    if (values.add(attributeOf(item, attribute)).size >= most) {
      break;
    }
  }
  return /** @type {string[]} */ ([...values]);
}

/**
 * The items whose id or label holds `text`, whatever the case. An item with that very id comes first.
 * @param {Wire.Items} items
 * @param {string} text
 */
export function search(items, text) {
  const wanted = text.trim().toLowerCase();
  const found = items.elements.filter((item) =>
    `${labelOf(items, item)} ${item.id}`.toLowerCase().includes(wanted),
  );
  const exact = (/** @type {Wire.Element} */ item) => Number(item.id.toLowerCase() === wanted);
  return found.sort((a, b) => exact(b) - exact(a));
}

/**
 * The labels of the items that have these ids, in the order of the file.
 * @param {Wire.Items} items
 * @param {string[]} ids
 */
export function labelsOf(items, ids) {
  const wanted = new Set(ids);
  return items.elements.filter((item) => wanted.has(item.id)).map((item) => labelOf(items, item));
}

/**
 * An attribute's values in order, or none if they are more than `most`.
 * @param {Wire.Items} items
 * @param {string} attribute
 * @param {number} most
 */
export function fewValues(items, attribute, most) {
  const values = valuesOf(items, attribute, most + 1);
  return values.length > most ? [] : values.filter(Boolean).sort();
}

/**
 * @param {Wire.Items} items
 * @param {any} choice a list of ids, or an object with `where`
 * @returns {string[]}
 */
export function idsOf({ elements }, choice) {
  const fits = (/** @type {Wire.Element} */ item) =>
    Object.entries(choice.where ?? {}).every(([name, value]) => attributeOf(item, name) === String(value));
  return Array.isArray(choice) ? choice.map(String) : elements.filter(fits).map((item) => item.id);
}
