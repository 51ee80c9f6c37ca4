// The photos of queued taps. They are too large for the queue's own storage, so they wait here under their tap's id.
function inStore(mode, act) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("stalboek");
    opening.onupgradeneeded = () => opening.result.createObjectStore("photos");
    opening.addEventListener("error", reject);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("photos", mode);
      const request = act(transaction.objectStore("photos"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.addEventListener("abort", reject);
      opening.result.close();
    };
  });
}

/** As bytes, since a phone may take back the file behind a `File`. */
export async function keepPhoto(id, file) {
  const bytes = await file.arrayBuffer();
  await inStore("readwrite", (store) => store.put(bytes, id));
}

export const photoOf = (id) => inStore("readonly", (store) => store.get(id));
export const dropPhoto = (id) => inStore("readwrite", (store) => store.delete(id));
