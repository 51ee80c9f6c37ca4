// How a visit's taps go through the queue. Each names its `visit` by the path of that page.
import * as queue from "../today/queue.js";
import { sync } from "../today/sync.js";
import { dropPhoto, photoOf } from "./photos.js";

const FOR_A_PHOTO_MS = 5 * 60000;

async function requestFor({ id, visit, action, stable, target, at, fields, name }) {
  const body = new FormData();
  const sent = { ...fields, id, action, stable, target, at: new Date(at).toISOString() };
  Object.entries(sent).forEach(([key, value]) => value !== undefined && body.append(key, value));
  if (action === "photo") body.append("photos", new Blob([(await photoOf(id)) ?? ""]), name);
  return { url: `${visit}taps/`, body, milliseconds: action === "photo" ? FOR_A_PHOTO_MS : undefined };
}

/** Do what was pressed on a refused tap. Returns that tap, if any. */
export function remedy({ target }) {
  const wish = target.closest("[data-do]")?.dataset.do;
  const tap = wish && queue.allTaps().find(({ id }) => id === target.closest("[data-tap]").dataset.tap);
  const withItsPhotos = queue.allTaps().filter((one) => tap && [one.id, one.target].includes(tap.id));
  if (wish === "discard") withItsPhotos.forEach(discard);
  if (wish === "save") withItsPhotos.filter(({ action }) => action === "photo").forEach(download);
  if (tap && wish === "retry") queue.update(tap.id, { refused: null });
  return tap;
}

/** A photo that was taken in the browser may exist nowhere else. */
async function download({ id, name }) {
  const href = URL.createObjectURL(new Blob([await photoOf(id)]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

function discard({ id, action }) {
  queue.remove(id);
  if (action === "photo") dropPhoto(id).catch(() => {});
}

/** Send all that waits, keep this visit's page anew, and drop the taps that it now shows. */
export async function syncVisit(path, show = () => {}) {
  const outcome = await sync(path, requestFor);
  if (outcome.page) show(outcome.page);
  outcome.shown?.filter(({ visit }) => visit === path).forEach(discard);
  return outcome;
}
