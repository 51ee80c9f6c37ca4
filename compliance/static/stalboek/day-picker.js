// Ticking a first and a last day ticks those between. Without this script each day is ticked by itself.
for (const picker of document.querySelectorAll(".day-picker")) {
  const days = [...picker.querySelectorAll(".day input")];
  const picksRuns = picker.querySelector("[data-picks-runs]");
  let first = null;
  picksRuns.parentElement.hidden = false;

  picker.addEventListener("change", ({ target }) => {
    const at = days.indexOf(target);
    const isPartOfARun = at >= 0 && target.checked && picksRuns.checked;
    if (isPartOfARun && first !== null) {
      days.slice(Math.min(first, at), Math.max(first, at)).forEach((day) => (day.checked = true));
      // Or ticking two days again would bring back all the rainy ones between them.
      picksRuns.checked = false;
    }
    first = isPartOfARun && first === null ? at : null;
    days.forEach((day, index) => day.parentElement.classList.toggle("starts-run", index === first));
  });
}
