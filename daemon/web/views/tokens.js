// The owner's page of who has access.

import { call } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { amount, bytes, count, time } from "../lib/format.js";
import { allDatasets, listPage } from "../lib/lists.js";
import { session } from "../lib/session.js";
import { confirmAction } from "../ui/dialog.js";
import { notice } from "../ui/notice.js";
import { badge, button, card, heading, hint, row, smallButton } from "../ui/page.js";
import { table } from "../ui/table.js";
import { tokenMaker } from "./new-token.js";

/** @typedef {(news?: string) => Promise<void>} Refresh redraws the list alone, since a secret may be on show */

/**
 * @param {string} name
 * @param {Refresh} refresh
 */
const revoke = (name, refresh) =>
  confirmAction({
    title: `Revoke ${name}?`,
    content: "It stops working at once. Its jobs and charges stay.",
    verb: "Revoke",
    danger: true,
    action: () => call("DELETE", ["tokens", name]).then(() => refresh(`${name} was revoked.`)),
  });

/**
 * @param {string | undefined} by the name of a token, or none for everybody's
 * @param {Refresh} refresh
 */
function clearRequests(by, refresh) {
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
      await refresh(`${count(cleared.jobs, "request")} cleared, which freed ${bytes(cleared.bytes)}.`);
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
const shareOf = ({ role, access, share }) =>
  role === "analyst" && (access === "sketches" ? "None" : share ? amount(share) : "All");

/** @param {Wire.Token} token */
const storedBy = ({ stored_bytes: stored, quota_bytes: quota }) =>
  stored !== undefined && bytes(stored) + (quota === undefined ? "" : ` of ${bytes(quota)}`);

/** @param {Wire.Token} token */
const expiryOf = ({ expires_at: at }) =>
  at ? [Date.parse(at) <= Date.now() && h("div", {}, badge("Expired", "error")), time(at)] : "Never";

/** @type {import("../lib/router.js").View} */
export async function tokensView({ signal }) {
  const [list, status] = [h("div"), h("div", { role: "status" })];
  /** @param {Wire.Token} token */
  const actions = ({ name, stored_bytes: stored }) =>
    row(
      name === session().me.name
        ? badge("In use here")
        : smallButton("Revoke", `Revoke ${name}`, () => revoke(name, refresh)),
      Boolean(stored) &&
        smallButton("Clear requests", `Clear the requests of ${name}`, () => clearRequests(name, refresh)),
    );
  /** @type {import("../ui/table.js").Column<Wire.Token>[]} */
  const columns = [
    { title: "Name", cell: (token) => token.name, look: "wrapping" },
    { title: "Role", cell: ({ role, access }) => (access === "sketches" ? "sketches only" : role) },
    { title: "Datasets", cell: grantsOf, look: "wrapping" },
    { title: "Share of each", cell: shareOf },
    { title: "Stored", cell: storedBy },
    { title: "Expires", cell: expiryOf },
    { title: "Actions", cell: actions, look: "actions" },
  ];
  /** @type {Refresh} */
  const refresh = async (news) => {
    fill(list, table("Tokens", columns, await listPage(["tokens"], "tokens", { signal })));
    fill(status, news && notice("success", news));
  };
  const [datasets] = await Promise.all([allDatasets(signal), refresh()]);
  const clearAll = button("Clear all stored requests", () => clearRequests(undefined, refresh));
  return [
    heading("Tokens", "Give each person or program a token of its own. The ledger names it.", clearAll),
    card(null, status, list),
    tokenMaker(datasets, refresh),
  ];
}
