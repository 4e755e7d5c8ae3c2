// A job as it is being filled in. Explore and all the forms share one, so that what was explored or rehearsed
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
 * @param {Wire.Items} items of that ground set
 */
export function useGroundSet(draft, groundSet, { budgets }) {
  if (draft.itemsOf !== groundSet) {
    const rules = budgets?.length ? [{ type: "budgets", values: {}, lists: [] }] : [];
    Object.assign(draft, { itemsOf: groundSet, rules, include: [], exclude: [] });
    if (rules.length > 0) {
      draft.values.rank = "";
    }
  }
  draft.values.ground_set = groundSet;
}

/**
 * Every amount that is spent was typed for that very job, so it is not carried over to another.
 * @param {Draft} draft
 */
export function forgetPayment({ values }) {
  for (const key of Object.keys(values).filter((name) => /^(epsilon$|label$|period:)/.test(name))) {
    values[key] = "";
  }
}

/**
 * The candidates and the payment that went with another dataset do not go with this one.
 * @param {Draft} draft
 * @param {string} dataset
 */
export function useDataset(draft, dataset) {
  if (draft.values.dataset !== dataset) {
    forgetPayment(draft);
    Object.assign(draft.values, { dataset, ground_set: "", sketch: "" });
  }
}
