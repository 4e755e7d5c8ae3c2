// The form that makes a token, and the one showing of its secret.

import { call } from "../lib/api.js";
import { schemaNamed } from "../lib/contract.js";
import { h } from "../lib/dom.js";
import { stored } from "../lib/lists.js";
import { reload } from "../lib/router.js";
import { session } from "../lib/session.js";
import { Draft } from "../ui/draft.js";
import { fieldRow, labelled } from "../ui/fields.js";
import { form, redrawn } from "../ui/form.js";
import { warnings } from "../ui/notice.js";
import { button, card, row } from "../ui/page.js";

const MEBIBYTE = 1 << 20;

const KINDS = [
  ["sketches", "Sketches only (recommended)", "For outsiders. Explores sketches, and can spend nothing."],
  ["analyst", "Analyst", "Spends the budgets of the datasets that you grant."],
  ["monitor", "Monitor", "Reads the daemon's metrics, and nothing else."],
  ["owner", "Owner", "Does all that you can, budgets included."],
];

/** @param {Wire.NewToken} token */
export function secretCard(token) {
  /** @type {HTMLInputElement} */
  const secret = h("input", {
    class: "secret",
    readonly: true,
    value: token.token,
    focus: () => secret.select(),
  });
  const copy = button("Copy", async () => {
    secret.select();
    // The clipboard is closed to a page that is served without TLS.
    const copied = await navigator.clipboard?.writeText(token.token).then(
      () => true,
      () => false,
    );
    copy.textContent = copied ? "Copied" : "Press Ctrl+C";
  });
  const putAway = () => {
    session().newToken = undefined;
    reload();
  };
  return card(
    `The token of ${token.name}`,
    labelled("Secret", secret, "Copy it now. It is not shown again."),
    warnings(token),
    row(copy, button("Done", putAway, "primary")),
  );
}

/**
 * @param {Draft} draft
 * @param {Draft} choice of one of the KINDS
 */
function rightsFields(draft, choice) {
  const { datasets } = stored;
  const kinds = choice.radios("role", "Role", { choices: KINDS });
  const { role } = choice.body;
  const [spends, hasGrants] = [role === "analyst", role === "analyst" || role === "sketches"];
  draft.set("role", hasGrants ? "analyst" : role);
  draft.set("access", role === "sketches" ? role : undefined);
  const choices = datasets.map(({ name }) => [name, name]);
  const hint = choices.length === 0 ? "There are none yet." : "";
  const grants = draft.ticks("datasets", "Datasets", { when: hasGrants, choices, hint });
  const paid = datasets.filter((dataset) => !dataset.public && draft.body.datasets?.includes(dataset.name));
  const limits = fieldRow(
    draft.number("share/epsilon", "Share of epsilon (ε)", {
      when: spends,
      // A smaller share could pay for no job.
      ...(paid.length > 0 && { minimum: Math.max(...paid.map((dataset) => dataset.min_epsilon)) }),
      hint: "The most it may spend on each dataset, or in each period. If empty, all.",
    }),
    draft.number("share/delta", "Share of delta (δ)", { when: spends, hint: "With a share of epsilon." }),
    draft.number("quota_bytes", "Quota in MiB", {
      when: hasGrants,
      unit: MEBIBYTE,
      placeholder: "64",
      hint: "The most it may store in ground sets, jobs and sketches.",
    }),
  );
  return [kinds, grants, limits];
}

export function newTokenCard() {
  const [draft, choice] = [new Draft({}, schemaNamed("TokenRequest")), new Draft()];
  const create = async () => {
    session().newToken = await call("POST", ["tokens"], { body: draft.body });
    reload();
  };
  const about = fieldRow(
    draft.text("name", "Name", { hint: "Such as planning-team. No spaces." }),
    draft.text("expires_at", "Last day", {
      input: "date",
      parse: (day) => new Date(`${day}T23:59:59`).toJSON() ?? day,
      hint: "If empty, it never expires.",
    }),
  );
  const rights = redrawn(() => rightsFields(draft, choice)).element;
  return card("New token", form("Create the token", create, [about, rights]));
}
