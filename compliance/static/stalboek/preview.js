// Redraws what a form would give as its inputs change. The form is not touched, so typing goes on.
const PAUSE_MS = 300;
const form = document.querySelector("[data-previews]");
let latest = 0;

async function redraw(asked) {
  if (asked !== latest) return;
  const body = new URLSearchParams(new FormData(form));
  const response = await (form.method === "post" ? fetch("", { method: "POST", body }) : fetch(`?${body}`));
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById(form.dataset.previews);
  if (!fresh || asked !== latest) return;
  document.getElementById(fresh.id).replaceChildren(...fresh.childNodes);
  history.replaceState(null, "", response.url);
}

form.addEventListener("input", () => setTimeout(redraw, PAUSE_MS, ++latest));
