// Opens Stalboek without a connection. `CONFIG` comes from the script at the root that imports this one.
const ASSETS = `assets-${CONFIG.version}`;
const PAGES = "pages";
const WEAK_SIGNAL_MS = 3000;

self.addEventListener("install", (event) => {
  event.waitUntil(caches.open(ASSETS).then((cache) => cache.addAll([...CONFIG.assets, CONFIG.offline])));
  self.skipWaiting();
});

self.addEventListener("activate", (event) => {
  event.waitUntil(dropOldAssets().then(() => self.clients.claim()));
});

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const path = new URL(request.url).pathname;
  if (request.method !== "GET") return;
  if (request.mode === "navigate") {
    event.respondWith(openPage(request, path));
  } else if (CONFIG.assets.includes(path)) {
    event.respondWith(caches.match(path, { ignoreVary: true }).then((kept) => kept ?? fetch(request)));
  }
});

self.addEventListener("push", (event) => {
  const { title, body, tag } = event.data.json();
  event.waitUntil(self.registration.showNotification(title, { body, tag, icon: CONFIG.icon }));
});

self.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(self.clients.openWindow(CONFIG.today));
});

async function openPage(request, path) {
  const keptAs = (name) => caches.match(name, { cacheName: PAGES, ignoreVary: true });
  const kept = path === "/" ? (await keptAs(CONFIG.today)) ?? (await keptAs(CONFIG.visits)) : await keptAs(path);
  if (!kept) return fetch(request).catch(offlinePage);
  const fresh = fetch(request).then((response) => (response.status >= 500 ? kept : response), () => kept);
  const tiredOfWaiting = new Promise((resolve) => setTimeout(resolve, WEAK_SIGNAL_MS, kept));
  return Promise.race([fresh, tiredOfWaiting]);
}

function offlinePage() {
  return caches.match(CONFIG.offline, { cacheName: ASSETS, ignoreVary: true });
}

async function dropOldAssets() {
  const old = (await caches.keys()).filter((name) => name !== ASSETS && name !== PAGES);
  await Promise.all(old.map((name) => caches.delete(name)));
}
