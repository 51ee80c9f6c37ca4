// Asks for the page again until its figures are up to date or, if it is watching something, for as long as it shows.
const IS_WATCHING = "watching" in document.getElementById("live").dataset;
const PAUSE_MS = IS_WATCHING ? 3000 : 1000;
let drawn = document.getElementById("live").innerHTML;

async function refresh() {
  const live = document.getElementById("live");
  if (IS_WATCHING && document.hidden) return setTimeout(refresh, PAUSE_MS);
  try {
    const page = new DOMParser().parseFromString(await (await fetch(location.href)).text(), "text/html");
    const fresh = page.getElementById("live");
    if (!fresh) return;
    const isDone = !("updating" in fresh.dataset);
    if (!isDone && fresh.innerHTML !== drawn && (IS_WATCHING || fresh.querySelector("progress[data-job]"))) {
      drawn = fresh.innerHTML;
      live.replaceChildren(...fresh.children);
    }
    const isTyping = live.contains(document.activeElement) && document.activeElement.matches("input");
    if (isDone && !isTyping && !live.querySelector(".menu[open]")) return live.replaceWith(fresh);
  } catch {
    // No connection: try again.
  }
  setTimeout(refresh, PAUSE_MS);
}

setTimeout(refresh, PAUSE_MS);
