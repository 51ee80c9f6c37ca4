// Asks for the page again until its figures are up to date.
const PAUSE_MS = 1000;

async function refresh() {
  const live = document.getElementById("live");
  try {
    const page = new DOMParser().parseFromString(await (await fetch(location.href)).text(), "text/html");
    const fresh = page.getElementById("live");
    if (!fresh) return;
    const isDone = !("updating" in fresh.dataset);
    if (!isDone && fresh.querySelector("progress[data-job]")) live.replaceChildren(...fresh.children);
    const isTyping = live.contains(document.activeElement) && document.activeElement.matches("input");
    if (isDone && !isTyping) return live.replaceWith(fresh);
  } catch {
    // No connection: try again.
  }
  setTimeout(refresh, PAUSE_MS);
}

setTimeout(refresh, PAUSE_MS);
