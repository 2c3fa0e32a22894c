// My work, in IndexedDB. An item's text lies apart from its entry, so that listing reads little.

/**
 * `revision` changes with the text, and `at` is when it last did.
 * @typedef {{ id: string, kind: string, name: string, about: string, revision: string, at?: number }} Entry
 * @typedef {Entry & { text: string }} Item
 */

const STORE = "work";
const [ENTRY, TEXT] = ["item:", "text:"];

/** Sends "change" after each write from this tab. */
export const news = new EventTarget();

/** @type {Promise<IDBDatabase> | null} */
let opening = null;

/**
 * @template Result
 * @param {IDBRequest<Result>} request
 * @returns {Promise<Result>}
 */
function answer(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function open() {
  const request = indexedDB.open("mehga", 1);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE).createIndex("at", "at");
  const database = await answer(request);
  database.onclose = database.onversionchange = () => {
    database.close();
    opening = null;
  };
  return database;
}

/**
 * Runs `use` in one transaction, so a failure leaves what was stored as it was.
 * @template Result
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => Result | Promise<Result>} use
 */
async function transact(mode, use) {
  const transaction = (await (opening ??= open())).transaction(STORE, mode);
  const ended = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const [result] = await Promise.all([use(transaction.objectStore(STORE)), ended]);
  if (mode === "readwrite") news.dispatchEvent(new Event("change"));
  return result;
}

/**
 * @param {IDBObjectStore} store
 * @param {string} id
 * @returns {Promise<Item | null>}
 */
async function read(store, id) {
  const [record, text] = await Promise.all([ENTRY, TEXT].map((part) => answer(store.get(part + id))));
  return record ? { ...record.entry, text } : null;
}

/**
 * Earlier releases clear old records that have an `at` of their own, so it lies one level down.
 * @param {IDBObjectStore} store
 * @param {Item} item
 */
function write(store, { text, ...entry }) {
  store.put({ entry: { ...entry, at: entry.at ?? Date.now() } }, ENTRY + entry.id);
  store.put(text, TEXT + entry.id);
}

/**
 * @param {Item} item
 * @param {string} remark
 */
function copyOf(item, remark) {
  const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  return { ...item, id, name: `${item.name} (${remark})`, at: Date.now() };
}

// The revision of each item that this tab last opened or wrote.
const SEEN_KEY = "mehga:seen";

export const seen = {
  /** @returns {Record<string, string | undefined>} */
  all: () => JSON.parse(sessionStorage.getItem(SEEN_KEY) ?? "{}"),
  /** @param {Record<string, string | undefined>} revisions */
  note: (revisions) => sessionStorage.setItem(SEEN_KEY, JSON.stringify({ ...seen.all(), ...revisions })),
};

export const items = {
  /** @returns {Promise<Entry[]>} The latest first. */
  async list() {
    const range = IDBKeyRange.bound(ENTRY, `${ENTRY}\uffff`);
    const records = await transact("readonly", (store) => answer(store.getAll(range)));
    return records.map(({ entry }) => entry).sort((a, b) => b.at - a.at);
  },

  /** @param {string} id */
  get: (id) => transact("readonly", (store) => read(store, id)),

  /**
   * Writes those that have changed in this tab. If another tab has changed one too, both are kept.
   * @param {Item[]} given
   */
  async save(given) {
    const known = seen.all();
    const changed = given.filter(({ id, revision }) => known[id] !== revision);
    if (!changed.length) return;
    await transact("readwrite", async (store) => {
      for (const item of changed) {
        const stored = (await answer(store.get(ENTRY + item.id)))?.entry;
        const isForeign = stored && stored.revision !== known[item.id] && stored.revision !== item.revision;
        const theirs = isForeign && (await read(store, item.id));
        if (theirs) write(store, copyOf(theirs, "from another tab"));
        write(store, item);
      }
    });
    seen.note(Object.fromEntries(changed.map(({ id, revision }) => [id, revision])));
  },

  /**
   * @param {string} id
   * @param {string} name
   */
  rename: (id, name) =>
    transact("readwrite", async (store) => {
      const record = await answer(store.get(ENTRY + id));
      if (record) store.put({ entry: { ...record.entry, name } }, ENTRY + id);
    }),

  /** @param {string} id */
  duplicate: (id) =>
    transact("readwrite", async (store) => {
      const item = await read(store, id);
      if (item) write(store, copyOf(item, "copy"));
    }),

  /**
   * @param {string} id
   * @returns {Promise<Item | null>} What `restore` needs.
   */
  remove: (id) =>
    transact("readwrite", async (store) => {
      const item = await read(store, id);
      for (const part of [ENTRY, TEXT]) store.delete(part + id);
      seen.note({ [id]: undefined });
      return item;
    }),

  /** @param {Item} item */
  restore: (item) => transact("readwrite", (store) => write(store, item)),
};

/** Version 1 of the autosave kept long text in the same store, under a key that starts with "shelf:". */
export const releasedRecords = {
  /**
   * @param {string} key
   * @returns {Promise<string | null>}
   */
  get: (key) => transact("readonly", async (store) => (await answer(store.get(key)))?.text ?? null),
  /** @param {string} key */
  remove: (key) => transact("readwrite", (store) => void store.delete(key)),
};
