// The owner's page of who has access.

import { call } from "../lib/api.js";
import { fill, h, moveFocus } from "../lib/dom.js";
import { amount, bytes, time } from "../lib/format.js";
import { allDatasets, listPage } from "../lib/lists.js";
import { reload } from "../lib/router.js";
import { session } from "../lib/session.js";
import { confirmAction } from "../ui/dialog.js";
import {
  checkField,
  fieldRow,
  labelled,
  nameField,
  numberField,
  numberOf,
  radioField,
  textField,
} from "../ui/fields.js";
import { form, redrawn } from "../ui/form.js";
import { warnings } from "../ui/notice.js";
import { badge, button, card, heading, hint, row, smallButton } from "../ui/page.js";
import { table } from "../ui/table.js";
import { clearRequests } from "./clear-requests.js";

/** @typedef {import("../ui/fields.js").Values} Values */

const MEBIBYTE = 1 << 20;

/** @type {[string, {title: string, text: string}][]} */
const ROLES = [
  [
    "sketches",
    {
      title: "Sketches only (recommended)",
      text: "For outsiders. Explores sketches, and can spend nothing.",
    },
  ],
  ["analyst", { title: "Analyst", text: "Spends the budgets of the datasets that you grant." }],
  ["monitor", { title: "Monitor", text: "Reads /metrics, and nothing else." }],
  ["owner", { title: "Owner", text: "Does all that you can, budgets included." }],
];

/** @param {Wire.Token} token */
function revokeButton({ name }) {
  const revoke = () =>
    confirmAction({
      title: `Revoke ${name}?`,
      content: h("p", {}, "It stops working at once. Its jobs and charges stay."),
      verb: "Revoke",
      danger: true,
      action: async () => {
        await call("DELETE", ["tokens", name]);
        reload();
      },
    });
  return name === session().me.name ? badge("In use here") : smallButton("Revoke", `Revoke ${name}`, revoke);
}

/** @param {Wire.Token} token */
function shareOf({ role, access, share }) {
  return role === "analyst" && (access === "sketches" ? "None" : share ? amount(share) : "All");
}

/** @param {Wire.Token} token */
function storedBy({ stored_bytes: stored, quota_bytes: quota }) {
  return stored !== undefined && bytes(stored) + (quota === undefined ? "" : ` of ${bytes(quota)}`);
}

/**
 * @param {(name: string) => void} clear the requests of a token
 * @param {AbortSignal} signal
 */
async function tokenTable(clear, signal) {
  /** @param {Wire.Token} token */
  const actions = (token) =>
    row(
      revokeButton(token),
      Boolean(token.stored_bytes) &&
        smallButton("Clear requests", `Clear the requests of ${token.name}`, () => clear(token.name)),
    );
  return table(
    "Tokens",
    [
      { title: "Name", cell: (token) => token.name },
      { title: "Role", cell: ({ role, access }) => (access === "sketches" ? "sketches only" : role) },
      {
        title: "Datasets",
        cell: (token) => (token.role === "owner" ? "All" : token.datasets.join(", ") || "None"),
      },
      { title: "Share of each", cell: shareOf },
      { title: "Stored", cell: storedBy },
      { title: "Expires", cell: (token) => (token.expires_at ? time(token.expires_at) : "Never") },
      { title: "Actions", cell: actions },
    ],
    await listPage(["tokens"], "tokens", { signal }),
  );
}

/** @param {Wire.NewToken} token */
function secretCard(token) {
  const secret = h("input", {
    class: "secret",
    readonly: true,
    value: token.token,
  });
  secret.addEventListener("focus", () => secret.select());
  const copy = button("Copy", async () => {
    secret.select();
    // The clipboard is closed to a page that is served without TLS.
    const copied = await navigator.clipboard?.writeText(token.token).then(
      () => true,
      () => false,
    );
    copy.textContent = copied ? "Copied" : "Press Ctrl+C";
  });
  return card(
    `The token of ${token.name}`,
    labelled("Secret", secret, "Copy it now. It is not shown again."),
    warnings(token.warnings),
    row(copy, button("Done", reload, "primary")),
  );
}

/**
 * @param {Values} values
 * @param {Wire.Dataset[]} datasets
 */
function analystFields(values, datasets) {
  const boxes = datasets.map(({ name }) => checkField(values, `grant:${name}`, name));
  return [
    h(
      "fieldset",
      {},
      h("legend", {}, "Datasets"),
      boxes.length > 0 ? row(boxes) : hint("There are none yet."),
    ),
    fieldRow(
      values.role === "analyst" && [
        numberField(values, "epsilon", "Share of epsilon (ε)", {
          hint: "The most it may spend on each dataset, or in each period. If empty, all.",
        }),
        numberField(values, "delta", "Share of delta (δ)", {
          zero: true,
          most: 1,
          hint: "With a share of epsilon. 0 if left empty.",
        }),
      ],
      numberField(values, "quota", "Quota in MiB", {
        hint: "The most it may store in ground sets, jobs and sketches. 64 if left empty.",
      }),
    ),
  ];
}

/**
 * @param {Values} values
 * @param {Wire.Dataset[]} datasets
 */
function tokenRequest(values, datasets) {
  const { name, role, expires } = values;
  const grants = {
    datasets: datasets.map((dataset) => dataset.name).filter((dataset) => values[`grant:${dataset}`]),
    share:
      role === "analyst" && (values.epsilon || values.delta)
        ? { epsilon: numberOf(values.epsilon), delta: numberOf(values.delta) }
        : undefined,
    quota_bytes: values.quota ? Math.ceil(Number(values.quota) * MEBIBYTE) : undefined,
  };
  const expiry = expires ? new Date(`${expires}T23:59:59`).toISOString() : undefined;
  const rights = role === "sketches" ? { role: "analyst", access: "sketches" } : { role };
  return { name, ...rights, expires_at: expiry, ...(rights.role === "analyst" && grants) };
}

/** @type {import("../lib/router.js").View} */
export async function tokensView({ signal }) {
  const [tokens, news] = [h("div"), h("div", { role: "status" })];
  /** @param {string} [by] */
  const clear = (by) =>
    clearRequests(by, (outcome) => {
      fill(news, outcome);
      return refresh();
    });
  /** @type {() => Promise<void>} */
  const refresh = async () => fill(tokens, await tokenTable(clear, signal));
  const [datasets] = await Promise.all([allDatasets(signal), refresh()]);
  /** @type {Values} */
  const values = {};
  const list = card(null, news, tokens);
  const maker = h("div");
  const create = async () => {
    fill(maker, secretCard(await call("POST", ["tokens"], { body: tokenRequest(values, datasets) })));
    moveFocus(maker.querySelector("h2"));
    await refresh().catch(() => null);
  };
  const { element } = redrawn((redraw) => [
    fieldRow(
      nameField(values, "planning-team"),
      textField(values, "expires", "Last day", { type: "date", hint: "If empty, it never expires." }),
    ),
    radioField(values, "role", "Role", ROLES, redraw),
    ...(["analyst", "sketches"].includes(values.role ?? "") ? analystFields(values, datasets) : []),
  ]);
  fill(
    maker,
    card(
      "New token",
      form("Create the token", create, (submit, errors) => [element, errors, row(submit)]),
    ),
  );
  return [
    heading(
      "Tokens",
      "Give each person or program a token of its own. The ledger names it.",
      button("Clear all stored requests", () => clear()),
    ),
    list,
    maker,
  ];
}
