// Runs on every page: installs the service worker, and keeps one user's pages from the next.
import { USER_HEADER, fetchToday, forgetPage, keptPage } from "./kept-page.js";
import { isAnothers, unsubscribe } from "./push.js";
import { waitingTaps } from "./today/queue.js";

const { user, worker, farmer } = document.body.dataset;

async function tendKeptPage() {
  const kept = await keptPage();
  const isOwn = kept?.headers.get(USER_HEADER) === user;
  if (kept && !isOwn) await forgetPage();
  if (farmer === undefined || document.getElementById("board")) return;
  const isThisVersion = isOwn && (await kept.text()).includes(new URL(import.meta.url).pathname);
  const somethingChanged = document.querySelector("main > .notice.success");
  if (!isThisVersion || somethingChanged) await fetchToday().catch(() => {});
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
  await Promise.allSettled([forgetPage(), unsubscribe()]);
  form.submit();
});

if (worker) {
  navigator.serviceWorker?.register(worker).catch(() => {});
  tendKeptPage();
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
