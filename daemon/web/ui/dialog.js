// Asks before a step that cannot be taken back.

import { call } from "../lib/api.js";
import { h, uniqueId } from "../lib/dom.js";
import { forgetAll } from "../lib/memory.js";
import { go, reload } from "../lib/router.js";
import { form } from "./form.js";
import { notice } from "./notice.js";
import { button, row, stack } from "./page.js";

/**
 * The dialog stays until `action` succeeds. Focus starts on its first field or else on the way out, so an
 * Enter that is pressed once too often confirms nothing.
 * @param {object} question
 * @param {string} question.title
 * @param {Child} question.content each text makes a paragraph
 * @param {string} question.verb
 * @param {boolean} [question.danger]
 * @param {() => Promise<unknown>} question.action
 */
export function confirmAction({ title, content, verb, danger = false, action }) {
  const titleId = uniqueId();
  const dialog = h("dialog", { "aria-labelledby": titleId });
  dialog.addEventListener("close", () => dialog.remove());
  const act = async () => {
    await action();
    dialog.close();
  };
  const body = form(verb, act, (submit, errors) => {
    // Once the request has gone, going back would only hide what came of it.
    const busy = () => submit.ariaDisabled === "true";
    dialog.addEventListener("cancel", (event) => busy() && event.preventDefault());
    submit.classList.toggle("danger", danger);
    // The second half of the double click that opened the dialog may land on this button.
    submit.addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
    const back = button("Go back", () => busy() || dialog.close());
    const said = stack(
      [content].flat().map((part) => (part && typeof part === "string" ? h("p", {}, part) : part)),
    );
    back.autofocus = !said.querySelector("[name], textarea");
    return [h("h2", { id: titleId }, title), said, errors, row(back, submit)];
  });
  dialog.append(body);
  document.querySelector("main")?.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * Asks, deletes what is at the path, and goes on to the page that `after` names or else to this one with the news.
 * @param {string[]} path
 * @param {{title: string, content: Child, verb: string, after?: string[], news?: string}} question
 */
export function confirmDeletion(path, { after, news, ...question }) {
  const action = async () => {
    await call("DELETE", path);
    if (after) {
      forgetAll("draft:"); // one may name what is gone
      go(after);
    } else {
      reload(news && notice("success", news));
    }
  };
  confirmAction({ ...question, danger: true, action });
}
