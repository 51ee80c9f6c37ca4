// The Today page. A tap goes into the queue first, with or without a connection, so there is one way of working.
import { canPush } from "../push.js";
import { NOW, askTime } from "./ask-time.js";
import * as clock from "./clock.js";
import { drawCard, drawCounts, drawMirrors, drawTaps, fill, writeDuration } from "./draw.js";
import * as queue from "./queue.js";
import { applyTaps, openPeriod, openPeriodOf } from "./state.js";
import { sync } from "./sync.js";
import { drawShared, pressedBy } from "./together.js";

const DOUBLE_TAP_MS = 1000;
const OLD_AFTER_MS = 5 * 60000;
const PAUSE_MS = { updating: 1500, waiting: 10000, idle: 60000 };

const board = () => document.getElementById("board");
const cards = () => [...document.querySelectorAll("[data-stable]")];
const tapsOf = (card) => queue.allTaps().filter((tap) => tap.stable === card.dataset.stable);
const stateOf = (card) => applyTaps(JSON.parse(card.querySelector("script").textContent), tapsOf(card));
const asRow = (tap) => ({ kind: tap.record?.kind, ...tap, queued: tap });

// Only Safari has this property, and only there is a site's storage deleted after a week without a visit.
const mayLoseTaps = navigator.standalone === false;

let connection = "online";
let madeAt = Date.parse(document.getElementById("connection").dataset.made);
let drawnBoard = board().outerHTML;
let busyUntil = 0;
let syncing = Promise.resolve();
let timer;

function draw() {
  for (const card of cards()) {
    const [state, queued] = [stateOf(card), tapsOf(card)];
    drawCard(card, state, { asOnServer: !queued.length });
    const refusedChanges = queued.filter((tap) => tap.refused && !state.taps.some(({ id }) => id === tap.id));
    drawTaps(card.querySelector(".taps"), [...state.taps, ...refusedChanges.map(asRow)], state.zone);
    drawMirrors(card, [card]);
  }
  document.querySelectorAll("[data-together]").forEach((shared) => drawShared(shared, stateOf));
  for (const button of board().querySelectorAll("button")) {
    button.disabled = performance.now() < busyUntil || (connection !== "online" && button.matches("[formaction]"));
  }
  const waiting = queue.waitingTaps();
  const strays = waiting.filter((tap) => !cards().some((card) => card.dataset.stable === tap.stable));
  document.getElementById("strays").hidden = !strays.length;
  drawTaps(document.querySelector("#strays .taps"), strays.map(asRow));
  show("offline", connection === "offline");
  show("signedOut", connection === "signedOut");
  show("old", connection !== "online" || clock.now() - madeAt > OLD_AFTER_MS, { moment: clock.writeMoment(madeAt) });
  show("mayBeDeleted", mayLoseTaps && connection !== "online" && waiting.length);
  show("waiting", waiting.length, { count: waiting.length });
  show("wrongClock", clock.skew(), { duration: writeDuration(Math.abs(clock.skew()) + 30000) });
}

function show(status, applies, values) {
  const part = document.querySelector(`[data-status=${status}]`);
  part.hidden = !applies;
  const text = values && fill(part.dataset.text, values);
  if (text && part.textContent !== text) part.textContent = text;
}

function syncSoon() {
  syncing = syncing.then(syncNow, syncNow);
}

function syncUnlessAsleep() {
  if (!document.hidden || queue.waitingTaps().length) syncSoon();
}

async function syncNow() {
  clearTimeout(timer);
  const outcome = await sync(document.body.dataset.today, requestFor);
  connection = outcome.connection;
  if (outcome.page) {
    madeAt = clock.now();
    document.getElementById("posting").replaceWith(outcome.page.getElementById("posting"));
    replaceBoard(outcome.page.getElementById("board"));
    outcome.shown.forEach((tap) => queue.remove(tap.id));
  }
  draw();
  const isUpdating = connection === "online" && "updating" in board().dataset;
  const pause = isUpdating ? "updating" : connection === "online" ? "idle" : "waiting";
  timer = setTimeout(syncUnlessAsleep, PAUSE_MS[pause]);
}

function requestFor({ id, stable, action, record, target, at, typed, deviceTime, skew }) {
  const iso = (instant) => new Date(instant).toISOString();
  const trustsTheClock = skew !== null && action !== "undo";
  const times = { at: typed ?? iso(at), device_time: iso(deviceTime), clock: trustsTheClock ? iso(Date.now() + skew) : null };
  return { url: board().dataset.taps, body: JSON.stringify({ id, stable, action, record, target, ...times }) };
}

/** Swap in the fresh page, but keep what is being typed. */
function replaceBoard(fresh) {
  if (fresh.outerHTML === drawnBoard) return;
  drawnBoard = fresh.outerHTML;
  for (const form of board().querySelectorAll("form")) {
    if (!form.matches("[data-action]") || !form.querySelector("details[open]") || !form.offsetParent) continue;
    const card = `[data-stable="${form.closest("[data-stable]").dataset.stable}"]`;
    const { chore, position } = form.dataset;
    const own = chore ? `[data-chore=${chore}]` : position && `[data-position="${position}"]`;
    const which = own || "[data-action=log]:not([data-chore])";
    fresh.querySelector(`${card} ${which}`)?.replaceWith(form.cloneNode(true));
  }
  board().querySelectorAll("details[id][open]").forEach(({ id }) => fresh.querySelector(`#${id}`)?.setAttribute("open", ""));
  const focused = focusPath();
  board().replaceWith(fresh);
  draw();
  if (focused) document.querySelector(focused)?.focus({ preventScroll: true });
}

function focusPath() {
  const { name, type } = document.activeElement;
  const { stable, together } = document.activeElement.closest(".stable")?.dataset ?? {};
  if (!stable && !together) return null;
  const inCard = stable ? `[data-stable="${stable}"]` : `[data-together="${together}"]`;
  return name && type !== "submit" ? `${inCard} [name=${name}]` : `${inCard} [data-anchor]`;
}

function enqueue(taps) {
  try {
    for (const tap of taps) queue.add({ at: clock.now(), deviceTime: Date.now(), skew: clock.skew(), ...tap });
    show("noStorage", false);
  } catch {
    show("noStorage", true);
    return;
  }
  draw();
  syncSoon();
}

/** The next button appears under the same finger. */
function ignoreDoubleTap() {
  busyUntil = performance.now() + DOUBLE_TAP_MS;
  setTimeout(draw, DOUBLE_TAP_MS + 10);
}

function onSubmit(event) {
  // The token differs on each page, so it stands outside the board, which is redrawn only when it changes.
  if (event.target.matches("#board [method=post]")) event.target.append(document.querySelector("#posting input").cloneNode());
  if (!event.target.matches("[data-action]")) return;
  event.preventDefault();
  press([event.submitter ?? event.target.querySelector("button")], event.target.closest(".stable"));
}

function onSharedTap({ target }) {
  const button = target.closest("[data-presses]");
  if (button) press(pressedBy(button), button.closest(".stable"));
}

/** Either all of these buttons are pressed, at one instant, or none is. */
async function press(buttons, pressedIn) {
  if (!buttons.every(isComplete)) return;
  ignoreDoubleTap();
  const at = clock.now();
  const taps = [];
  for (const button of buttons) {
    const card = button.closest("[data-stable]");
    const { action, chore, group, name } = button.form.dataset;
    const what = action === "close" ? await closing(stateOf(card), group) : { record: recordOf(button), chore };
    if (!what) return;
    button.form.querySelector("details")?.removeAttribute("open");
    taps.push({ stable: card.dataset.stable, action, group, name, at, ...what });
  }
  enqueue(taps);
  pressedIn.querySelector("[data-anchor]").focus({ preventScroll: true });
}

function recordOf({ form, name, value }) {
  const record = { ...Object.fromEntries(new FormData(form)), ...(name && { [name]: value }) };
  if (record.method !== "water") delete record.litres_per_m2;
  return record;
}

function isComplete(button) {
  if (recordOf(button).litres_per_m2 !== "") return button.form.reportValidity();
  unfold(button.form.elements.litres_per_m2);
  button.form.elements.litres_per_m2.focus();
  return false;
}

/** A count that is missing cannot be pointed at while it is folded away. */
function unfold(input) {
  for (let fold = input.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

/** A window that was probably forgotten is not ended at the present without asking. */
async function closing(state, group) {
  const { record: target, start } = group ? openPeriodOf(state, group) : openPeriod(state);
  const { kind, zone, forgottenAfter } = state;
  if (!forgottenAfter || clock.now() - start < forgottenAfter) return { target, kind };
  const time = await typedTime(clock.localDate(start, zone), zone, []);
  if (!time) return null;
  // As on paper, a time in that is earlier than the time out is on the next day.
  const nextDay = time.typed && time.at <= start && `${clock.localDate(start, zone, 1)}${time.typed.slice(10)}`;
  return { target, kind, ...time, ...(nextDay && { typed: nextDay, at: clock.instantOf(nextDay, zone) }) };
}

/** The page shows minutes, so typing the minute of one of the `known` instants means that very instant. */
async function typedTime(suggestion, zone, known) {
  const typed = await askTime(suggestion);
  if (!typed) return null;
  if (typed === NOW) return { typed: null, at: clock.now(), skew: clock.skew() };
  const meant = known.find((instant) => `${clock.localTime(instant, zone).slice(0, 16)}:00` === typed);
  return meant ? { typed: null, at: meant, skew: null } : { typed, at: clock.instantOf(typed, zone), skew: null };
}

/** Returns a tap as its stable has it, and as the queue has it. Either may be missing. */
function findTap(id) {
  const queued = queue.allTaps().find((tap) => tap.id === id);
  const card = cards().find((one) => one.dataset.stable === queued?.stable || stateOf(one).taps.some((tap) => tap.id === id));
  return { id, queued, state: card && stateOf(card), stable: card?.dataset.stable ?? queued.stable };
}

async function onTapAction(event) {
  const button = event.target.closest("[data-do]");
  if (!button) return;
  const taps = button.closest("[data-tap]").dataset.tap.split(" ").map(findTap);
  const refused = taps.filter(({ queued }) => queued?.refused);
  const changing = (action, some, time) => some.map(({ stable, id }) => ({ stable, action, target: id, ...time }));
  if (button.dataset.do !== "retime") ignoreDoubleTap();
  if (button.dataset.do === "discard") refused.forEach(({ id }) => queue.remove(id));
  if (button.dataset.do === "retry") refused.forEach(({ id }) => queue.update(id, { refused: null, suggested: null, skew: null }));
  if (button.dataset.do !== "retime") return enqueue(button.dataset.do === "undo" ? changing("undo", taps) : []);
  const [{ id, state, queued }] = taps;
  const tap = state?.taps.find((one) => one.id === id) ?? queued;
  const known = [tap.at, ...(state?.periods ?? []).map(({ start }) => start)];
  const time = await typedTime(clock.localTime(queued?.suggested ?? tap.at, state?.zone), state?.zone, known);
  if (!time) return;
  refused.forEach((one) => queue.update(one.id, { refused: null, suggested: null, ...time }));
  enqueue(changing("retime", taps.filter((one) => !refused.includes(one)), time));
}

function onInput({ target }) {
  const { form } = target;
  if (!form?.matches("[data-action]")) return;
  const { herd, sick_bay: sickBay, out } = form.elements;
  if (out && target !== out && !form.elements.group) out.value = Math.max(herd.value - sickBay.value, 0);
  drawCounts(form);
}

document.addEventListener("submit", onSubmit);
document.addEventListener("click", onSharedTap);
document.addEventListener("click", onTapAction);
document.addEventListener("input", onInput);
document.addEventListener("invalid", ({ target }) => unfold(target), true);
document.addEventListener("visibilitychange", () => document.hidden || syncSoon());
window.addEventListener("online", syncSoon);
window.addEventListener("offline", syncSoon);
window.addEventListener("storage", ({ newValue, key }) => (newValue === null ? syncSoon() : key && draw()));
setInterval(draw, 15000);
draw();
syncSoon();
if (canPush && Notification.permission === "default") document.getElementById("push-offer")?.removeAttribute("hidden");
