// The few browser services that are far shorter to reach from JavaScript than from Rust.

/**
 * Runs `work` on the one record store, and settles when the transaction has.
 * @template T
 * @param {(store: IDBObjectStore, finish: (result: T) => void) => void} work
 * @returns {Promise<T>}
 */
function transact(work) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("wearline", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("study");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const database = opening.result;
      /** @type {T} */
      let result;
      try {
        const transaction = database.transaction("study", "readwrite");
        transaction.oncomplete = () => resolve(result);
        transaction.onabort = () => reject(transaction.error);
        work(transaction.objectStore("study"), (value) => (result = value));
      } catch (error) {
        reject(error);
      }
      database.close();
    };
  });
}

/** @returns {Promise<[string | undefined, Uint8Array[] | Uint8Array | undefined]>} the stored head and files */
export function loadStored() {
  return transact((store, finish) => {
    const [head, file] = [store.get("head"), store.get("file")];
    file.onsuccess = () => finish([head.result, file.result]);
  });
}

/**
 * Stores a study, unless the store holds another head than this tab last saw there. A store that the browser has
 * emptied is filled again.
 * @param {string | undefined} seen
 * @param {string} head
 * @param {Uint8Array[]} files
 * @param {boolean} hasFiles whether those files went with `seen`
 * @returns {Promise<boolean>} whether it was stored
 */
export function storeIfUnchanged(seen, head, files, hasFiles) {
  if (!hasFiles) navigator.storage?.persist?.().catch(() => {});
  return transact((store, finish) => {
    const stored = store.get("head");
    stored.onsuccess = () => {
      const isEmpty = stored.result === undefined;
      finish(isEmpty || stored.result === seen);
      if (!isEmpty && stored.result !== seen) return;
      try {
        if (isEmpty || !hasFiles) store.put(files, "file");
        store.put(head, "head");
      } catch {
        store.transaction.abort();
      }
    };
  });
}

const otherTabs = new BroadcastChannel("wearline-erased");

/** @param {() => void} callback */
export function onErasedElsewhere(callback) {
  otherTabs.onmessage = callback;
}

/** The other tabs are told first, so that none stores its study again. @returns {Promise<void>} */
export async function eraseStored() {
  const TIME_TO_HEAR = 200;
  otherTabs.postMessage("erased");
  await new Promise((resolve) => setTimeout(resolve, TIME_TO_HEAR));
  return new Promise((resolve, reject) => {
    const request = indexedDB.deleteDatabase("wearline");
    request.onsuccess = () => resolve();
    request.onerror = () => reject(request.error);
  });
}

/** Removes the copy of the site kept for offline use. @returns {Promise<void>} */
export async function eraseOfflineCopy() {
  if (!("serviceWorker" in navigator)) return;
  await (await navigator.serviceWorker.getRegistration())?.unregister();
  const prefix = `wearline ${new URL(".", location.href).href} `;
  await Promise.all((await caches.keys()).filter((key) => key.startsWith(prefix)).map((key) => caches.delete(key)));
}

/**
 * Hands a file to the user.
 * @param {string} name
 * @param {Uint8Array<ArrayBuffer> | Blob} content
 */
export function saveFile(name, content) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(new Blob([content])), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * @param {string} name
 * @param {HTMLCanvasElement} canvas
 */
export function saveCanvas(name, canvas) {
  canvas.toBlob((picture) => picture && saveFile(name, picture));
}

/**
 * @param {string} text
 * @returns {Promise<void>} rejected where the page may not use the clipboard
 */
export async function copyText(text) {
  await navigator.clipboard.writeText(text);
}

/**
 * When the control that has the focus is redrawn, moved or disabled, the browser drops the focus. This gives
 * it to the control of the same name, or else to its neighbour or to the content.
 * @param {HTMLElement} main
 */
export function keepFocusIn(main) {
  /** @type {(control: Element) => string} */
  const name = (control) => `${control.tagName} ${control.getAttribute("aria-label") ?? (control.closest("label")?.querySelector("span") ?? control).textContent}`;
  /** @type {{ control: Element, name: string } | undefined} */
  let last;
  document.addEventListener("focusin", ({ target }) => {
    const isControl = target instanceof Element && target !== main && main.contains(target);
    last = isControl ? { control: target, name: name(target) } : undefined;
  });
  new MutationObserver(() => {
    if (!last || !(document.activeElement === document.body || last.control.matches(":disabled"))) return;
    const { control, name: wanted } = last;
    const namesake = [...main.querySelectorAll(":is(button, input, select):enabled")].find((other) => name(other) === wanted);
    const neighbour = control.matches(":disabled") ? control.parentElement?.querySelector(":enabled") : control;
    const heir = control.isConnected ? neighbour : namesake;
    const folder = heir?.closest("details");
    if (folder) folder.open = true;
    (heir instanceof HTMLElement ? heir : main).focus({ preventScroll: true });
  }).observe(main, { subtree: true, childList: true, attributeFilter: ["disabled"] });
}
