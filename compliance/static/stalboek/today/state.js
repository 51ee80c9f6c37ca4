// This is a stable as the server last described it, with the taps on this phone applied. All figures come from the
// server, and tests/browser/test_same_verdicts.py runs the same cases through both.
import { localDate } from "./clock.js";

const ROUNDING_ERROR = 1e-12;

export function applyTaps(described, queued) {
  const state = structuredClone(described);
  for (const tap of queued) {
    const isKnown = state.taps.some((known) => known.id === tap.id);
    if (!isKnown && (!tap.refused || tap.action === "log")) APPLY[tap.action](state, tap);
  }
  return state;
}

/** Returns the whole herd's open period. For a herd in groups that is the last group's, once all are out. */
export function openPeriod(state) {
  const whole = openPeriodOf(state, "");
  const ofGroups = (state.groups ?? []).map((group) => openPeriodOf(state, group));
  if (whole || !ofGroups.length || ofGroups.includes(undefined)) return whole;
  return ofGroups.reduce((last, period) => (period.start >= last.start ? period : last));
}

export function openPeriodOf(state, group) {
  return state.periods.findLast((period) => period.end === null && (period.group ?? "") === group);
}

/** Returns "done", "due", "overdue", "lapsed" (too late to help) or "needless". */
export function choreStatus(state, period, chore, now) {
  const other = state.chores.find(({ code }) => code === chore.unlessPrompt);
  const promptly = ({ at }) => isInTime(state, period, other, at);
  if (other && counting(state, period, other, now).some(promptly)) return "needless";
  if (isEnough(counting(state, period, chore, now), chore)) return "done";
  if (isInTime(state, period, chore, now)) return "due";
  const onlyMatteredIfPrompt = state.chores.some(({ unlessPrompt }) => unlessPrompt === chore.code);
  return onlyMatteredIfPrompt ? "lapsed" : "overdue";
}

export function isSpoiled({ herd, out, sick_bay: sickBay }, sickBayPlaces) {
  return Number(out) === 0 || herd - out - sickBay > 0 || Number(sickBay) > sickBayPlaces;
}

export function lastDate(state, period, chore) {
  return localDate(startOf(period, chore), state.zone, chore.withinDates);
}

function startOf(period, chore) {
  return period.earlierStarts?.[chore.code] ?? period.choresStart;
}

function isInTime(state, period, chore, at) {
  if (chore.within !== null) return at <= period.choresStart + chore.within;
  return chore.withinDates === null || localDate(at, state.zone) <= lastDate(state, period, chore);
}

function counting(state, period, chore, now) {
  const counts = ({ at, wholeDay }) => {
    const start = startOf(period, chore);
    if (chore.daily) return localDate(at, state.zone) === localDate(now, state.zone);
    if (chore.afterTheAnimals && !wholeDay) return at >= start;
    if (chore.within === null) return localDate(at, state.zone) >= localDate(start, state.zone, -(chore.datesEarly ?? 0));
    return at >= start && isInTime(state, period, chore, at);
  };
  return period.done.filter((done) => done.chore === chore.code && counts(done));
}

// Flushes add up, but two at one instant are one, at the larger volume.
function isEnough(attempts, chore) {
  if (attempts.some(({ litres }) => litres === null)) return true;
  const largest = new Map();
  for (const { at, litres } of attempts) largest.set(at, Math.max(largest.get(at) ?? 0, litres));
  const total = [...largest.values()].reduce((sum, litres) => sum + litres, 0);
  return total > 0 && total + ROUNDING_ERROR >= chore.leastLitres;
}

const APPLY = {
  log(state, tap) {
    const { id, at, record } = tap;
    state.taps.push({ id, at, recordId: id, action: "log", kind: record.kind, group: record.group, queued: tap });
    if (record.kind === state.kind) {
      // Whether groups add up to the herd is left to the server.
      const counts = record.group ? { ...record, out: record.herd - record.sick_bay } : record;
      const spoiled = "herd" in record && isSpoiled(counts, state.sickBayPlaces);
      state.periods.push({ record: id, group: tap.group, start: at, choresStart: at, end: null, done: [], spoiled });
      state.counts = counts;
      return;
    }
    const litres = record.method === "water" ? Number(String(record.litres_per_m2 ?? 0).replace(",", ".")) : null;
    openPeriod(state)?.done.push({ chore: tap.chore, record: id, at, litres });
  },

  close(state, tap) {
    const { id, at, target: recordId, name: group } = tap;
    state.taps.push({ id, at, recordId, action: "close", kind: state.kind, group, queued: tap });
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
