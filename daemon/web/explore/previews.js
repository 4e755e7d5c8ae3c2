// Asks the daemon for plans that it does not store. One request is under way at a time, so a slider that is
// dragged queues no work, and an answer that was had before is not asked for again.

import { call } from "../lib/api.js";
import { pageSignal } from "../lib/router.js";

const MOST_REMEMBERED = 500;

export function previewer() {
  const signal = pageSignal();
  /** @type {Map<string, Wire.Preview>} */
  const known = new Map();
  /** @type {Promise<unknown>} */
  let turn = Promise.resolve();

  /**
   * @param {object} body
   * @param {AbortSignal} wanted it throws once this has fired
   * @returns {Promise<Wire.Preview>}
   */
  return async (body, wanted) => {
    const key = JSON.stringify(body);
    const ask = () => {
      wanted.throwIfAborted();
      return known.get(key) ?? call("POST", ["previews"], { body, signal });
    };
    const answer = known.get(key) ?? (await (turn = turn.then(ask, ask)));
    if (known.size >= MOST_REMEMBERED) {
      known.clear();
    }
    known.set(key, answer);
    wanted.throwIfAborted();
    return answer;
  };
}
