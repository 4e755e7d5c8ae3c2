// Numbers, amounts and times as people read them. Numbers keep a decimal point, as the forms expect one.

const NUMBER = new Intl.NumberFormat("en-US", { maximumFractionDigits: 9 });
const ROUNDED = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 4 });
const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/**
 * Shows every digit that the ledger keeps of an epsilon.
 * @param {number} value
 */
export const number = (value) => NUMBER.format(value);

/** @param {number} value */
export const rounded = (value) => ROUNDED.format(value);

/** @param {number} share */
export const percent = (share) => `${Math.round(share * 100)}%`;

/** @param {string} timestamp */
export const time = (timestamp) => TIME.format(new Date(timestamp));

/** @param {number} value */
export const delta = (value) => (value === 0 ? "0" : value.toExponential());

/** @param {number} value */
export const epsilon = (value) => `ε\u00a0${number(value)}`;

/** @param {Wire.Amount} value */
export function amount(value) {
  return epsilon(value.epsilon) + (value.delta ? `, δ\u00a0${delta(value.delta)}` : "");
}

/** @param {Wire.Amount} value */
export const isFree = (value) => value.epsilon === 0 && value.delta === 0;

/**
 * @param {number} howMany
 * @param {string} noun in the singular
 */
export const count = (howMany, noun) => `${number(howMany)} ${noun}${howMany === 1 ? "" : "s"}`;

/** @param {number} metres */
export const distance = (metres) => (metres < 1000 ? `${rounded(metres)} m` : `${rounded(metres / 1000)} km`);

/**
 * The least of 1, 2 or 5 times a power of ten that is not below `value`.
 * @param {number} value
 */
export function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}
