// Frees the space that the requests of ended jobs take.

import { call } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { bytes, count } from "../lib/format.js";
import { confirmAction } from "../ui/dialog.js";
import { notice } from "../ui/notice.js";

/**
 * @param {string | undefined} by the name of a token, or none for everybody's
 * @param {(news: HTMLElement) => unknown} onCleared
 */
export function clearRequests(by, onCleared) {
  const text =
    "The ledger and the answers of ended jobs stay. Items that were sent with a job are then shown as bare ids, " +
    "and very long limits are forgotten.";
  confirmAction({
    title: `Clear the stored requests of ${by ?? "every token"}?`,
    content: h("p", {}, text),
    verb: "Clear the requests",
    danger: true,
    action: async () => {
      /** @type {{jobs: number, bytes: number}} */
      const cleared = await call("DELETE", ["requests"], { query: { by } });
      await onCleared(
        notice("success", `${count(cleared.jobs, "request")} cleared, which freed ${bytes(cleared.bytes)}.`),
      );
    },
  });
}
