// Asks the daemon for plans that it does not store. One request is under way at a time, so a slider that is
// dragged queues no work, and an answer that was had before is not asked for again.

import { call } from "../lib/api.js";

const MOST_REMEMBERED = 500;

/**
 * @typedef {(request: object, wanted: AbortSignal) => Promise<Wire.Preview>} Previewer
 * throws once the answer is no longer `wanted`
 */

/**
 * @param {AbortSignal} signal
 * @returns {Previewer}
 */
export function previewer(signal) {
  /** @type {Map<string, Wire.Preview>} */
  const known = new Map();
  /** @type {Promise<unknown>} */
  let turn = Promise.resolve();

  /** @type {Previewer} */
  const fetchOne = async (body, wanted) => {
    wanted.throwIfAborted();
    const answer = await call("POST", ["previews"], { body, signal });
    if (known.size >= MOST_REMEMBERED) {
      known.clear();
    }
    known.set(JSON.stringify(body), answer);
    return answer;
  };
  return async (request, wanted) => {
    let answer = known.get(JSON.stringify(request));
    if (!answer) {
      const asked = turn.then(() => known.get(JSON.stringify(request)) ?? fetchOne(request, wanted));
      turn = asked.catch(() => null);
      answer = await asked;
    }
    wanted.throwIfAborted();
    return answer;
  };
}
