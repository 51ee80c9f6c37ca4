// Sends the queue in order. The server stores each id once, so sending again is always safe.
import { USER_HEADER, fetchAndKeep, patience } from "../kept-page.js";
import * as clock from "./clock.js";
import * as queue from "./queue.js";

/**
 * Send what waits, then fetch the page at `path` anew. Says how it went: "online", "offline" or "signedOut".
 * `requestFor` gives a tap's `url` and `body`, and may allow it more `milliseconds`.
 */
export async function sync(path, requestFor) {
  try {
    if (!(await sendWaiting(path, requestFor))) return { connection: "signedOut" };
    const sent = queue.allTaps().filter((tap) => tap.sent);
    const fresh = await fetchAndKeep(path);
    if (!fresh) return { connection: "signedOut" };
    if (fresh.page) clock.compareWith(fresh.serverTime);
    // Only a page that was fetched after them shows these taps, so they stay on the phone until then.
    return { connection: "online", ...fresh, shown: sent };
  } catch {
    return { connection: "offline" };
  }
}

async function sendWaiting(path, requestFor) {
  for (let tap = nextToSend(); tap; tap = nextToSend()) {
    // The cookie is read anew each time: signing in again changes it. Fetching the page brings it back if it is gone.
    if (!csrfToken() && !(await fetchAndKeep(path))) return false;
    const { url, body, milliseconds } = await requestFor(tap);
    const response = await fetch(url, {
      method: "POST",
      headers: { [USER_HEADER]: document.body.dataset.user, "X-CSRFToken": csrfToken() },
      body,
      signal: patience(milliseconds),
    });
    if (response.status === 401) return false;
    // Anything but our own answer, such as a proxy's error page, throws and leaves the tap waiting.
    const { stored, refused, suggested } = await response.json();
    if (!stored && !refused) throw new Error("Not an answer to a tap");
    queue.update(tap.id, stored ? { sent: true } : { refused, suggested });
  }
  return true;
}

/** A tap that builds on a refused one waits until its maker has dealt with that. Finishing builds on all before it. */
function nextToSend() {
  const waiting = queue.waitingTaps();
  const buildsOn = (tap, other) => other.id === tap.target || (tap.action === "finish" && other.order < tap.order && other.visit === tap.visit);
  return waiting.find((tap) => !tap.refused && !waiting.some((other) => buildsOn(tap, other)));
}

function csrfToken() {
  return document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
}
