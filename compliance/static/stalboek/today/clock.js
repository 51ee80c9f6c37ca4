// The time, corrected for a phone whose clock is wrong, and written as it is at the stable.
const SKEW_KEY = "stalboek.skew";
const NOTICEABLE_MS = 2 * 60000;
const MINUTE = 60000;
const DAY = 24 * 60 * MINUTE;
const locale = document.documentElement.lang === "nl" ? "nl-BE" : "en-GB";

/** How far the server's clock was ahead of this phone's when they last met. */
export function skew() {
  return Number(localStorage.getItem(SKEW_KEY));
}

export function compareWith(serverTime) {
  const difference = serverTime - Date.now();
  localStorage.setItem(SKEW_KEY, Math.abs(difference) > NOTICEABLE_MS ? difference : 0);
}

export function now() {
  return Math.floor((Date.now() + skew()) / 1000) * 1000;
}

/** As 2025-06-02T08:30:00. */
export function localTime(instant, timeZone) {
  return new Date(instant).toLocaleString("sv-SE", { timeZone }).replace(" ", "T");
}

export function localDate(instant, zone, datesLater = 0) {
  return new Date(Date.parse(localTime(instant, zone).slice(0, 10)) + datesLater * DAY).toISOString().slice(0, 10);
}

export function instantOf(local, zone) {
  const asUtc = (text) => Date.parse(`${text}Z`);
  const closer = (guess) => guess + asUtc(local) - asUtc(localTime(guess, zone));
  return closer(closer(asUtc(local)));
}

export function writeDate(date) {
  return new Date(date).toLocaleDateString(locale, { timeZone: "UTC", weekday: "short", day: "numeric", month: "short" });
}

/** The time alone if it is today. */
export function writeMoment(instant, zone) {
  const date = localDate(instant, zone);
  const time = localTime(instant, zone).slice(11, 16);
  return date === localDate(now(), zone) ? time : `${writeDate(date)} ${time}`;
}

export function upToMinute(instant) {
  return Math.ceil(instant / MINUTE) * MINUTE;
}

export function hoursAndMinutes(duration) {
  const minutes = Math.floor(Math.max(duration, 0) / MINUTE);
  return { hours: Math.floor(minutes / 60), minutes: String(minutes % 60).padStart(2, "0") };
}
