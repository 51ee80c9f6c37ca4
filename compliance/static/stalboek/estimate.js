// Redraws the estimate as its inputs change. The form is not touched, so typing goes on.
const PAUSE_MS = 250;
const form = document.getElementById("inputs");
let latest = 0;

async function redraw(asked) {
  if (asked !== latest) return;
  const url = `?${new URLSearchParams(new FormData(form))}`;
  const page = new DOMParser().parseFromString(await (await fetch(url)).text(), "text/html");
  const fresh = page.getElementById("estimate");
  if (!fresh || asked !== latest) return;
  document.getElementById("estimate").replaceWith(fresh);
  history.replaceState(null, "", url);
}

form.addEventListener("input", () => setTimeout(redraw, PAUSE_MS, ++latest));
