// The form that makes a token, and the one showing of its secret.

import { call } from "../lib/api.js";
import { schemaNamed } from "../lib/contract.js";
import { fill, h, moveFocus } from "../lib/dom.js";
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

/**
 * @param {Wire.NewToken} token
 * @param {() => void} onDone
 */
function secretCard(token, onDone) {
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
  return card(
    `The token of ${token.name}`,
    labelled("Secret", secret, "Copy it now. It is not shown again."),
    warnings(token),
    row(copy, button("Done", onDone, "primary")),
  );
}

/**
 * @param {Draft} draft
 * @param {Wire.Dataset[]} datasets
 */
function rightsFields(draft, datasets) {
  const choice = new Draft();
  return redrawn((onChange) => {
    const kinds = choice.radios("role", "Role", { choices: KINDS, onChange });
    const { role } = choice.body;
    const [spends, hasGrants] = [role === "analyst", role === "analyst" || role === "sketches"];
    draft.set("role", hasGrants ? "analyst" : role);
    draft.set("access", role === "sketches" ? role : undefined);
    const choices = datasets.map(({ name }) => [name, name]);
    const hint = choices.length === 0 ? "There are none yet." : "";
    const grants = draft.ticks("datasets", "Datasets", { when: hasGrants, choices, hint, onChange });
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
  }).element;
}

/**
 * @param {Wire.Dataset[]} datasets
 * @param {() => Promise<void>} onCreated
 */
export function tokenMaker(datasets, onCreated) {
  const element = h("div");
  const start = () => {
    const draft = new Draft({}, schemaNamed("TokenRequest"));
    const create = async () => {
      fill(element, secretCard(await call("POST", ["tokens"], { body: draft.body }), start));
      moveFocus(element.querySelector("h2"));
      await onCreated().catch(() => null);
    };
    const about = fieldRow(
      draft.text("name", "Name", { hint: "Such as planning-team. No spaces." }),
      draft.text("expires_at", "Last day", {
        input: "date",
        parse: (day) => new Date(`${day}T23:59:59`).toJSON() ?? day,
        hint: "If empty, it never expires.",
      }),
    );
    const rights = rightsFields(draft, datasets);
    fill(
      element,
      card(
        "New token",
        form("Create the token", create, (submit, errors) => [about, rights, errors, row(submit)]),
      ),
    );
  };
  start();
  return element;
}
