// What the dashboard remembers. It lasts as long as the tab, and each path prefix has its own.

/**
 * @typedef {object} Remembered
 * @property {string} token
 * @property {import("../compose/draft.js").Draft} draft the job form as it was left
 * @property {{body: string, key: string}} unanswered a job that was sent, and may have been charged
 * @property {Record<string, string>} rehearsedFor by a rehearsal's id, the private dataset that it was for
 * @property {string[]} unfilled the datasets declared in this tab that it has uploaded nothing to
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

export function forgetEverything() {
  for (const key of Object.keys(sessionStorage).filter((name) => name.startsWith(PREFIX))) {
    sessionStorage.removeItem(key);
  }
}
