// The owner's page of who has access.

import { call } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { amount, bytes, count, time } from "../lib/format.js";
import { listPage } from "../lib/lists.js";
import { reload } from "../lib/router.js";
import { session } from "../lib/session.js";
import { confirmAction, confirmDeletion } from "../ui/dialog.js";
import { notice } from "../ui/notice.js";
import { badge, button, card, heading, hint, row, smallButton } from "../ui/page.js";
import { table } from "../ui/table.js";
import { newTokenCard, secretCard } from "./new-token.js";

/** @param {string} name */
const revoke = (name) =>
  confirmDeletion(["tokens", name], {
    title: `Revoke ${name}?`,
    content: "It stops working at once. Its jobs and charges stay.",
    verb: "Revoke",
    news: `${name} was revoked.`,
  });

/** @param {string} [by] the name of a token, or none for everybody's */
function clearRequests(by) {
  const text =
    "The ledger and the answers of ended jobs stay. Items that were sent with a job are then shown as bare ids, " +
    "and very long limits are forgotten.";
  confirmAction({
    title: `Clear the stored requests of ${by ?? "every token"}?`,
    content: text,
    verb: "Clear the requests",
    danger: true,
    action: async () => {
      const cleared = await call("DELETE", ["requests"], { query: { by } });
      reload(
        notice("success", `${count(cleared.jobs, "request")} cleared, which freed ${bytes(cleared.bytes)}.`),
      );
    },
  });
}

/** @param {Wire.Token} token */
function grantsOf({ role, datasets, available = {} }) {
  const left = new Map(Object.entries(available).map(([name, value]) => [name, `${amount(value)} left`]));
  const lines = datasets.map((name) => h("div", {}, name, left.has(name) && hint(left.get(name))));
  return role === "owner" ? "All" : lines.length > 0 ? lines : "None";
}

/** @param {Wire.Token} token */
const actionsOf = ({ name, stored_bytes: size }) =>
  row(
    name === session().me.name
      ? badge("In use here")
      : smallButton("Revoke", `Revoke ${name}`, () => revoke(name)),
    Boolean(size) &&
      smallButton("Clear requests", `Clear the requests of ${name}`, () => clearRequests(name)),
  );

/** @type {View} */
export async function tokensView() {
  const list = table("Tokens", await listPage(["tokens"], "tokens"), (token) => {
    const { role, access, share, stored_bytes: size, quota_bytes: quota, expires_at: end } = token;
    const expired = end && Date.parse(end) <= Date.now() && h("div", {}, badge("Expired", "error"));
    return [
      ["Name", [token.name, expired], "wrapping"],
      ["Role", access === "sketches" ? "sketches only" : role],
      ["Datasets", grantsOf(token), "wrapping"],
      [
        "Share of each",
        role === "analyst" && (access === "sketches" ? "None" : share ? amount(share) : "All"),
      ],
      ["Stored", size !== undefined && [bytes(size), quota !== undefined && ` of ${bytes(quota)}`]],
      ["Expires", end ? time(end) : "Never"],
      ["Actions", actionsOf(token), "actions"],
    ];
  });
  const { newToken } = session();
  const clearAll = button("Clear all stored requests", () => clearRequests());
  return [
    heading("Tokens", "Give each person or program a token of its own. The ledger names it.", clearAll),
    newToken && secretCard(newToken),
    card(null, list),
    !newToken && newTokenCard(),
  ];
}
