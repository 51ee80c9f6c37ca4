// The taps that are still on this phone. Each has a key of its own, so two tabs cannot overwrite each other's.
// They are filed under their user's id. No page shows or sends another user's.
const prefix = `stalboek.tap.${document.body.dataset.user}.`;

export function allTaps() {
  return Object.keys(localStorage)
    .filter((key) => key.startsWith(prefix))
    .map((key) => JSON.parse(localStorage.getItem(key)))
    .sort((one, other) => one.order - other.order);
}

export function waitingTaps() {
  return allTaps().filter((tap) => !tap.sent);
}

export function add(tap) {
  const order = Math.max(0, ...allTaps().map((other) => other.order)) + 1;
  save({ id: newId(), ...tap, order });
  navigator.storage?.persist?.();
}

/** Change a tap, unless another tab has removed it meanwhile. */
export function update(id, changes) {
  const tap = allTaps().find((one) => one.id === id);
  if (tap) save({ ...tap, ...changes });
}

export function remove(id) {
  localStorage.removeItem(prefix + id);
}

function save(tap) {
  localStorage.setItem(prefix + tap.id, JSON.stringify(tap));
}

// `crypto.randomUUID` is missing over plain HTTP.
export function newId() {
  const digits = [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0"));
  return digits.join("").replace(/(.{8})(.{4}).(.{3}).(.{3})(.{12})/, "$1-$2-4$3-8$4-$5");
}
