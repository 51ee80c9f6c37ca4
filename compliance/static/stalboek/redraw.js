// Asks the server which fields fit the choices made so far. Fields that stay are not touched, so typing goes on.
const form = document.getElementById("enrolment");
let latest = 0;

function shape(part) {
  const controls = [...part.querySelectorAll("input, select, option, button")];
  const named = controls.map((one) => (one.matches("option, [type=radio], [type=checkbox]") ? one.value : one.name));
  // What a measure could earn changes with the floor, while its choices stay.
  return [...named, part.matches(".field-measure") && part.textContent].join();
}

function adopt(fresh) {
  const parts = (of) => [...of.querySelectorAll(":scope > :is(.field, .actions)")];
  const identity = (part) => `${part.classList[1]} ${shape(part)}`;
  const wanted = new Set(parts(fresh).map(identity));
  // What was ticked while the server answered stays ticked.
  const ticked = new FormData(form);
  for (const box of fresh.querySelectorAll("[type=checkbox]")) {
    box.checked ||= ticked.getAll(box.name).includes(box.value);
  }
  fresh.querySelector(".field-rare")?.toggleAttribute("open", Boolean(form.querySelector(".field-rare[open]")));
  parts(form).filter((part) => !wanted.has(identity(part))).forEach((part) => part.remove());
  let previous = form.elements.csrfmiddlewaretoken;
  for (const part of parts(fresh)) {
    const kept = parts(form).find((old) => identity(old) === identity(part));
    if (!kept) previous.after(part);
    // Once a measure is chosen, a question that only led to it needs no answer.
    kept?.querySelectorAll("[type=radio]").forEach((radio) => (radio.required = Boolean(part.querySelector("[required]"))));
    previous = kept ?? part;
  }
}

form.addEventListener("change", async ({ target }) => {
  if (!target.matches("[data-redraws]")) return;
  const asked = ++latest;
  const response = await fetch(location.href, { method: "POST", body: new FormData(form) });
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById(form.id);
  if (fresh && asked === latest) adopt(fresh);
});
