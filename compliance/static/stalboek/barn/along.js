// On an inspector's other pages: sends what still waits, and takes along the visits that the page marks.
import { fetchAndKeep, keptPages } from "../kept-page.js";
import { allTaps } from "../today/queue.js";
import { drawTaps } from "./draw.js";
import { remedy, syncVisit } from "./sending.js";

async function takeAlong() {
  const list = document.querySelector("[data-take-along]");
  const kept = (await keptPages()).map(([path]) => path);
  const marks = [...document.querySelectorAll("[data-along]")];
  const mark = (path) => marks.find(({ dataset }) => dataset.along === path)?.removeAttribute("hidden");
  kept.forEach(mark);
  const wanted = list ? [...marks.map(({ dataset }) => dataset.along), ...kept] : [];
  for (const path of new Set([...allTaps().map(({ visit }) => visit).filter(Boolean), ...wanted])) {
    if ((await syncVisit(path)).isKept) mark(path);
  }
  if (list) await fetchAndKeep(list.dataset.takeAlong).catch(() => {});
  drawTaps(allTaps());
}

if (!document.getElementById("barn")) {
  drawTaps(allTaps());
  takeAlong();
  document.addEventListener("click", (event) => remedy(event) && takeAlong());
  window.addEventListener("online", takeAlong);
}
