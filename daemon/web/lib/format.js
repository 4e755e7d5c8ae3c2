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

/** @param {number} estimate of a count */
export const about = (estimate) => `about ${number(Number(estimate.toPrecision(3)))}`;

/** @param {number} share */
export const percent = (share) => `${Math.round(share * 100)}%`;

/** @param {number} share */
export const finePercent = (share) => `${(100 * share).toFixed(1)}%`;

/** @param {number} value */
export function money(value) {
  const digits = Number.isInteger(value) ? 0 : 2;
  return value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: 6 });
}

/** @param {number} size */
export function bytes(size) {
  const units = ["bytes", "KiB", "MiB", "GiB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(size || 1) / 10));
  return `${number(Number((size / 1024 ** power).toFixed(1)))} ${units[power]}`;
}

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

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

/** @param {number} howMany */
export const people = (howMany) => (howMany === 1 ? "1 person" : `${number(howMany)} people`);

/** @param {number} metres */
export const distance = (metres) =>
  metres < 1000 ? `${rounded(metres)}\u00a0m` : `${rounded(metres / 1000)}\u00a0km`;

/**
 * The least of 1, 2 or 5 times a power of ten that is not below `value`.
 * @param {number} value
 */
export function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

/** @type {(from: number, to: number, step: number) => number[]} */
export function multiples(from, to, step) {
  const first = Math.ceil(from / step);
  return Array.from(
    { length: Math.floor(to / step + 1e-9) - first + 1 },
    (_, index) => (first + index) * step,
  );
}

/**
 * The first few of many names, and how many more there are.
 * @param {string[]} names
 * @param {number} most
 */
export const someOf = (names, most) =>
  names.slice(0, most).join(", ") + (names.length > most ? ` and ${number(names.length - most)} more` : "");

/** @param {{rows: number}[]} uploads */
export const rowsIn = (uploads) =>
  count(
    uploads.reduce((sum, upload) => sum + upload.rows, 0),
    "row",
  );

/**
 * Such as "time is night or morning, and plan is Casual".
 * @param {Record<string, string | string[]>} where
 */
export const whereInWords = (where) =>
  Object.entries(where)
    .map(([name, values]) => `${name} is ${[values].flat().join(" or ")}`)
    .join(", and ");
