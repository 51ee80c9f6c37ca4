// The pages that are kept for use without a connection, for the user who is signed in: Today, or their visits.
const PAGES = "pages";
const { user } = document.body.dataset;

export const USER_HEADER = "Stalboek-User";
const TIMEOUT_MS = 15000;

// Caches exist only over HTTPS or on localhost.
export const canKeep = "caches" in window;

export function patience(milliseconds = TIMEOUT_MS) {
  const waiting = new AbortController();
  setTimeout(() => waiting.abort(), milliseconds);
  return waiting.signal;
}

/** Each as its path and its response. */
export async function keptPages() {
  if (!canKeep || !(await caches.has(PAGES))) return [];
  const cache = await caches.open(PAGES);
  const withResponse = async (request) => [new URL(request.url).pathname, await cache.match(request, { ignoreVary: true })];
  return (await Promise.all((await cache.keys()).map(withResponse))).filter(([, response]) => response);
}

export async function forgetPages() {
  if (canKeep) await caches.delete(PAGES);
}

/**
 * A page as it is now. It is null if this user is no longer the one signed in, and `isGone` if it is no longer a page
 * to keep. Throws without a connection.
 */
export async function fetchAndKeep(path) {
  const response = await fetch(path, { redirect: "manual", signal: patience() });
  if (response.status >= 500) throw new Error(`The server answered ${response.status}`);
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (page.body.dataset.user !== user) return null;
  const cache = canKeep ? await caches.open(PAGES) : null;
  if (!response.headers.has(USER_HEADER)) {
    await cache?.delete(path, { ignoreVary: true });
    return { isGone: true };
  }
  // A one-time message should not come back each time the kept page opens.
  page.querySelectorAll("main > .notice[role=status]").forEach((message) => message.remove());
  const html = `<!doctype html>${page.documentElement.outerHTML}`;
  const headers = new Headers(response.headers);
  headers.delete("Content-Encoding");
  headers.delete("Content-Length");
  const isKept = await cache?.put(path, new Response(html, { headers })).then(() => true, () => false);
  return { page, isKept, serverTime: Date.parse(response.headers.get("Stalboek-Time")) };
}
