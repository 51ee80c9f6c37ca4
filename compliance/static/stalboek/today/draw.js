// Shows a stable's state. The page holds every text and both phases; this only fills in and hides.
import * as clock from "./clock.js";
import { choreStatus, lastDate, openPeriod, openPeriodOf } from "./state.js";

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
  const statuses = open ? drawChores(card, state, open, now) : {};
  const missedCleaning = state.chores.some((chore) => chore.within && !chore.leftToTheRobot && statuses[chore.code] === "overdue");
  const spoiled = open && (open.spoiled || missedCleaning);
  const shown = {
    spoiled,
    home: !state.periods.some(({ end }) => end === null),
    wholeHerd: !open?.group,
    groups: !open || open.group,
    away: open,
    asOnServer,
    tooEarly: open && !spoiled && isShort,
    longEnough: open && !spoiled && !isShort,
    cameInEarly: !open && endedToday && isShort && !period.group,
  };
  card.querySelectorAll("[data-show]").forEach((part) => (part.hidden = !shown[part.dataset.show]));
  for (const form of card.querySelectorAll("[data-group]")) {
    form.hidden = Boolean(openPeriodOf(state, form.dataset.group)) !== (form.dataset.action === "close");
  }
  if (period) {
    fillTexts(card.querySelectorAll("[data-text]:not([data-chore] *)"), {
      since: clock.writeMoment(period.start, state.zone),
      countsFrom: clock.writeMoment(clock.upToMinute(period.start + state.countsAfter), state.zone),
      duration: writeDuration(lasted),
      needed: writeDuration(state.countsAfter),
    });
  }
  for (const reminder of card.querySelectorAll("[data-reminder]")) {
    const chores = reminder.dataset.reminder.split(" ").filter(Boolean);
    const stillApplies = chores.length ? chores.some((code) => statuses[code] === "due") : asOnServer;
    reminder.hidden = !open || !stillApplies;
  }
  // Without a connection, the page still has the counts from before the taps that wait.
  for (const input of card.querySelectorAll(".counts input[type=number]")) {
    const isAGroups = input.name === "out" && input.form.elements.group;
    if (state.counts && !isAGroups) input.defaultValue = state.counts[input.name];
  }
  card.querySelectorAll("form").forEach(drawCounts);
}

/** A folded card and a shared one repeat the first such line that their stables show. */
export function drawMirrors(part, sources) {
  for (const mirror of part.querySelectorAll("[data-mirrors]")) {
    const text = shownIn(sources, `${mirror.dataset.mirrors}:not([data-mirrors])`)[0]?.textContent.trim() ?? "";
    if (mirror.textContent !== text) mirror.textContent = text;
  }
  const flag = part.querySelector("[data-flag]");
  if (flag) flag.hidden = !shownIn(sources, "details .notice:is(.warning, .error)").length;
}

export function shownIn(cards, selector) {
  return cards.flatMap((card) => [...card.querySelectorAll(selector)]).filter((part) => !part.closest("[hidden]"));
}

export function drawCounts(form) {
  const values = Object.fromEntries(new FormData(form));
  for (const part of form.querySelectorAll("[data-counts]")) {
    const isComplete = Object.values(values).every(Boolean);
    part.textContent = isComplete ? fill(part.dataset.counts, values) : "";
  }
  if (!form.elements.out) return;
  const leftInside = values.herd - values.out - values.sick_bay;
  form.elements.out.setCustomValidity(leftInside < 0 ? form.dataset.tooMany : "");
  if (form.elements.group) return;
  form.querySelector("[data-left-inside]").hidden = !values.out || leftInside <= 0;
  form.querySelector("[data-overfull]").hidden = Number(values.sick_bay) <= Number(form.dataset.sickBayPlaces);
}

export function drawTaps(list, taps, zone) {
  // Undoing a turnout would take its closing with it, so that comes first.
  const isClosed = (tap) => tap.action === "log" && taps.some(({ action, recordId }) => action === "close" && recordId === tap.id);
  const rows = taps.map((tap) => ({ ...describe(tap, zone), isClosed: isClosed(tap) }));
  // Left alone while nothing changes, so that focus stays and a screen reader does not repeat itself.
  if (list.dataset.drawn === JSON.stringify(rows)) return;
  list.dataset.drawn = JSON.stringify(rows);
  list.replaceChildren(...rows.map(tapRow).reverse());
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
    fillTexts(form.querySelectorAll("[data-text]"), { deadline });
    const stillHelps = status === "due" || (status === "overdue" && chore.within === null);
    const isNext = isFirst && stillHelps && !chore.leftToTheRobot;
    form.querySelector(".big")?.classList.toggle("quiet", !isNext);
    isFirst &&= !isNext;
  }
  card.querySelector("[data-action=close] .big").classList.toggle("quiet", !isFirst);
  return statuses;
}

function fillTexts(texts, values) {
  texts.forEach((text) => (text.textContent = fill(text.dataset.text, values)));
}

function describe({ id, action, kind, group, at, queued, adjusting }, zone) {
  const names = document.getElementById("tap");
  const what = names.getAttribute(`data-${action}-${group ? "group" : kind}`) ?? names.getAttribute(`data-${action}`);
  const isWaiting = adjusting || (queued && !queued.sent);
  return {
    id,
    action,
    what: fill(what ?? "", { name: group }),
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
  if (tap.isClosed) row.querySelector("[data-do=undo]")?.remove();
  return row;
}
