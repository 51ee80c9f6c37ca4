// A card that stables share. Its buttons press theirs, so it has no state of its own.
import { drawMirrors, drawTaps, fill, shownIn } from "./draw.js";

const MOST_NAMED = 3;
const MOST_TAPS = 3;

export function membersOf(shared) {
  return shared.dataset.together.trim().split(" ").map((id) => document.querySelector(`[data-stable="${id}"]`));
}

export function pressedBy(button) {
  return shownIn(membersOf(button.closest("[data-together]")), `[data-step="${button.dataset.presses}"]`);
}

export function drawShared(shared, stateOf) {
  const members = membersOf(shared);
  const buttons = [...shared.querySelectorAll("[data-presses]")];
  for (const button of buttons) {
    const names = pressedBy(button).map((own) => own.closest("[data-stable]").dataset.name);
    const label = names.length > MOST_NAMED ? fill(shared.dataset.count, { count: names.length }) : names.join(", ");
    button.hidden = !names.length;
    button.querySelector("[data-names]")?.replaceChildren(label);
  }
  const next = buttons.find((button) => !button.hidden && pressedBy(button).some((own) => !own.matches(".quiet")));
  buttons.forEach((button) => button.classList.toggle("quiet", button !== next));
  drawMirrors(shared, members);
  const states = members.map(stateOf);
  const isDaily = buttons[0].dataset.presses.startsWith("ventilation");
  const taps = sharedTaps(states).filter(({ kind }) => (kind === "ventilation") === isDaily);
  drawTaps(shared.querySelector(".taps"), taps.slice(-MOST_TAPS), states[0].zone);
  shared.hidden = !taps.length && buttons.every((button) => button.hidden);
}

/** Taps of one instant on several stables are one line, with all their ids. */
function sharedTaps(states) {
  const alike = new Map();
  for (const tap of states.flatMap(({ taps }) => taps)) {
    const key = [tap.action, tap.kind, tap.at].join();
    alike.set(key, [...(alike.get(key) ?? []), tap]);
  }
  const joined = (taps, name) => taps.map((tap) => tap[name]).join(" ");
  return [...alike.values()]
    .filter((taps) => taps.length > 1)
    .map((taps) => ({ ...(taps.find(({ queued }) => queued?.refused) ?? taps.at(-1)), id: joined(taps, "id"), recordId: joined(taps, "recordId") }));
}
