// Follows a job until it ends.

import { ApiError, call } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { amount, isFree } from "../lib/format.js";
import { reload } from "../lib/router.js";
import { mayRemove } from "../lib/session.js";
import { confirmAction } from "../ui/dialog.js";
import { errorNotice } from "../ui/notice.js";
import { button, card, hint, row } from "../ui/page.js";

const POLL_SECONDS = 1;
const RETRY_MS = 3000;

/** @param {Wire.Job} job */
export const isUnfinished = ({ state }) => state === "queued" || state === "running";

/** @param {Wire.Job} job */
function cancel({ id, state, charged }) {
  const refund =
    state === "queued"
      ? `Its ${amount(charged)} comes back, unless it starts before you confirm.`
      : `It has started, so its ${amount(charged)} stays spent and you get no answer.`;
  confirmAction({
    title: "Cancel this job?",
    content: isFree(charged) ? "It is free, so nothing is lost." : refund,
    verb: "Cancel the job",
    danger: true,
    action: () => call("DELETE", ["jobs", id]).then(reload),
  });
}

/**
 * Outlasts a restart of the daemon, as the job does.
 * @param {string} id
 * @param {(job: Wire.Job) => void} onNews
 * @param {HTMLElement} errors
 * @param {AbortSignal} signal
 */
async function follow(id, onNews, errors, signal) {
  for (;;) {
    try {
      /** @type {Wire.Job} */
      const job = await call("GET", ["jobs", id], { query: { wait: POLL_SECONDS }, signal });
      if (!isUnfinished(job)) {
        reload();
        return;
      }
      fill(errors);
      onNews(job);
    } catch (error) {
      fill(errors, errorNotice(error));
      if (!(error instanceof ApiError) || !error.mayPass) {
        return;
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

/**
 * @param {Wire.Job} first
 * @param {AbortSignal} signal
 */
export function jobProgress(first, signal) {
  const status = h("h2", { "aria-live": "polite" });
  const bar = h("progress", { "aria-label": "Progress" });
  const errors = h("div");
  const release = hint();
  let job = first;

  /** @param {Wire.Job} news */
  const draw = (news) => {
    job = news;
    const text = job.release_at ? "Held" : job.state === "queued" ? "Waiting for its turn" : "Running";
    if (status.textContent !== text) {
      status.textContent = text;
    }
    if (job.release_at) {
      const at = new Date(job.release_at).toLocaleTimeString();
      fill(
        release,
        `Its answer is released at ${at} at the earliest, however soon it is ready, so that its running time tells nothing.`,
      );
    }
    if (job.progress) {
      bar.value = job.progress;
    }
  };
  draw(first);
  void follow(job.id, draw, errors, signal);

  return card(
    null,
    status,
    bar,
    job.release_at && release,
    hint("You can leave this page. The answer will be under Jobs."),
    errors,
    mayRemove(job.by) && row(button("Cancel the job", () => cancel(job))),
  );
}
