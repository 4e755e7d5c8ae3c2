// Who is signed in. The daemon enforces what they may do; this only decides what they are offered.

import { ApiError, call } from "./api.js";
import { loadContract } from "./contract.js";
import { forgetAll, remember } from "./memory.js";

/**
 * A token that was just made is held until its secret is put away, and never written anywhere.
 * @type {{me: Wire.Token, config: Wire.Config, newToken?: Wire.NewToken} | undefined}
 */
let current;

export const isSignedIn = () => current !== undefined;

export function session() {
  if (!current) {
    throw new Error("Nobody is signed in.");
  }
  return current;
}

export const isOwner = () => session().me.role === "owner";

/** False for a token that has access to sketches only. */
export const mayReadPeople = () => session().me.access !== "sketches";

/** @param {string | undefined} author the name of the token that made something */
export const mayRemove = (author) => isOwner() || author === session().me.name;

export function signOut() {
  current = undefined;
  forgetAll();
}

/** @param {string} token */
export async function signIn(token) {
  remember("token", token);
  /** @type {Wire.Token} */
  const me = await call("GET", ["whoami"]);
  if (me.role === "monitor") {
    signOut();
    const detail = "A monitor's token reads /metrics and nothing else. Use an owner's or an analyst's.";
    throw new ApiError({ status: 403, code: "forbidden", title: "This token has no dashboard", detail });
  }
  const [config] = await Promise.all([call("GET", ["..", "config.json"]), loadContract()]);
  current = { me, config };
}
