// Shows one step of a visit, with what still waits on this phone laid over what the server has.
import * as clock from "../today/clock.js";
import { fill } from "../today/draw.js";

const steps = () => [...document.querySelectorAll("[data-barn-step]")];

export function showStep({ focus }) {
  const step = steps().find(({ dataset }) => `#${dataset.barnStep}` === location.hash) ?? steps()[0];
  steps().forEach((one) => (one.hidden = one !== step));
  if (focus) {
    document.querySelectorAll("main > .notice[role=status]").forEach((message) => message.remove());
    step.querySelector("h1").focus({ preventScroll: true });
    scrollTo(0, 0);
  }
  return step;
}

export function show(status, isShown, values = {}) {
  for (const part of document.querySelectorAll(`[data-status=${status}]`)) {
    part.hidden = !isShown;
    if (part.dataset.text) part.textContent = fill(part.dataset.text, values);
  }
}

export function drawTaps(taps) {
  for (const { stable, fields } of taps.filter(({ action }) => action === "check")) {
    const choices = document.getElementById(`checklist-${stable}`)?.elements[fields.point];
    if (choices) choices.value = fields.outcome;
  }
  for (const part of document.querySelectorAll("[data-answered]")) {
    const choices = [...document.getElementById(part.dataset.answered).querySelectorAll(":checked")];
    part.textContent = choices.filter(({ value }) => value).length;
  }
  for (const list of document.querySelectorAll("[data-waiting]")) {
    const belongs = (tap) => (list.dataset.waiting ? tap.stable === list.dataset.waiting && tap.action === "observe" : tap.refused);
    list.replaceChildren(...taps.filter(belongs).map((tap) => rowOf(tap, taps)));
  }
  const waiting = taps.filter(({ sent }) => !sent);
  show("waiting", waiting.length, { count: waiting.length });
  show("unstarted", !taps.length);
  show("finished", taps.some(({ action }) => action === "finish"));
  show("refused", taps.some(({ refused }) => refused));
}

function rowOf(tap, taps) {
  const row = document.getElementById("waiting-tap").content.firstElementChild.cloneNode(true);
  const part = (name) => row.querySelector(`[data-part=${name}]`);
  const photos = taps.filter(({ target }) => target === tap.id).map(({ name }) => name);
  row.dataset.tap = tap.id;
  part("title").textContent = [tap.name, clock.writeMoment(tap.at)].join(", ");
  part("text").textContent = [tap.fields?.note, tap.fields?.present, tap.fields?.conclusion, tap.fields?.remarks, ...photos]
    .filter(Boolean).join("\n");
  part("refused").textContent = tap.refused ?? "";
  part("refused").hidden = part("remedies").hidden = !tap.refused;
  part("unsent").hidden = Boolean(tap.sent || tap.refused);
  part("save").hidden = !photos.length && tap.action !== "photo";
  part("change").hidden = !document.getElementById(`observation-${tap.stable}`) || tap.action !== "observe";
  return row;
}
