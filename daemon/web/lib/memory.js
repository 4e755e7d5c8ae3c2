// What the dashboard remembers. It lasts as long as the tab, and each path prefix has its own.

/**
 * @typedef {{
 *   token: string,
 *   [form: `draft:${string}`]: Json,
 *   [form: `unanswered:${string}`]: {identity: string, key: string, at: string},
 *   [rehearsal: `rehearsed for:${string}`]: string,
 * }} Remembered
 */

const PREFIX = `hushpick:${location.pathname}:`;

/**
 * @template {keyof Remembered} Key
 * @param {Key} key
 * @returns {Remembered[Key] | undefined}
 */
export function recall(key) {
  const text = sessionStorage.getItem(PREFIX + key);
  return text === null ? undefined : JSON.parse(text);
}

/**
 * @template {keyof Remembered} Key
 * @param {Key} key
 * @param {Remembered[Key]} value
 */
export function remember(key, value) {
  sessionStorage.setItem(PREFIX + key, JSON.stringify(value));
}

/** @param {keyof Remembered} key */
export function forget(key) {
  sessionStorage.removeItem(PREFIX + key);
}

/** Forgets all whose key starts so. */
export function forgetAll(start = "") {
  for (const key of Object.keys(sessionStorage).filter((name) => name.startsWith(PREFIX + start))) {
    sessionStorage.removeItem(key);
  }
}
