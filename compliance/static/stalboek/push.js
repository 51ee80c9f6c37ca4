// This browser's subscription to reminders. It belongs to one user, and ends when another signs in.
const OWNER = "stalboek.push";
const { user } = document.body.dataset;

export const canPush = "PushManager" in window && "Notification" in window && "serviceWorker" in navigator;

export async function subscription() {
  const worker = canPush && (await navigator.serviceWorker.getRegistration());
  return worker ? worker.pushManager.getSubscription() : null;
}

export async function subscribe(applicationServerKey) {
  const { pushManager } = await navigator.serviceWorker.ready;
  const made = await pushManager.subscribe({ userVisibleOnly: true, applicationServerKey });
  localStorage.setItem(OWNER, user);
  return made;
}

/** The push service then tells the server that it is gone. */
export async function unsubscribe() {
  await (await subscription())?.unsubscribe();
  localStorage.removeItem(OWNER);
}

export function isAnothers() {
  return Boolean(user) && ![user, null].includes(localStorage.getItem(OWNER));
}
