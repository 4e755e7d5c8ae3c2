// Asks before a step that cannot be taken back.

import { h, uniqueId } from "../lib/dom.js";
import { form } from "./form.js";
import { button, row } from "./page.js";

/**
 * The dialog stays until `action` succeeds. Focus starts on its first field or else on the way out, so an
 * Enter that is pressed once too often confirms nothing.
 * @param {object} question
 * @param {string} question.title
 * @param {import("../lib/dom.js").Child} question.content text by itself makes a paragraph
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
    back.autofocus = ![content]
      .flat()
      .some((part) => part instanceof Element && part.querySelector("[name], textarea"));
    const said = typeof content === "string" ? h("p", {}, content) : content;
    return [h("h2", { id: titleId }, title), said, errors, row(back, submit)].flat();
  });
  dialog.append(body);
  document.querySelector("main")?.append(dialog);
  dialog.showModal();
  return dialog;
}
