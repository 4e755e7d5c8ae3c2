// Follows a job until it ends.

import { call, mayPass } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { amount, isFree } from "../lib/format.js";
import { pageSignal, reload } from "../lib/router.js";
import { mayRemove } from "../lib/session.js";
import { confirmDeletion } from "../ui/dialog.js";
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
  confirmDeletion(["jobs", id], {
    title: "Cancel this job?",
    content: isFree(charged) ? "It is free, so nothing is lost." : refund,
    verb: "Cancel the job",
  });
}

/** @param {Wire.Job} job */
export function jobProgress(job) {
  const status = h("h2", { "aria-live": "polite" });
  const bar = h("progress", { "aria-label": "Progress" });
  const [release, errors] = [h("div"), h("div")];
  const signal = pageSignal();

  const draw = () => {
    const text = job.release_at ? "Held" : job.state === "queued" ? "Waiting for its turn" : "Running";
    if (status.textContent !== text) {
      status.textContent = text;
    }
    const at = job.release_at && new Date(job.release_at).toLocaleTimeString();
    const why = "however soon it is ready, so that its running time tells nothing";
    fill(release, at && hint(`Its answer is released at ${at} at the earliest, ${why}.`));
    if (job.progress) {
      bar.value = job.progress;
    }
  };
  /** Outlasts a restart of the daemon, as the job does. */
  const follow = async () => {
    draw();
    try {
      job = await call("GET", ["jobs", job.id], { query: { wait: POLL_SECONDS }, signal });
      fill(errors);
      void (isUnfinished(job) ? follow() : reload());
    } catch (error) {
      fill(errors, errorNotice(error));
      if (mayPass(error)) {
        setTimeout(follow, RETRY_MS);
      }
    }
  };
  void follow();
  return card(
    status,
    bar,
    release,
    hint("You can leave this page. The answer will be under Jobs."),
    errors,
    mayRemove(job.by) && row(button("Cancel the job", () => cancel(job))),
  );
}
