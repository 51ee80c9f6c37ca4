// The one page that is kept for use without a connection: Today, for the user who is signed in.
const PAGES = "pages";
const { user, today } = document.body.dataset;

export const USER_HEADER = "Stalboek-User";
const TIMEOUT_MS = 15000;

// Caches exist only over HTTPS or on localhost.
const canKeep = "caches" in window;

export function patience() {
  const waiting = new AbortController();
  setTimeout(() => waiting.abort(), TIMEOUT_MS);
  return waiting.signal;
}

export async function keptPage() {
  return canKeep ? caches.match(today, { cacheName: PAGES, ignoreVary: true }) : undefined;
}

export async function forgetPage() {
  if (canKeep) await caches.delete(PAGES);
}

/** Today as it is now, or null if this user is no longer the one signed in. Throws without a connection. */
export async function fetchToday() {
  const response = await fetch(today, { redirect: "manual", signal: patience() });
  if (response.status >= 500) throw new Error(`The server answered ${response.status}`);
  if (response.headers.get(USER_HEADER) !== user) return null;
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  // A one-time message should not come back each time the kept page opens.
  page.querySelectorAll("main > .notice[role=status]").forEach((message) => message.remove());
  const html = `<!doctype html>${page.documentElement.outerHTML}`;
  const headers = new Headers(response.headers);
  headers.delete("Content-Encoding");
  headers.delete("Content-Length");
  if (canKeep) await (await caches.open(PAGES)).put(today, new Response(html, { headers })).catch(() => {});
  return { page, serverTime: Date.parse(response.headers.get("Stalboek-Time")) };
}
