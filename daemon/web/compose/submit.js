// Sends a job so that it runs once. Its idempotency key is remembered, for the form that sent it, until the
// daemon's answer is known. So a retry gets the first job back, even after a reload.

import { ApiError, call } from "../lib/api.js";
import { time } from "../lib/format.js";
import { forget, recall, remember } from "../lib/memory.js";
import { currentPath, href } from "../lib/router.js";
import { confirmAction } from "../ui/dialog.js";
import { notice } from "../ui/notice.js";
import { button, link, row } from "../ui/page.js";

/** @returns {`unanswered:${string}`} */
const slot = () => `unanswered:${currentPath()}`;

/** crypto.randomUUID() is missing from a page that is served without TLS. */
const randomKey = () =>
  [...crypto.getRandomValues(new Uint32Array(4))].map((word) => word.toString(16)).join("-");

/** @param {unknown} identity */
function unanswered(identity) {
  const earlier = recall(slot());
  return earlier?.identity === JSON.stringify(identity) ? earlier : undefined;
}

/**
 * @param {string} resource
 * @param {object} body
 * @param {{wait?: number, identity?: unknown}} options what makes two jobs the same, if the body does not
 * @returns {Promise<Wire.Job>}
 */
export async function submit(resource, body, { wait, identity = body } = {}) {
  const [place, earlier] = [slot(), unanswered(identity)];
  const sent = earlier ?? {
    identity: JSON.stringify(identity),
    key: randomKey(),
    at: new Date().toISOString(),
  };
  remember(place, sent);
  try {
    const job = await call("POST", [resource], {
      body,
      query: { wait },
      headers: { "Idempotency-Key": sent.key },
    });
    forget(place);
    return job;
  } catch (error) {
    if (error instanceof ApiError && !error.refused) {
      error.advice = "Trying again from here is safe: it is never stored or charged twice.";
    } else if (!earlier) {
      forget(place);
    }
    throw error;
  }
}

/**
 * The same request may be a retry, or a new job on rows that came since. Only the user knows which.
 * @param {object} body
 * @param {() => Promise<unknown>} send
 * @param {() => void} startAnew
 * @returns {boolean} whether they are being asked
 */
export function askIfSentBefore(body, send, startAnew) {
  const earlier = unanswered(body);
  if (earlier) {
    const anew = () => {
      forget(slot());
      dialog.close();
      startAnew();
    };
    const text =
      `You sent this very job on ${time(earlier.at)}, and its answer never came. If it arrived, you get its ` +
      "answer, on the data as it was then, and pay nothing more. If not, it runs now, at the cost that you confirmed.";
    const dialog = confirmAction({
      title: "This job was sent before",
      content: [text, row(button("Run a new job on today's data", anew, "small"))],
      verb: "Get the first job",
      action: send,
    });
  }
  return Boolean(earlier);
}

export function unansweredWarning() {
  const text = "The daemon's answer to your last job never came. See ";
  return recall(slot()) && notice("warning", text, link("Jobs", href(["jobs"])), " for whether it ran.");
}
