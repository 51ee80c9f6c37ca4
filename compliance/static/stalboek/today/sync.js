// Sends the queue in order. The server stores each id once, so sending again is always safe.
import { USER_HEADER, fetchToday, patience } from "../kept-page.js";
import * as clock from "./clock.js";
import * as queue from "./queue.js";

/** Send what waits, then fetch the page anew. Says how it went: "online", "offline" or "signedOut". */
export async function sync(url) {
  try {
    if (!(await sendWaiting(url))) return { connection: "signedOut" };
    const sent = queue.allTaps().filter((tap) => tap.sent);
    const fresh = await fetchToday();
    if (!fresh) return { connection: "signedOut" };
    clock.compareWith(fresh.serverTime);
    // Only a page that was fetched after them shows these taps, so they stay on the phone until then.
    return { connection: "online", page: fresh.page, shown: sent };
  } catch {
    return { connection: "offline" };
  }
}

async function sendWaiting(url) {
  for (let tap = nextToSend(); tap; tap = nextToSend()) {
    // The cookie is read anew each time: signing in again changes it. Fetching Today brings it back if it is gone.
    if (!csrfToken() && !(await fetchToday())) return false;
    const response = await fetch(url, {
      method: "POST",
      headers: { [USER_HEADER]: document.body.dataset.user, "X-CSRFToken": csrfToken() },
      body: JSON.stringify(asSent(tap)),
      signal: patience(),
    });
    if (response.status === 401) return false;
    // Anything but our own answer, such as a proxy's error page, throws and leaves the tap waiting.
    const { stored, refused, suggested } = await response.json();
    if (!stored && !refused) throw new Error("Not an answer to a tap");
    queue.update(tap.id, stored ? { sent: true } : { refused, suggested });
  }
  return true;
}

/** A tap that builds on a refused one waits until the farmer has dealt with that. */
function nextToSend() {
  const waiting = queue.waitingTaps();
  return waiting.find((tap) => !tap.refused && !waiting.some(({ id }) => id === tap.target));
}

function asSent({ id, stable, action, record, target, at, typed, deviceTime, skew }) {
  const iso = (instant) => new Date(instant).toISOString();
  const trustsTheClock = skew !== null && action !== "undo";
  return {
    id, stable, action, record, target,
    at: typed ?? iso(at),
    device_time: iso(deviceTime),
    clock: trustsTheClock ? iso(Date.now() + skew) : null,
  };
}

function csrfToken() {
  return document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
}
