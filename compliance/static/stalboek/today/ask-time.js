// Asks when a tap really happened.
const dialog = document.getElementById("retime");
const { date, time } = dialog.querySelector("form").elements;
const pattern = new RegExp(`^(?:${document.getElementById("board").dataset.timePattern})$`, "i");

export const NOW = "now";

function typedTime() {
  const match = time.value.trim().match(pattern);
  const parts = match?.slice(1).map((part) => (part ?? "0").padStart(2, "0"));
  return parts && parts[0] < 24 && parts[1] < 60 && parts[2] < 60 ? parts.join(":") : null;
}

time.addEventListener("input", () => time.setCustomValidity(typedTime() ? "" : dialog.dataset.badTime));

/** From and to local times such as 2025-06-02T08:30:00. Gives `NOW` for the present, and null if cancelled. */
export function askTime(local) {
  [date.value, time.value] = [local.slice(0, 10), local.slice(11, 16)];
  time.setCustomValidity("");
  dialog.returnValue = "";
  dialog.showModal();
  time.select();
  return new Promise((resolve) => {
    const answer = () => resolve({ save: `${date.value}T${typedTime()}`, now: NOW }[dialog.returnValue] ?? null);
    dialog.addEventListener("close", answer, { once: true });
  });
}
