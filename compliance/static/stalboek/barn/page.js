// A visit in the barn. All that is entered goes into the queue first, with or without a connection.
import * as clock from "../today/clock.js";
import * as queue from "../today/queue.js";
import { drawTaps, show, showStep } from "./draw.js";
import { keepPhoto } from "./photos.js";
import { remedy, syncVisit } from "./sending.js";

const PAUSE_MS = { online: 60000, waiting: 5000 };
const visit = document.getElementById("barn").dataset.path;
const taps = () => queue.allTaps().filter((tap) => tap.visit === visit);
const draftKey = ({ form, name }) => `stalboek.draft.${document.body.dataset.user}.${form.getAttribute("id")}.${name}`;

let connection = "online";
let isKept = false;
let syncing = Promise.resolve();
let timer;

function draw() {
  drawTaps(taps());
  show("offline", connection === "offline");
  show("signedOut", connection === "signedOut");
  show("kept", isKept && connection === "online");
}

function syncSoon() {
  syncing = syncing.then(syncNow, syncNow);
}

async function syncNow() {
  clearTimeout(timer);
  const outcome = await syncVisit(visit, refresh);
  ({ connection, isKept } = outcome);
  // What was refused stays in view, also if a colleague has finished the visit meanwhile.
  if (outcome.isGone && !taps().length) return location.assign(visit);
  draw();
  timer = setTimeout(syncSoon, PAUSE_MS[connection === "online" ? "online" : "waiting"]);
}

function refresh(page) {
  for (const part of document.querySelectorAll("[data-fresh]")) {
    const fresh = page.getElementById(part.getAttribute("id"));
    if (fresh && !part.contains(document.activeElement)) part.replaceWith(fresh);
  }
}

function enqueue(tap) {
  queue.add({ visit, at: clock.now(), ...tap });
}

/** Returns whether the phone could keep it. */
async function keeping(work) {
  const wasKept = await Promise.resolve().then(work).then(() => true, () => false);
  show("noStorage", !wasKept);
  if (!wasKept) scrollTo(0, 0);
  draw();
  syncSoon();
  return wasKept;
}

async function queueForm(form) {
  const { action, stable, name } = form.dataset;
  const replaces = (tap) => !tap.sent && (tap.id === form.dataset.changing || (action === "finish" && tap.action === action));
  const changing = taps().find(replaces)?.id;
  const { photos: _photos, csrfmiddlewaretoken: _token, ...fields } = Object.fromEntries(new FormData(form));
  const id = changing || queue.newId();
  const photos = [...(form.elements.photos?.files ?? [])].map((file) => ({ id: queue.newId(), file }));
  for (const photo of photos) await keepPhoto(photo.id, photo.file);
  const said = { fields, name: name ?? form.querySelector("[name=kind]:checked").parentElement.textContent.trim() };
  if (changing && action === "finish") queue.remove(changing);
  if (changing && action !== "finish") queue.update(id, { ...said, refused: null });
  else enqueue({ id, action, stable, ...said });
  photos.forEach((photo) => enqueue({ id: photo.id, action: "photo", stable, target: id, name: photo.file.name }));
}

async function onSubmit(event) {
  const form = event.target;
  if (!form.dataset.action) return;
  event.preventDefault();
  if (form.inert) return;
  form.inert = true;
  const wasKept = form.dataset.action === "check" || (await keeping(() => queueForm(form)));
  form.inert = false;
  if (!wasKept) return;
  if (form.dataset.action === "observe") form.reset();
  form.querySelectorAll("textarea").forEach((field) => sessionStorage.removeItem(draftKey(field)));
  delete form.dataset.changing;
  location.hash = form.dataset.next;
}

function onChange({ target }) {
  const { action, stable, name } = target.form?.dataset ?? {};
  if (action === "check") keeping(() => enqueue({ action, stable, name, fields: { point: target.name, outcome: target.value } }));
}

function onRemedy(event) {
  const tap = remedy(event);
  if (!tap) return;
  if (event.target.matches("[data-do=change]")) {
    const form = document.getElementById(`observation-${tap.stable}`);
    Object.entries(tap.fields).forEach(([name, value]) => name !== "other_day" && (form.elements[name].value = value));
    form.dataset.changing = tap.id;
    location.hash = `observe-${tap.stable}`;
  }
  draw();
  syncSoon();
}

/** An observation starts at the moment when its step opens, not at the one when the page was made. */
function openStep(options) {
  const form = showStep(options).querySelector("[data-action=observe]");
  for (const left of [...document.querySelectorAll("[data-changing]")].filter((one) => one !== form)) {
    delete left.dataset.changing;
    left.reset();
  }
  if (!form || form.dataset.changing) return;
  const [date, time] = clock.localTime(clock.now(), form.dataset.zone).split("T");
  form.elements.start_date.value = date;
  form.elements.start_time.value = time.slice(0, 5);
}

document.addEventListener("submit", onSubmit);
document.addEventListener("change", onChange);
document.addEventListener("click", onRemedy);
document.addEventListener("input", ({ target }) => target.matches("#barn textarea") && sessionStorage.setItem(draftKey(target), target.value));
window.addEventListener("hashchange", () => openStep({ focus: true }));
window.addEventListener("online", syncSoon);
document.querySelectorAll("#barn textarea").forEach((field) => (field.value = sessionStorage.getItem(draftKey(field)) ?? field.value));
openStep({ focus: false });
draw();
syncSoon();
