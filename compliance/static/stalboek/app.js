// Runs on every page: installs the service worker, and keeps one user's pages from the next.
import { USER_HEADER, fetchAndKeep, forgetPages, keptPages } from "./kept-page.js";
import { isAnothers, unsubscribe } from "./push.js";
import { allTaps, waitingTaps } from "./today/queue.js";

const { user, worker, role, today } = document.body.dataset;

async function tendKeptPages() {
  let kept = await keptPages();
  if (kept.some(([, page]) => page.headers.get(USER_HEADER) !== user)) kept = await forgetPages().then(() => []);
  if (document.getElementById("board")) return;
  const somethingChanged = document.querySelector("main > .notice.success");
  const stale = role === "farmer" && !kept.length ? [today] : [];
  for (const [path, page] of kept) {
    if (somethingChanged || !(await page.text()).includes(new URL(import.meta.url).pathname)) stale.push(path);
  }
  for (const path of stale) await fetchAndKeep(path).catch(() => {});
}

function forgetOthersDrafts() {
  if (!user) return;
  Object.keys(sessionStorage)
    .filter((key) => key.startsWith("stalboek.draft.") && !key.includes(user))
    .forEach((key) => sessionStorage.removeItem(key));
}

document.querySelector("[data-sign-out]")?.addEventListener("submit", async (event) => {
  const form = event.target;
  event.preventDefault();
  if (waitingTaps().length && !confirm(form.dataset.signOut)) return;
  sessionStorage.clear();
  await Promise.allSettled([forgetPages(), unsubscribe()]);
  form.submit();
});

if (worker) {
  navigator.serviceWorker?.register(worker).catch(() => {});
  tendKeptPages();
  if (role === "inspector" && (allTaps().length || document.querySelector("[data-take-along]"))) import("./barn/along.js");
  forgetOthersDrafts();
  if (isAnothers()) unsubscribe();
}

function closeMenus({ type, key, target }) {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (key === "Escape") menu.querySelector("summary").focus();
    if (type === "click" ? !menu.contains(target) : key === "Escape") menu.open = false;
  }
}
document.addEventListener("click", closeMenus);
document.addEventListener("keydown", closeMenus);
document.querySelectorAll(".tabs [aria-current]").forEach((tab) => (tab.parentElement.scrollLeft = tab.offsetLeft - 80));
