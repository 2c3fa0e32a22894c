// IndexedDB, for work that is too large for localStorage. Each tab has one place on the shelf.
const STORE = "work";
// Nothing says when a tab is closed for good, so the places least recently written are cleared.
const MOST_PLACES = 8;
let opening;

function answer(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function store(mode) {
  opening ??= (() => {
    const request = indexedDB.open("mehga", 1);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE).createIndex("at", "at");
    return answer(request).then((database) => {
      database.onclose = database.onversionchange = () => {
        database.close();
        opening = null;
      };
      return database;
    });
  })();
  return (await opening).transaction(STORE, mode).objectStore(STORE);
}

export const shelf = {
  async get(place) {
    return (await answer((await store("readonly")).get(place)))?.text ?? null;
  },

  // The place `spared` is not cleared to make room. Nor, ever, is one written `forGood`.
  async put(place, text, { spared, forGood }) {
    const places = await store("readwrite");
    places.put(forGood ? { text } : { text, at: Date.now() }, place);
    places.index("at").getAllKeys().onsuccess = ({ target }) => {
      for (const old of target.result.slice(0, -MOST_PLACES)) if (old !== spared) places.delete(old);
    };
    await new Promise((resolve, reject) => {
      places.transaction.oncomplete = resolve;
      places.transaction.onabort = () => reject(places.transaction.error);
    });
  },

  async clear(place) {
    await answer((await store("readwrite")).delete(place));
  },
};
