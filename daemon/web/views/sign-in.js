// The page that asks for a token.

import { h } from "../lib/dom.js";
import { reload } from "../lib/router.js";
import { signIn } from "../lib/session.js";
import { Draft } from "../ui/draft.js";
import { form } from "../ui/form.js";
import { card, heading, hint } from "../ui/page.js";

/** @param {string} text */
const check = (text) => (/^[!-~]+$/.test(text) ? "" : "A token has no spaces or accents. Paste it again.");

export function signInView() {
  const draft = new Draft();
  const enter = async () => {
    await signIn(draft.body.token);
    reload();
  };
  const token = draft.text("token", "Token", { input: "password", required: true, check });
  return h(
    "div",
    { class: "sign-in stack" },
    heading("Sign in", "Pick the best few items from people's private data, and reveal nothing else."),
    card(
      null,
      form("Sign in", enter, (submit, errors) => [token, errors, submit]),
      hint(
        "The owner's token is in ",
        h("code", {}, "owner.token"),
        " in the daemon's state folder. Analysts get theirs from the owner. It is kept only in this tab.",
      ),
    ),
  );
}
