// The week grid by keyboard, with a draft that outlives a lost connection or a look at another week.
const form = document.getElementById("week");
const rows = [...form.querySelectorAll(".cells")].map((row) => [...row.querySelectorAll("input, select")]);
const draftKey = `stalboek.draft.${document.body.dataset.user}.${form.getAttribute("action")}`;

function move(event) {
  const { key, target, shiftKey } = event;
  const row = rows.findIndex((cells) => cells.includes(target));
  if (row < 0) return;
  let next;
  if (key === "Enter") {
    next = rows[row + (shiftKey ? -1 : 1)]?.[0] ?? (shiftKey ? target : form.querySelector(".actions button"));
  } else if (target.matches("input") && (key === "ArrowDown" || key === "ArrowUp")) {
    next = rows[row + (key === "ArrowDown" ? 1 : -1)]?.[rows[row].indexOf(target)];
  }
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select?.();
}

// Only what was typed is kept, with what the cell showed. A draft must not empty a cell that has been saved since.
const saved = new Map(rows.flat().map((cell) => [cell.name, cell.value]));

function saveDraft() {
  const typed = rows.flat().filter(({ name, value }) => value !== saved.get(name));
  sessionStorage.setItem(draftKey, JSON.stringify(typed.map(({ name, value }) => [name, value, saved.get(name)])));
}

function restoreDraft() {
  for (const [name, value, shown = ""] of JSON.parse(sessionStorage.getItem(draftKey) ?? "[]")) {
    if (saved.get(name) === shown) form.elements[name].value = value;
  }
}

const mistake = form.querySelector("[aria-invalid]");
if (document.querySelector("main > .notice.success")) sessionStorage.removeItem(draftKey);
if (mistake) mistake.focus();
else restoreDraft();
form.addEventListener("keydown", move);
form.addEventListener("input", saveDraft);
