// A job as it is being filled in. The job form and the rehearsal form share one, so that what was rehearsed
// is what then runs.

/**
 * @typedef {object} Rule
 * @property {string} type a key of RULES
 * @property {import("../ui/fields.js").Values} values
 * @property {string[][]} lists of item ids
 */

/**
 * @typedef {object} Draft
 * @property {import("../ui/fields.js").Values} values
 * @property {string} itemsOf the ground set that the rules and the two lists refer to
 * @property {Rule[]} rules
 * @property {string[]} include
 * @property {string[]} exclude
 */

/**
 * What a form has to hand.
 * @typedef {{draft: Draft, dataset: Wire.Dataset, items: Wire.Items}} Context
 */

/**
 * @param {Draft} draft
 * @param {string} groundSet
 */
export function useGroundSet(draft, groundSet) {
  if (draft.itemsOf !== groundSet) {
    Object.assign(draft, { itemsOf: groundSet, rules: [], include: [], exclude: [] });
  }
  draft.values.ground_set = groundSet;
}
