// A stable as the server last described it, with the taps on this phone applied. All durations come from the server.
import { localDate } from "./clock.js";

export function applyTaps(described, queued) {
  const state = structuredClone(described);
  for (const tap of queued) {
    const isKnown = state.taps.some((known) => known.id === tap.id);
    if (!isKnown && (!tap.refused || tap.action === "log")) APPLY[tap.action](state, tap);
  }
  return state;
}

export function openPeriod(state) {
  return state.periods.findLast((period) => period.end === null);
}

/** "done", "due", "overdue", "lapsed" (too late to help) or "needless". */
export function choreStatus(state, period, chore, now) {
  const other = state.chores.find(({ code }) => code === chore.unlessPrompt);
  if (other && doneAt(period, other).some((at) => isInTime(state, period, other, at))) return "needless";
  const counts = (at) => {
    if (chore.daily) return localDate(at, state.zone) === localDate(now, state.zone);
    return chore.within === null || (at >= period.choresStart && isInTime(state, period, chore, at));
  };
  if (doneAt(period, chore).some(counts)) return "done";
  if (isInTime(state, period, chore, now)) return "due";
  const onlyMatteredIfPrompt = state.chores.some(({ unlessPrompt }) => unlessPrompt === chore.code);
  return onlyMatteredIfPrompt ? "lapsed" : "overdue";
}

export function lastDate(state, period, chore) {
  return localDate(period.choresStart, state.zone, chore.withinDates);
}

function isInTime(state, period, chore, at) {
  if (chore.within !== null) return at <= period.choresStart + chore.within;
  return chore.withinDates === null || localDate(at, state.zone) <= lastDate(state, period, chore);
}

function doneAt(period, chore) {
  return period.done.filter((done) => done.chore === chore.code).map((done) => done.at);
}

const APPLY = {
  log(state, tap) {
    const { id, at, record } = tap;
    state.taps.push({ id, at, recordId: id, action: "log", kind: record.kind, queued: tap });
    if (record.kind === state.kind) {
      const spoiled = record.herd - record.out - record.sick_bay > 0 || Number(record.sick_bay) > state.sickBayPlaces;
      state.periods.push({ record: id, start: at, choresStart: at, end: null, done: [], spoiled });
      state.counts = record;
      return;
    }
    const chore = state.chores.find(({ code }) => code === tap.chore);
    const tooLittleWater = record.litres_per_m2 && Number(record.litres_per_m2.replace(",", ".")) < chore?.leastLitres;
    if (!tooLittleWater) openPeriod(state)?.done.push({ chore: tap.chore, record: id, at });
  },

  close(state, tap) {
    state.taps.push({ id: tap.id, at: tap.at, recordId: tap.target, action: "close", kind: state.kind, queued: tap });
    const period = state.periods.find(({ record }) => record === tap.target);
    if (period) period.end = tap.at;
  },

  undo(state, tap) {
    const target = state.taps.find(({ id }) => id === tap.target);
    if (!target) return;
    if (target.action === "close") {
      state.taps = state.taps.filter((other) => other !== target);
      state.periods.filter(({ record }) => record === target.recordId).forEach((period) => (period.end = null));
      return;
    }
    const remains = ({ record, recordId }) => (record ?? recordId) !== target.recordId;
    state.taps = state.taps.filter(remains);
    state.periods = state.periods.filter(remains);
    state.periods.forEach((period) => (period.done = period.done.filter(remains)));
  },

  retime(state, tap) {
    const target = state.taps.find(({ id }) => id === tap.target);
    if (!target) return;
    Object.assign(target, { at: tap.at, adjusting: !tap.sent });
    for (const period of state.periods) {
      period.done.filter(({ record }) => record === target.recordId).forEach((done) => (done.at = tap.at));
      if (period.record !== target.recordId) continue;
      Object.assign(period, target.action === "close" ? { end: tap.at } : { start: tap.at, choresStart: tap.at });
    }
  },
};
