// Turns this browser's reminders on and off, under Account.
import { canPush, subscribe, subscription, unsubscribe } from "./push.js";

const card = document.querySelector("[data-push]");

function show(state) {
  card.querySelectorAll("[data-when]").forEach((part) => (part.hidden = !part.dataset.when.split(" ").includes(state)));
}

async function tell(fields) {
  const csrfmiddlewaretoken = document.querySelector("[name=csrfmiddlewaretoken]").value;
  const body = new URLSearchParams({ ...fields, csrfmiddlewaretoken });
  const response = await fetch(card.dataset.push, { method: "POST", body, redirect: "error" });
  if (!response.ok) throw new Error(`The server answered ${response.status}`);
}

async function turnOn() {
  if ((await Notification.requestPermission()) !== "granted") return "denied";
  // One that was made for another key of the server's must go first.
  const made = await subscribe(card.dataset.key).catch(() => unsubscribe().then(() => subscribe(card.dataset.key)));
  const { endpoint, keys } = made.toJSON();
  await tell({ endpoint, ...keys });
  return "on";
}

async function turnOff() {
  const { endpoint } = await subscription();
  await unsubscribe();
  await tell({ endpoint }).catch(() => {});
  return "off";
}

function attempt(change) {
  change().then(show, () => show("failed"));
}

card.querySelector("[data-turn=on]").addEventListener("click", () => attempt(turnOn));
card.querySelector("[data-turn=off]").addEventListener("click", () => attempt(turnOff));

// "On" is only said once the server has confirmed that it has the subscription.
if (canPush) subscription().then((found) => (found ? attempt(turnOn) : show("off")), () => show("unable"));
else show("unable");
