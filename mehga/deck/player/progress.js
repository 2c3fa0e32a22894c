// What a reader has done on each slide, in their own browser. All decks share one record, by the slides' keys.

const KEY = "mehga:slides";
const VERSION = 1;
const MOST_SLIDES = 2000;

/** @typedef {{ done?: boolean, state?: unknown }} Record */

export class Progress {
  /** @type {Map<string, Record>} */
  #slides = new Map();
  #lasting;

  /** @param {boolean} lasting Otherwise it is forgotten with the player. */
  constructor(lasting) {
    this.#lasting = lasting;
    this.#read();
  }

  /** @param {string} key */
  of(key) {
    return this.#slides.get(key) ?? {};
  }

  /**
   * @param {string} key
   * @param {Record} change
   */
  update(key, change) {
    // Another tab may have written meanwhile.
    this.#read();
    const record = { ...this.of(key), ...change };
    this.#slides.delete(key);
    this.#slides.set(key, record);
    this.#write();
  }

  /** @param {string[]} keys */
  forget(keys) {
    this.#read();
    for (const key of keys) this.#slides.delete(key);
    this.#write();
  }

  #read() {
    if (!this.#lasting) return;
    try {
      const stored = JSON.parse(localStorage.getItem(KEY) ?? "null");
      if (stored?.version === VERSION) this.#slides = new Map(stored.slides);
      // A later release's record is left as it is.
      else if (stored?.version > VERSION) this.#lasting = false;
    } catch {
      // Storage is blocked, or the record is damaged and will be replaced.
    }
  }

  #write() {
    if (!this.#lasting) return;
    try {
      const slides = [...this.#slides].slice(-MOST_SLIDES);
      localStorage.setItem(KEY, JSON.stringify({ version: VERSION, slides }));
    } catch {
      this.#lasting = false;
    }
  }
}
