// A file goes on being stored when its page is left. It is then shown above every page, and so is its outcome.

import { fill, h } from "../lib/dom.js";
import { pageSignal } from "../lib/router.js";
import { errorNotice, notice } from "../ui/notice.js";
import { link, smallButton } from "../ui/page.js";

export const transfers = h("aside", { class: "stack tight", "aria-label": "Uploads", "aria-live": "polite" });

/**
 * @param {string} name of the file
 * @param {string} place the link to where it is stored
 * @param {Promise<unknown>} storing
 * @param {HTMLElement} progress
 */
export async function keepInSight(name, place, storing, progress) {
  const line = h("div", { class: "row" });
  const over = new AbortController();
  // Closing the tab would cut the file off.
  addEventListener("beforeunload", (event) => event.preventDefault(), over);
  const follow = () => {
    fill(line, notice("info", `${name} is still being uploaded.`, progress));
    transfers.append(line);
  };
  pageSignal().addEventListener("abort", follow, over);
  const outcome = await storing.then(
    () => notice("success", link(`${name} was stored.`, place)),
    (error) => [notice("warning", `The upload of ${name} did not succeed.`), errorNotice(error)],
  );
  over.abort();
  fill(
    line,
    outcome,
    smallButton("Dismiss", `Dismiss the news of ${name}`, () => line.remove()),
  );
}
