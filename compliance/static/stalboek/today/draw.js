// Shows a stable's state. The page holds every text and both phases; this only fills in and hides.
import * as clock from "./clock.js";
import { choreStatus, lastDate, openPeriod } from "./state.js";

export function fill(text, values) {
  return text.replace(/\{(\w+)\}/g, (placeholder, name) => values[name] ?? placeholder);
}

export function writeDuration(duration) {
  return fill(document.getElementById("board").dataset.hours, clock.hoursAndMinutes(duration)).replace(/^([1-9].*) 00$/, "$1");
}

export function drawCard(card, state, { asOnServer }) {
  const now = clock.now();
  const open = openPeriod(state);
  const period = open ?? state.periods.at(-1);
  const lasted = period ? (period.end ?? now) - period.start : 0;
  const isShort = lasted < state.countsAfter;
  const endedToday = period?.end && clock.localDate(period.end, state.zone) === clock.localDate(now, state.zone);
  const shown = {
    home: !open,
    away: open,
    asOnServer,
    tooEarly: open && isShort,
    longEnough: open && !isShort,
    cameInEarly: !open && endedToday && isShort,
  };
  card.querySelectorAll("[data-show]").forEach((part) => (part.hidden = !shown[part.dataset.show]));
  if (period) {
    fillTexts(card, {
      since: clock.writeMoment(period.start, state.zone),
      countsFrom: clock.writeMoment(clock.upToMinute(period.start + state.countsAfter), state.zone),
      duration: writeDuration(lasted),
      needed: writeDuration(state.countsAfter),
    });
  }
  const statuses = open ? drawChores(card, state, open, now) : {};
  for (const reminder of card.querySelectorAll("[data-reminder]")) {
    const chores = reminder.dataset.reminder.split(" ").filter(Boolean);
    const stillApplies = chores.length ? chores.some((code) => statuses[code] === "due") : asOnServer;
    reminder.hidden = !open || !stillApplies;
  }
  card.querySelectorAll("form").forEach(drawCounts);
}

export function drawCounts(form) {
  const values = Object.fromEntries(new FormData(form));
  for (const part of form.querySelectorAll("[data-counts]")) {
    const isComplete = Object.values(values).every(Boolean);
    part.textContent = isComplete ? fill(part.dataset.counts, values) : "";
  }
  if (!form.elements.out) return;
  const leftInside = values.herd - values.out - values.sick_bay;
  form.querySelector("[data-left-inside]").hidden = !values.out || leftInside <= 0;
  form.elements.out.setCustomValidity(leftInside < 0 ? form.dataset.tooMany : "");
}

export function drawTaps(list, taps, zone) {
  const rows = taps.map((tap) => describe(tap, zone));
  // Left alone while nothing changes, so that focus stays and a screen reader does not repeat itself.
  if (list.dataset.drawn === JSON.stringify(rows)) return;
  list.dataset.drawn = JSON.stringify(rows);
  list.replaceChildren(...rows.toReversed().map(tapRow));
  list.hidden = !rows.length;
}

function drawChores(card, state, period, now) {
  const statuses = {};
  let isFirst = true;
  for (const chore of state.chores) {
    const form = card.querySelector(`[data-chore="${chore.code}"]`);
    const status = (statuses[chore.code] = choreStatus(state, period, chore, now));
    form.querySelectorAll("[data-when]").forEach((part) => (part.hidden = !part.dataset.when.split(" ").includes(status)));
    const deadline = chore.within === null
      ? clock.writeDate(lastDate(state, period, chore))
      : clock.writeMoment(period.choresStart + chore.within, state.zone);
    fillTexts(form, { deadline });
    const stillHelps = status === "due" || (status === "overdue" && chore.within === null);
    const isNext = isFirst && stillHelps && !chore.leftToTheRobot;
    form.querySelector(".big")?.classList.toggle("quiet", !isNext);
    isFirst &&= !isNext;
  }
  card.querySelector("[data-action=close] .big").classList.toggle("quiet", !isFirst);
  return statuses;
}

function fillTexts(part, values) {
  part.querySelectorAll("[data-text]").forEach((text) => (text.textContent = fill(text.dataset.text, values)));
}

function describe({ id, action, kind, at, queued, adjusting }, zone) {
  const names = document.getElementById("tap");
  const isWaiting = adjusting || (queued && !queued.sent);
  return {
    id,
    action,
    what: names.getAttribute(`data-${action}-${kind}`) ?? names.getAttribute(`data-${action}`) ?? "",
    when: kind === "ventilation" ? clock.writeDate(clock.localDate(at, zone)) : clock.writeMoment(at, zone),
    why: queued?.refused ?? "",
    state: queued?.refused ? "refused" : isWaiting ? "waiting" : "stored",
  };
}

function tapRow(tap) {
  const row = document.getElementById("tap").content.firstElementChild.cloneNode(true);
  row.dataset.tap = tap.id;
  row.querySelectorAll("[data-part]").forEach((part) => (part.textContent = tap[part.dataset.part]));
  row.querySelectorAll("[data-state]").forEach((part) => part.dataset.state.includes(tap.state) || part.remove());
  if (tap.action === "undo") row.querySelector("[data-do=retime]").remove();
  return row;
}
